"""Seeing that a YAML or JSON text has too many values, before any of them is built."""

import re
from functools import cache

from events import limits
from events.faults import Fault
from events.messages import Message
from ledger.intake.faults import FileFaults

TOO_MANY_VALUES = Message("too_many_values", most=limits.VALUES_IN_A_FILE)

# Each pattern runs up to the start of one more value, and passes over quoted text and comments.
_IN_BRACKETS = r"""
    (?: [^"'\#,\[{]++
      | "(?:[^"\\]++|\\.)*+" | '[^'\n]*+' | ["']
      | \#[^\n]*+
      | [,\[{](?=\s*+[\]}])
    )*+
    [,\[{]
"""
_ENTRY = r"[ ]*+(?:-|[^\s\#:][^\n:]*+:)(?:\s|\Z)"
_ON_LINES = rf"(?: (?!{_ENTRY}) [^\n]*+\n )*+ (?={_ENTRY}) [^\n]*+\n?"


def has_too_many_values(text: str) -> bool:
    """Tell whether a text certainly has too many values, without parsing it.

    A text that mixes brackets and lines may pass and still have too many.
    """
    most = limits.VALUES_IN_A_FILE
    return any(
        sum(map(text.count, marks)) + 1 >= most and _repeated(pattern, most).match(text)
        for marks, pattern in ((",[{", _IN_BRACKETS), ("\n", _ON_LINES))
    )


def refuse_too_many_values(name: str, text: str) -> None:
    if has_too_many_values(text):
        raise FileFaults(Fault(name, 0, "", TOO_MANY_VALUES))


@cache
def _repeated(pattern: str, times: int) -> re.Pattern[str]:
    """Compile `pattern` repeated `times` times. It is possessive, so matching takes no memory."""
    return re.compile(f"(?:{pattern}){{{times}}}+", re.VERBOSE | re.DOTALL)
