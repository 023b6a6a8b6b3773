"""What the reader of each format gives: sheets, as they are stored."""

from collections.abc import Callable, Generator
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

MOST_ROWS = 2**20
MOST_COLUMNS = 2**14


class Damaged(Exception):
    """A workbook breaks the rules of its format."""


class TooLarge(Exception):
    """A part of a workbook unpacks to more bytes than the one argument."""


class Merge(NamedTuple):
    """A range of merged cells. Rows and columns count from 1, and both ends are included."""

    min_row: int
    min_col: int
    max_row: int
    max_col: int

    @property
    def size(self) -> dict[str, int]:
        return {"rows": self.max_row - self.min_row + 1, "columns": self.max_col - self.min_col + 1}


@dataclass
class Findings:
    """What is known of a sheet only once all of it has been read."""

    merges: list[Merge] = field(default_factory=list)
    lacks_results: bool = False
    """Whether it has a formula that was never calculated."""


Rows = Generator[list[str], None, Findings]
"""Every row of a sheet from the first, empty ones too."""


class StoredSheet(NamedTuple):
    name: str
    day_zero: date
    read: Callable[[], Rows]
