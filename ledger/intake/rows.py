"""A CSV file whose columns are the fields of one model, such as readings or intervals."""

from collections.abc import Iterator
from pathlib import Path

from events import limits
from events.metering import REGISTERS
from events.numbers import DecimalMark
from ledger.intake.faults import Unreadable
from ledger.intake.sheet import Model, Sheet, column_name
from ledger.intake.table import open_table

_NUMBERS = {*REGISTERS, "weight"}


def read_rows(
    path: Path, model: type[Model], encoding: str | None, mark: DecimalMark | None
) -> list[Model]:
    fields = {field.alias or name: field for name, field in model.model_fields.items()}
    sheet = Sheet(
        open_table(path, encoding, lambda cell: column_name(cell) in fields), fields, mark
    )
    sheet.check_header(name for name, field in fields.items() if field.is_required())
    rows = sheet.reading(lambda: list(_fitted(sheet, model)))
    if not (rows or sheet.faults):
        sheet.fault(0, "", "has no rows")
    if sheet.faults:
        raise Unreadable(*sheet.faults)
    return rows


def _fitted(sheet: Sheet, model: type[Model]) -> Iterator[Model]:
    for number, row in enumerate(sheet.table.rows()):
        if number == limits.ENTRIES_IN_A_BILL:
            sheet.fault(row.line, "", f"is past the {number} rows that one bill may have")
            return
        count = len(sheet.faults)
        given = {
            name: sheet.number(row.line, name, text) if name in _NUMBERS else text
            for name, text in (sheet.cells(row) or {}).items()
            if text
        }
        if len(sheet.faults) == count and (value := sheet.fit(model, row.line, given)):
            yield value
