"""A table of a meter's readings."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby, pairwise
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple

from events.bands import USUAL_BANDS
from events.days import parse_day
from events.messages import Message, message_of
from events.metering import Reading, register_of_band
from ledger.intake.meters.headings import Role
from ledger.intake.meters.statuses import gravest
from ledger.intake.meters.table import Figure, MeterTable
from ledger.intake.options import ReadingOptions
from ledger.intake.tables.table import Row

_ROLES: tuple[Role, ...] = (
    "day", "figure", "unit", "multiplier", "direction", "status", "meter", "point", "remark",
)  # fmt: skip


class _Entry(NamedTuple):
    """What one row says."""

    line: int
    day: date
    meter: str
    shown: dict[str, Any]
    """The figures, as the fields of `Quantities`."""
    more: dict[str, Any]
    """The other fields of its `Reading`."""


def read_readings(path: Path, options: ReadingOptions) -> list[Reading]:
    """Read a table of readings, or raise `FileFaults`."""
    table = MeterTable(path, options, _ROLES)
    if "day" not in table.places:
        table.lacks("day")
    table.stop_at_faults()
    return table.sheet.reading(lambda: _readings(table))


def _readings(table: MeterTable) -> list[Reading]:
    entries = list(filter(None, (_entry(table, row) for row in table.rows())))
    if not (entries or table.sheet.faults):
        table.sheet.fault(0, "", Message("no_rows"))
    if "meter" in table.places:
        entries = list(_with_changes(table, entries))
    found = [table.sheet.fit(Reading, e.line, {"day": e.day, **e.shown, **e.more}) for e in entries]
    table.stop_at_faults()
    return list(filter(None, found))


def _entry(table: MeterTable, row: Row) -> _Entry | None:
    try:
        day = parse_day(table.sheet.dated(table.cell(row, "day")))
    except ValueError as error:
        table.fault(row.line, table.places["day"], message_of(error))
        return None
    figures = [figure for figure in table.figures(row) if figure.number is not None]
    new = [figure for figure in figures if table.columns[figure.place].is_of_new_meter]
    multiplier = table.multiplier(row)
    if multiplier is None and table.title.multiplier:
        multiplier = table.sheet.number(0, "", table.title.multiplier)
    more = {
        "new_meter": _quantities(table, new) or None,
        "multiplier": multiplier,
        "status": gravest(figure.status for figure in figures),
    }
    shown = _quantities(table, [figure for figure in figures if figure not in new])
    return _Entry(row.line, day, table.cell(row, "meter"), shown, more)


def _quantities(table: MeterTable, figures: Sequence[Figure]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    places: dict[tuple[str, str | None], int] = {}
    for figure in figures:
        band, cause = table.columns[figure.place].band, None
        if figure.unit.is_power or (band and figure.field != "kwh"):
            cause = Message("reading_in_wrong_unit", unit=figure.unit.symbol)
        elif (other := places.setdefault((figure.field, band), figure.place)) != figure.place:
            cause = Message("columns_of_one_quantity", other=table.header.cells[other])
        if cause:
            table.fault(table.header.line, figure.place, cause)
            table.stop_at_faults()
        assert figure.number is not None
        number = figure.unit.converted(figure.number)
        if band and band not in USUAL_BANDS:
            found.setdefault("bands", {})[band] = number
        else:
            found[register_of_band(band) if band else figure.field] = number
    return found


def _with_changes(table: MeterTable, entries: list[_Entry]) -> Iterator[_Entry]:
    """Join the old meter's last row and the new meter's first, where both are of one day."""
    entries.sort(key=attrgetter("day"))
    days = [list(rows) for _, rows in groupby(entries, key=attrgetter("day"))]
    meter, is_changed = "", False
    for rows, later in pairwise([*days, []]):
        following = {row.meter for row in later}
        rows.sort(key=lambda row: row.meter != meter if meter else row.meter in following)
        old, new = rows[0], rows[-1]
        if meter and old.meter not in (meter, "") and not is_changed:
            cause = Message("meter_changed_unsaid", old=meter, new=old.meter)
            table.fault(old.line, table.places["meter"], cause)
        is_changed = bool(new.more["new_meter"])
        meter = new.meter or ("" if is_changed else meter)
        if len(rows) == 2 and old.meter and new.meter and old.meter != new.meter:
            status = gravest(row.more["status"] for row in rows)
            yield old._replace(more=old.more | {"new_meter": new.shown, "status": status})
        else:
            yield from rows
