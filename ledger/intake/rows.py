"""A CSV file whose columns are the fields of one model, such as readings or intervals."""

from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel, ValidationError

from events.numbers import DecimalMark
from ledger.intake.faults import Fault, Unreadable
from ledger.intake.sheet import Sheet
from projections.metering.inputs import REGISTERS

Model = TypeVar("Model", bound=BaseModel)

_NUMBERS = {*REGISTERS, "weight"}


def read_rows(
    path: Path, model: type[Model], encoding: str | None, mark: DecimalMark | None
) -> tuple[list[Model], list[Fault]]:
    fields = {field.alias or name: field for name, field in model.model_fields.items()}
    rows = []
    try:
        sheet = Sheet(path, fields, _NUMBERS, encoding, mark)
        required = [name for name, field in fields.items() if field.is_required()]
        for name in sheet.check_header(required):
            sheet.fault(sheet.header_line, name, f"is not one of the columns {', '.join(fields)}")
        for line, cells in () if sheet.faults else sheet.rows():
            given = {
                name: sheet.number(line, name, text) if name in _NUMBERS else text
                for name, text in cells.items()
                if text
            }
            try:
                rows += [] if None in given.values() else [model.model_validate(given)]
            except ValidationError as invalid:
                sheet.reject(line, invalid)
    except Unreadable as unreadable:
        return [], [unreadable.fault]
    if not (rows or sheet.faults):
        sheet.fault(0, "", "has no rows")
    return rows, sheet.faults
