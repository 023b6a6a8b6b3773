"""A table whose columns are the fields of one model, such as readings or intervals."""

from collections.abc import Iterator
from pathlib import Path

from pydantic.fields import FieldInfo

from events import limits
from events.messages import Message
from events.metering import REGISTERS, Interval
from ledger.intake import portals
from ledger.intake.faults import FileFaults
from ledger.intake.options import ReadingOptions
from ledger.intake.tables.opening import open_table
from ledger.intake.tables.sheet import Model, Sheet, column_name

_NUMBERS = {*REGISTERS, "weight"}


def read_rows(path: Path, model: type[Model], options: ReadingOptions) -> list[Model]:
    """Read each row of a table as a `model`, or raise `FileFaults` with the faults of all rows."""
    fields = {field.alias or name: field for name, field in model.model_fields.items()}
    if model is Interval:
        fields["day"] = FieldInfo(default=None)  # Then `start` is the time on that day.
    known = fields.keys() | (portals.COLUMNS if model is Interval else ())
    table = open_table(path, options, lambda cell: column_name(cell) in known)
    sheet = Sheet(table, fields, options)
    if model is Interval and portals.is_export(sheet):
        entries = portals.intervals
    else:
        sheet.check_header(name for name, field in fields.items() if field.is_required())
        entries = _entries
    rows = sheet.reading(lambda: [sheet.fit(model, *entry) for entry in entries(sheet)])
    if not (rows or sheet.faults):
        sheet.fault(0, "", Message("no_rows"))
    if sheet.faults:
        raise FileFaults(*sheet.faults)
    return list(filter(None, rows))


def _entries(sheet: Sheet) -> Iterator[tuple[int, dict[str, object]]]:
    for row in sheet.bounded_rows(limits.ENTRIES_IN_A_BILL):
        if (given := sheet.values(row, _NUMBERS)) is not None:
            if "start" in given and "day" in given:
                given["start"] = f"{given.pop('day')} {given['start']:0>5}"
            yield row.line, given
