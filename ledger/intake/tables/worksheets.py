"""The table in a workbook. It is read once, into a temporary file of CSV."""

import weakref
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from tempfile import TemporaryFile

from events import limits
from events.faults import Fault
from events.messages import Message
from events.numbers import DecimalMark, decimal_mark_of, looks_numeric
from events.stopping import stop_if_asked
from ledger.intake.faults import FileFaults
from ledger.intake.options import ReadingOptions
from ledger.intake.spreadsheets.stored import Merge
from ledger.intake.tables.header import Header, best_header
from ledger.intake.tables.table import IsKnown, Row, Table, heading
from ledger.intake.text import ByteObserver, show_bytes
from ledger.intake.unit_words import split_unit
from ledger.intake.workbooks import POINT, Worksheet, worksheets
from ledger.output.results import csv_bytes

_SEPARATOR = ";"
_HEADINGS_OF_A_TABLE = 3
_ROWS_IN_A_BATCH = 100


def table_in_workbook(path: Path, options: ReadingOptions, is_known: IsKnown) -> Table:
    with worksheets(path) as sheets:
        sheet, header = _chosen(path, sheets, options.sheet, is_known)
        copy = _CsvCopy(sheet, header.row, options.decimal)
        merged = {merge.min_col - 1: merge.min_row for merge in _tall(sheet, header.row)}
    return Table(
        path, header.row, copy.chunks, _SEPARATOR, copy.mark, header.above, sheet.day_zero, merged
    )


def _chosen(
    path: Path, sheets: list[Worksheet], name: str | None, is_known: IsKnown
) -> tuple[Worksheet, Header]:
    """Choose the sheet named, or else the only one that holds such a table, with its header."""
    named = [sheet for sheet in sheets if name is None or heading(sheet.name) == heading(name)]
    found = [(sheet, best) for sheet in named if (best := best_header(_rows(sheet), is_known))]
    enough = min(max((header.known for _, header in found), default=0), _HEADINGS_OF_A_TABLE)
    tables = [(sheet, header) for sheet, header in found if header.known >= enough]
    if not named:
        cause = Message("unknown_sheet", name=name, sheets=[sheet.name for sheet in sheets])
    elif not tables:
        cause = Message("no_header")
    elif enough and len(tables) > 1:
        cause = Message("sheet_needed", sheets=[sheet.name for sheet, _ in tables])
    else:
        return tables[0]
    raise FileFaults(Fault(str(path), 0, "", cause))


def _rows(sheet: Worksheet) -> Iterator[Row]:
    for line, cells in enumerate(sheet.bare_rows(), 1):
        if any(cells):
            yield Row(line, [cell.replace(POINT, ".") for cell in cells])


def _tall(sheet: Worksheet, header: Row) -> list[Merge]:
    """List the cells below the header that are merged over several rows."""
    return [m for m in sheet.merges if header.line + header.lines <= m.min_row < m.max_row]


class _CsvCopy:
    """A sheet copied into a temporary file of CSV, which is far quicker to read again."""

    def __init__(self, sheet: Worksheet, header: Row, mark: DecimalMark | None) -> None:
        self._path, self._file = sheet.path, TemporaryFile()  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        shown = self._write(sheet.bare_rows(), len(header.cells))
        if tall := _tall(sheet, header):  # A sheet names its merges only at its end.
            shown = self._write(sheet.rows(tall), len(header.cells))
        self.mark: DecimalMark = mark or ("." if "." in shown or not shown else ",")
        """The decimal mark of the numbers stored as text, so that a text `2.500` stays in doubt
        unless others settle it. The true numbers are written with the same mark."""

    def _write(self, rows: Iterator[list[str]], width: int) -> set[str | None]:
        """Write the rows at the header's width, and return the marks that texts have shown."""
        self._file.truncate(self._file.seek(0))
        shown: set[str | None] = set()
        while batch := list(islice(rows, _ROWS_IN_A_BATCH)):
            stop_if_asked()
            fitted = [row if len(row) == width else _fitted(row, width) for row in batch]
            self._file.write(written := _as_csv(fitted))
            if self._file.tell() > limits.SHEET_BYTES:
                cause = Message("workbook_too_large", most=limits.SHEET_BYTES)
                raise FileFaults(Fault(str(self._path), 0, "", cause))
            if b"." in written or b"," in written:
                marked = {cell for row in batch for cell in row if "," in cell or "." in cell}
                figures = (split_unit(cell)[0] for cell in marked if POINT not in cell)
                shown.update(map(decimal_mark_of, filter(looks_numeric, figures)))
        return shown

    def chunks(self, size: int, seen: ByteObserver | None) -> Iterator[bytes]:
        show_bytes(self._path, seen)
        done = self._file.seek(0)
        while chunk := self._file.read(size):
            yield chunk.replace(POINT.encode(), self.mark.encode())
            done = self._file.seek(done + len(chunk))


def _fitted(cells: list[str], width: int) -> list[str]:
    return [*cells[:width], *[""] * (width - len(cells)), *filter(None, cells[width:])]


def _as_csv(rows: list[list[str]]) -> bytes:
    """Join the cells, which hold no line breaks. Only where one needs quotes is it slower."""
    text = "\n".join(map(_SEPARATOR.join, rows))
    if '"' in text or text.count(_SEPARATOR) + len(rows) != sum(map(len, rows)):
        return csv_bytes(rows, _SEPARATOR)
    return f"{text}\n".encode()
