"""CSV as spreadsheets save it: any usual separator, a title above the header, empty rows."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice

from events.numbers import DecimalMark, decimal_mark_of
from ledger.intake.faults import Fault, Unreadable

_SEPARATORS = ",;\t|"
_ROWS_SEARCHED_FOR_HEADER = 30


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Table:
    name: str
    text: str
    separator: str
    header: Row

    def rows(self) -> Iterator[Row]:
        return (
            row
            for row in _rows(self.name, self.text, self.separator)
            if row.line > self.header.line
        )

    def decimal_mark(self, columns: list[int]) -> DecimalMark | None:
        """The mark that the numbers in `columns` show; None if they show both."""
        cells = (row.cells[i] for row in self.rows() for i in columns if i < len(row.cells))
        shown = set(map(decimal_mark_of, cells)) - {None}
        if len(shown) > 1:
            return None
        return "," if "," in shown or (not shown and self.separator == ";") else "."


def heading(cell: str) -> str:
    """`Odberné miesto` and `odberne_miesto` are one heading."""
    bare = "".join(c for c in unicodedata.normalize("NFKD", cell) if not unicodedata.combining(c))
    return "_".join(re.findall(r"[^\W_]+", bare.casefold()))


def parse_table(name: str, text: str, is_known: Callable[[str], bool]) -> Table:
    """The header is the first row, under any separator, with the most known headings."""
    best: tuple[int, str, Row] | None = None
    for separator in _SEPARATORS:
        try:
            for row in islice(_rows(name, text, separator), _ROWS_SEARCHED_FOR_HEADER):
                score = len(set(filter(is_known, row.cells)))
                if best is None or score > best[0]:
                    best = score, separator, row
        except Unreadable:
            continue  # Quotes make sense only under the right separator.
    if best is None:
        raise Unreadable(Fault(name, 0, "", "has no header row"))
    return Table(name, text, *best[1:])


def _rows(name: str, text: str, separator: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            if any(stripped := [cell.strip() for cell in cells]):
                yield Row(line, stripped)
            line = reader.line_num + 1
    except csv.Error as error:
        raise Unreadable(Fault(name, line, "", f"is not valid CSV: {error}")) from None
