"""A user's text inside a message."""

_LONGEST = 80


def quoted(text: object) -> str:
    shown = repr(text[: 2 * _LONGEST] if isinstance(text, str) else text)
    return shown if len(shown) <= _LONGEST else f"{shown[:_LONGEST]}…"
