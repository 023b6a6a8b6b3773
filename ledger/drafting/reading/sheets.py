"""Reading a price list from a workbook, with each sheet's name as a heading."""

from collections.abc import Iterator
from pathlib import Path

from events.messages import Message
from ledger.drafting.reading.grids import Spanning, lines_of_grid
from ledger.drafting.reading.lines import Cell, DocumentLine, line_of
from ledger.intake.workbooks import POINT, Worksheet, worksheets


def lines_of_workbook(path: Path) -> Iterator[DocumentLine]:
    with worksheets(path) as sheets:
        for sheet in sheets:
            place = Message("place_sheet", sheet=sheet.name)
            yield line_of(place, [Cell(sheet.name, 0, 1)], is_heading=True)
            yield from lines_of_grid(_rows(sheet))


def _rows(sheet: Worksheet) -> Iterator[tuple[Message, list[Spanning]]]:
    sizes = {(merge.min_row, merge.min_col): merge.size for merge in sheet.merges}
    for row, texts in enumerate(sheet.bare_rows(), 1):
        cells = []
        for column, text in enumerate(texts, 1):
            if text:
                size, left = sizes.get((row, column), {"rows": 1, "columns": 1}), column - 1
                cells.append(
                    (Cell(text.replace(POINT, ","), left, left + size["columns"]), size["rows"])
                )
        yield Message("place_sheet_row", sheet=sheet.name, row=row), cells
