"""The distributors' exports of a meter's profile: mean kW for each quarter-hour."""

import re
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta, timezone
from decimal import Decimal
from fractions import Fraction

from events import limits
from events.days import ZONE, parse_clock_time
from events.messages import Message, message_of
from events.numbers import shortest
from events.slots import QUARTER, QUARTERS_PER_HOUR
from ledger.intake.tables.sheet import Sheet

STAMPED_AT_START = ("day", "cas_od", "hodnota_profilu")
"""The columns of ZSD's export, which gives the start of each quarter-hour."""
STAMPED_AT_END = ("datum_a_cas_merania", "1_5_0_cinny_odber_kw")
"""The columns of SSD's export, which gives the end of each quarter-hour."""
COLUMNS = {*STAMPED_AT_START, *STAMPED_AT_END}

_Stamped = tuple[int, datetime, Decimal]


def is_export(sheet: Sheet) -> bool:
    return any(layout[-1] in sheet.names for layout in (STAMPED_AT_START, STAMPED_AT_END))


def intervals(sheet: Sheet) -> Iterator[tuple[int, dict[str, object]]]:
    """Yield each row's line with the fields of its interval, earliest first."""
    layout = STAMPED_AT_START if STAMPED_AT_START[-1] in sheet.names else STAMPED_AT_END
    sheet.check_header(layout, optional=sheet.names)
    rows = list(_stamped(sheet, layout))
    if rows and rows[0][1] > rows[-1][1]:
        rows.reverse()
    stamps = [stamp for _, stamp, _ in rows]
    if hourly := {s.date() for s in stamps if s.hour} - {s.date() for s in stamps if s.minute}:
        sheet.fault(0, layout[-1], Message("export_has_hours", day=min(hourly)))
    starts = map(_start, stamps) if layout is STAMPED_AT_START else _starts_before(stamps)
    for (line, _, power), start in zip(rows, starts, strict=True):
        energy = shortest(Fraction(power) / QUARTERS_PER_HOUR, limits.DIGITS)
        yield line, {"start": start.isoformat(), "kwh": energy}


def _stamped(sheet: Sheet, layout: tuple[str, ...]) -> Iterator[_Stamped]:
    """Yield the line, the clock time and the power of each valid row."""
    *when, value = layout
    for row in sheet.bounded_rows(limits.ENTRIES_IN_A_BILL):
        if cells := sheet.cells(row):
            if cells.get("unit", "kW").lower() != "kw":
                sheet.fault(row.line, "unit", Message("export_not_in_kw"))
            try:
                stamp = _time(sheet.dated(" ".join(cells[name] for name in when)))
            except ValueError as error:
                sheet.fault(row.line, when[-1], message_of(error))
            else:
                if (power := sheet.number(row.line, value, cells[value])) is not None:
                    yield row.line, stamp, power


def _time(text: str) -> datetime:
    """Read a time as Slovak clocks show it. `24:00` is the end of its day."""
    written, is_days_end = re.subn(r"(?<=[ T])24:00", "00:00", text)
    stamp = parse_clock_time(written) + timedelta(is_days_end)
    return stamp.astimezone(ZONE).replace(tzinfo=None) if stamp.tzinfo else stamp


def _start(stamp: datetime) -> datetime:
    """Return the start of a row of ZSD's, where a time at second 1 is in autumn's repeated hour."""
    return stamp.replace(second=0, fold=1, tzinfo=ZONE) if stamp.second == 1 else stamp


def _starts_before(ends: list[datetime]) -> Iterator[datetime]:
    """Yield the start of each quarter-hour, given the clock times at which they end.

    When the clocks change, an end can be written by the old time or by the new.
    """
    start = None
    for written in ends:
        if start and written in _clock_times_of_end(start + QUARTER):
            start += QUARTER
        else:
            start = written.replace(tzinfo=ZONE).astimezone(UTC) - QUARTER
        yield start


def _clock_times_of_end(start: datetime) -> list[datetime]:
    old_time = timezone(start.astimezone(ZONE).utcoffset() or timedelta())
    return [(start + QUARTER).astimezone(zone).replace(tzinfo=None) for zone in (old_time, ZONE)]
