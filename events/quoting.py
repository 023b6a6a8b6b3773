"""A user's text inside a message or a result."""

import re

CONTROL = "[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]"
"""The characters that can command a terminal or reorder a line. Tab and newline are not."""

_LONGEST = 80
_CONTROL = re.compile(CONTROL)


def quoted(text: object, marks: str = "") -> str:
    """Show the start of a text, with what cannot be seen spelt out, between two quotation marks."""
    shown = repr(text[: 2 * _LONGEST] if isinstance(text, str) else text)
    shown = f"{marks[0]}{shown[1:-1]}{marks[1]}" if marks else shown
    return shown if len(shown) <= _LONGEST else f"{shown[:_LONGEST]}…"


def escaped(text: str) -> str:
    """`text` with each control character spelt out, in a form that JSON reads back."""
    return _CONTROL.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def printable(text: str) -> str:
    """Spell out half of a surrogate pair, which JSON can bring us and UTF-8 cannot hold."""
    return text if text.isascii() else text.encode(errors="backslashreplace").decode()
