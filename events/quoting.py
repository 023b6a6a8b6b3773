"""A user's text inside a message or a result."""

import re

CONTROL = "[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]"
"""The characters that can command a terminal or reorder a line. Tab and newline are not."""

_LONGEST = 80
_CONTROL = re.compile(CONTROL)


def quoted(text: object) -> str:
    shown = repr(text[: 2 * _LONGEST] if isinstance(text, str) else text)
    return shown if len(shown) <= _LONGEST else f"{shown[:_LONGEST]}…"


def escaped(text: str) -> str:
    """`text` with each control character spelt out, in a form that JSON reads back."""
    return _CONTROL.sub(lambda found: f"\\u{ord(found[0]):04x}", text)
