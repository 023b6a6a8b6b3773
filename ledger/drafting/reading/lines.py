"""A line of a document, made of cells that know where they stand."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field

from events.messages import Message, verbatim

NO_PLACE = verbatim("")
"""Stands for the place of a line or a figure while that is not known, or not needed."""

_LINES_OF_FIELDS = 20
_SOURCE = re.compile(r'(?:\A|^source: "?)(https?://[^\s/"]+(?:/[^\s"]*)?)"?$', re.MULTILINE)
_SPACED_OUT = re.compile(r"(?<![\w/])(?:[^\W\d] ){3,}[^\W\d](?!\w)")
_TYPOGRAPHY = str.maketrans("³\u1dbe\u2212\u2013\u2014\u2011\u2010", "33-----", "\u00ad")


@dataclass(frozen=True)
class Cell:
    text: str
    left: int
    right: int
    """Columns in a grid, and otherwise characters or points. `right` is past the cell."""

    def overlaps(self, other: "Cell") -> bool:
        return self.left < other.right and other.left < self.right


@dataclass(frozen=True)
class DocumentLine:
    place: Message
    cells: tuple[Cell, ...]
    """The cells that are not empty."""
    is_grid: bool = False
    """Its columns are marked, by tabs, bars, rules or the format itself."""
    is_heading: bool = False
    follows_gap: bool = False
    """Blank space parts it from the line before."""
    has_positions: bool = True
    """Its cells stand where they were printed, and not merely in their order."""

    @property
    def text(self) -> str:
        return " ".join(cell.text for cell in self.cells)


@dataclass(frozen=True)
class ReadDocument:
    """A document's lines, and what a reviewer is told of the parts that were not read."""

    lines: list[DocumentLine]
    cautions: list[Message] = field(default_factory=list)
    """Each becomes a mark."""
    notes: list[Message] = field(default_factory=list)
    """Each becomes a comment."""

    @property
    def url(self) -> str | None:
        """The address that the first line or a `source:` field gives as the document's own."""
        opening = "\n".join(line.text for line in self.lines[:_LINES_OF_FIELDS])
        return found[1] if (found := _SOURCE.search(opening)) else None


def line_of(
    place: Message, cells: Iterable[Cell], *, is_grid: bool = False, is_heading: bool = False
) -> DocumentLine:
    """Make a line of the cells that are not empty, with their text tidied."""
    tidied = (Cell(tidy(cell.text.replace("*", "")), cell.left, cell.right) for cell in cells)
    return DocumentLine(place, tuple(cell for cell in tidied if cell.text), is_grid, is_heading)


def tidy(text: str) -> str:
    """Give look-alike characters one spelling, and close up spaced-out words such as `r u š í`."""
    text = " ".join(unicodedata.normalize("NFC", text).translate(_TYPOGRAPHY).split())
    printable = text if text.isprintable() else "".join(filter(str.isprintable, text))
    return _SPACED_OUT.sub(_closed_up, printable)


def _closed_up(letters: re.Match[str]) -> str:
    """Join spaced-out letters, but keep apart a one-letter preposition that follows the word."""
    return re.sub(r"(?<=[íe])([svzok])$", r" \1", letters[0].replace(" ", ""))
