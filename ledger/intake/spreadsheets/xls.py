"""XLS, the binary format of Excel 97 to 2003."""

import io
from collections.abc import Callable
from functools import cache, partial

import xlrd
from xlrd.biffh import XLRDError
from xlrd.compdoc import CompDoc
from xlrd.sheet import Cell, Sheet

from ledger.intake.spreadsheets import cells
from ledger.intake.spreadsheets.stored import Damaged, Findings, Merge, Rows, StoredSheet

_Writers = Callable[[int], Callable[[float], str]]


def sheets_of_xls(content: bytes) -> list[StoredSheet]:
    remarks = io.StringIO()  # The library would print them among our results.
    try:
        _refuse_loops(CompDoc(content, logfile=remarks))
        book = xlrd.open_workbook(
            file_contents=content, logfile=remarks, formatting_info=True, ragged_rows=True
        )
    except XLRDError:
        raise
    except Exception:  # A damaged file can raise anything inside the library.
        raise Damaged from None
    day_zero = cells.DAY_ZERO_OF_A_MAC if book.datemode else cells.DAY_ZERO

    @cache
    def writer(style: int) -> Callable[[float], str]:
        shown_as = book.format_map[book.xf_list[style].format_key].format_str
        return cells.number_writer(shown_as or "General", day_zero)

    visible = (sheet for sheet in book.sheets() if not sheet.visibility)
    return [StoredSheet(sheet.name, day_zero, partial(_rows, sheet, writer)) for sheet in visible]


def _refuse_loops(container: CompDoc) -> None:
    """Refuse a small stream whose sectors form a ring, which the library would never leave."""
    for entry in container.dirlist:
        if entry.name.lower() in ("workbook", "book") and (
            entry.tot_size < container.min_size_std_stream  # type: ignore[attr-defined]
        ):
            sector, seen = entry.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise Damaged
                seen.add(sector)
                sector = container.SSAT[sector]


def _rows(sheet: Sheet, writer: _Writers) -> Rows:
    for number in range(sheet.nrows):
        yield [_text(cell, writer) for cell in sheet.row(number)]
    ranges = sheet.merged_cells
    return Findings([Merge(top + 1, left + 1, end, right) for top, end, left, right in ranges])


def _text(cell: Cell, writer: _Writers) -> str:
    match cell.ctype:
        case xlrd.XL_CELL_NUMBER | xlrd.XL_CELL_DATE:
            return writer(cell.xf_index or 0)(float(cell.value))
        case xlrd.XL_CELL_BOOLEAN:
            return cells.truth(bool(cell.value))
        case xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[int(cell.value)]
    return cells.tidy(str(cell.value))
