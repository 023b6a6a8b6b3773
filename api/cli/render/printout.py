"""What an answer for a person is made of: lines of text, headings and tables."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Heading(NamedTuple):
    text: str


class TextTable(NamedTuple):
    """Rows under headers. One that starts with `>` aligns right; an empty column is dropped."""

    headers: Sequence[str]
    rows: Iterable[Sequence[str]]


Printout = Iterable[str | Heading | TextTable]
