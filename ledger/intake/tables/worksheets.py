"""The table in a workbook. It is read once, into a temporary file of CSV."""

import weakref
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryFile

from events.numbers import DecimalMark, decimal_mark_of
from ledger.intake.faults import Fault, Unreadable
from ledger.intake.tables.table import IsKnown, Row, Table, best_header, heading
from ledger.intake.text import Seen, show_bytes
from ledger.intake.workbooks import POINT, Worksheet, worksheets
from ledger.questions import ReadingOptions
from ledger.results import csv_bytes
from projections.refusals import listing

_SEPARATOR = ";"
_HEADINGS_OF_A_TABLE = 3


def table_in_workbook(path: Path, options: ReadingOptions, is_known: IsKnown) -> Table:
    with worksheets(path) as sheets:
        sheet, header = _chosen(path, sheets, options.sheet, is_known)
        spool = _Spool(sheet, len(header.cells), options.decimal)
    return Table(path, header, spool.chunks, _SEPARATOR, spool.mark, sheet.day_zero)


def _chosen(
    path: Path, sheets: list[Worksheet], name: str | None, is_known: IsKnown
) -> tuple[Worksheet, Row]:
    named = [sheet for sheet in sheets if name is None or heading(sheet.name) == heading(name)]
    found = [(sheet, *best) for sheet in named if (best := best_header(_rows(sheet), is_known))]
    enough = min(max((score for _, score, _ in found), default=0), _HEADINGS_OF_A_TABLE)
    tables = [(sheet, header) for sheet, score, header in found if score >= enough]
    if not named:
        cause = f"has no sheet {name!r}, only {listing(repr(sheet.name) for sheet in sheets)}"
    elif not tables:
        cause = "has no header row"
    elif enough and len(tables) > 1:
        names = listing(repr(sheet.name) for sheet, _ in tables)
        cause = f"has such a table on the sheets {names}; name one with --sheet"
    else:
        return tables[0]
    raise Unreadable(Fault(str(path), 0, "", cause))


def _rows(sheet: Worksheet) -> Iterator[Row]:
    for line, cells in enumerate(sheet.bare_rows(), 1):
        if any(cells):
            yield Row(line, [cell.replace(POINT, ".") for cell in cells])


class _Spool:
    def __init__(self, sheet: Worksheet, width: int, mark: DecimalMark | None) -> None:
        self._path, self._file = sheet.path, TemporaryFile()  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        has_commas = False
        for cells in sheet.rows():
            padded = [*cells[:width], *[""] * (width - len(cells)), *filter(None, cells[width:])]
            self._file.write(csv_bytes([padded], _SEPARATOR))
            has_commas = has_commas or any("," in c and decimal_mark_of(c) == "," for c in cells)
        self.mark: DecimalMark = mark or ("," if has_commas else ".")
        """That of the numbers stored as text. The true numbers are given the same."""

    def chunks(self, size: int, seen: Seen | None) -> Iterator[bytes]:
        show_bytes(self._path, seen)
        done = self._file.seek(0)
        while chunk := self._file.read(size):
            yield chunk.replace(POINT.encode(), self.mark.encode())
            done = self._file.seek(done + len(chunk))
