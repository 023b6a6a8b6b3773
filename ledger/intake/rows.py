"""A table whose columns are the fields of one model, such as readings or intervals."""

from collections.abc import Iterator
from pathlib import Path
from typing import cast

from events import limits
from events.messages import Message
from events.metering import SINGLE_QUANTITIES, Interval, Reading
from ledger.intake.faults import FileFaults
from ledger.intake.meters.files import read_interval_file
from ledger.intake.meters.readings import read_readings
from ledger.intake.options import ReadingOptions
from ledger.intake.tables.opening import open_table
from ledger.intake.tables.sheet import Model, Sheet, column_name

_NUMBERS = {*SINGLE_QUANTITIES, "weight"}


def read_rows(path: Path, model: type[Model], options: ReadingOptions) -> list[Model]:
    """Read each row of a table as a `model`, or raise `FileFaults` with the faults of all rows."""
    if model is Interval or model is Reading:
        read = read_interval_file if model is Interval else read_readings
        return cast(list[Model], read(path, options))
    fields = {field.alias or name: field for name, field in model.model_fields.items()}
    table = open_table(path, options, lambda cell: column_name(cell) in fields)
    sheet = Sheet(table, fields, options)
    sheet.check_header(name for name, field in fields.items() if field.is_required())
    rows = sheet.reading(lambda: [sheet.fit(model, *entry) for entry in _entries(sheet)])
    if not (rows or sheet.faults):
        sheet.fault(0, "", Message("no_rows"))
    if sheet.faults:
        raise FileFaults(*sheet.faults)
    return list(filter(None, rows))


def _entries(sheet: Sheet) -> Iterator[tuple[int, dict[str, object]]]:
    for row in sheet.bounded_rows(limits.ENTRIES_IN_A_BILL):
        if (given := sheet.values(row, _NUMBERS)) is not None:
            yield row.line, given
