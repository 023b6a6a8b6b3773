"""The report as a workbook: a summary, and a sheet for each list that has entries."""

from collections.abc import Sequence
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from xlsxwriter import Workbook

from events.messages import Message
from events.refusals import BadInput
from ledger.audit.report import contents
from ledger.audit.report.contents import Cell, Listing
from ledger.audit.result import Audit
from ledger.output.cells import CellWriter
from ledger.output.conversions import EXCEL_ROWS

_ACCENT = "#12456F"
_WIDTHS = {"report_why": 90, "report_reason": 90, "report_acts": 30, "report_supply_point": 21}
_WIDTHS |= {"sheet_tariff": 22, "report_cause": 24, "report_file": 20, "report_line": 8}
_SUMMARY_WIDTHS = (52, 16, 22, 22)
_LINE_POINTS = 15


def write_workbook(audit: Audit, path: Path) -> None:
    lists = contents.findings, contents.not_checked, contents.discontinuities, contents.components
    listings = [each(audit) for each in lists]
    if (longest := max(each.size for each in listings)) >= EXCEL_ROWS:
        raise BadInput("report_too_long", count=longest, most=EXCEL_ROWS - 1)
    with path.open("wb") as file, TemporaryDirectory(prefix="tariff-ledger-") as scratch:
        book = Workbook(file, {"constant_memory": True, "tmpdir": scratch})
        writer = _Writer(book)
        writer.summary(audit)
        for listing in (each for each in listings if each.size):
            writer.listing(listing)
        book.close()


class _Writer:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._cells = CellWriter(book, valign="top", text_wrap=True)
        self._bold = CellWriter(book, bold=True)
        self._headings = CellWriter(
            book, bold=True, font_color="white", bg_color=_ACCENT, valign="top", text_wrap=True
        )

    def summary(self, audit: Audit) -> None:
        sheet, rows = self._sheet(Message("sheet_name_summary")), count()
        sheet.hide_gridlines(2)
        for column, width in enumerate(_SUMMARY_WIDTHS):
            sheet.set_column(column, column, width)
        title = CellWriter(self._book, bold=True, font_size=16, font_color=_ACCENT)
        title(sheet, next(rows), [Message("report_title")])
        for sentence in contents.summary(audit):
            self._paragraph(sheet, next(rows), 0, sentence)
        if (causes := contents.by_cause(audit)).size:
            next(rows)
            self._headings(sheet, next(rows), causes.headings)
            *parts, total = causes.rows
            for part in parts:
                self._cells(sheet, next(rows), part)
            self._bold(sheet, next(rows), total)
        next(rows)
        self._bold(sheet, next(rows), [Message("report_limits")])
        for notice in (Message("report_scope"), *audit.notices):
            self._paragraph(sheet, next(rows), 0, notice)
        next(rows)
        self._bold(sheet, next(rows), [Message("report_basis")])
        for name, value in contents.basis(audit):
            self._cells(sheet, row := next(rows), [name])
            self._paragraph(sheet, row, 1, Message("report_value", value=value))

    def listing(self, listing: Listing) -> None:
        sheet = self._sheet(listing.title)
        sheet.repeat_rows(0)
        for column, heading in enumerate(listing.headings):
            sheet.set_column(column, column, _WIDTHS.get(heading.code, 14))
        sheet.freeze_panes(1, 1)
        self._headings(sheet, 0, listing.headings)
        for row, cells in enumerate(listing.rows, 1):
            self._cells(sheet, row, _filled(cells))
        sheet.autofilter(0, 0, listing.size, len(listing.headings) - 1)

    def _sheet(self, name: Message) -> Any:
        sheet = self._book.add_worksheet(str(name))
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet

    def _paragraph(self, sheet: Any, row: int, column: int, message: Message) -> None:
        """Write a text across the summary's columns. A merged cell does not find its own height."""
        text, last = str(message), len(_SUMMARY_WIDTHS) - 1
        sheet.set_row(row, _LINE_POINTS * (1 + len(text) // sum(_SUMMARY_WIDTHS[column:])))
        sheet.merge_range(row, column, row, last, "")
        self._cells(sheet, row, [*[""] * column, text])


def _filled(cells: Sequence[Cell]) -> list[object]:
    return ["" if cell is None else cell for cell in cells]
