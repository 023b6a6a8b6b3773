"""What an answer for a person is made of: lines of text, headings and tables."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Heading(NamedTuple):
    text: str


class TextTable(NamedTuple):
    """A header that starts with `>` is aligned right. A column with no content is left out."""

    headers: Sequence[str]
    rows: Iterable[Sequence[str]]


Printout = Iterable[str | Heading | TextTable]
