"""Interval data as whole days, in total and by band."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from events.messages import message_of
from events.metering import BANDS, WEEKDAYS, Hours, Interval, MeterRegister
from events.prices import Band
from events.refusals import BadInput
from events.slots import by_day, quarters_of

LoadProfile = dict[date, tuple[Decimal, ...]]

_DAY_MINUTES = 24 * 60
_NOTHING = Decimal()


def profiles(
    intervals: Sequence[Interval], low_band: Sequence[Hours]
) -> dict[MeterRegister, LoadProfile]:
    """Sort the intervals into days, for the total and for each band.

    A band's profile is zero in the other band's intervals.
    """
    if not intervals:
        if low_band:
            raise BadInput("low_band_without_intervals")
        return {"kwh": {}}
    try:
        days = by_day([(interval.start, interval) for interval in intervals])
    except ValueError as error:
        raise BadInput("intervals_not_whole", cause=message_of(error)) from None
    found: dict[MeterRegister, LoadProfile] = {
        "kwh": {day: tuple(interval.kwh for interval in rows) for day, rows in days.items()}
    }
    if low_band or any(interval.band for interval in intervals):
        low = _minutes_of_week(low_band)
        bands = {day: _bands(day, rows, low) for day, rows in days.items()}
        for band, register in BANDS.items():
            found[register] = {
                day: tuple(
                    q if b == band else _NOTHING for q, b in zip(kwh, bands[day], strict=True)
                )
                for day, kwh in found["kwh"].items()
            }
    return found


def _minutes_of_week(low_band: Sequence[Hours]) -> set[int]:
    minutes: set[int] = set()
    for hours in low_band:
        start, end = (int(text[:-3]) * 60 + int(text[-2:]) for text in (hours.start, hours.end))
        for weekday in hours.days:
            midnight = WEEKDAYS.index(weekday) * _DAY_MINUTES
            span = range(start, end if end > start else end + _DAY_MINUTES, 15)
            minutes.update((midnight + minute) % (7 * _DAY_MINUTES) for minute in span)
    return minutes


def _bands(day: date, rows: Sequence[Interval], low: set[int]) -> list[Band]:
    midnight = day.weekday() * _DAY_MINUTES
    is_low = [midnight + clock.hour * 60 + clock.minute in low for clock in quarters_of(day)]
    size = len(is_low) // len(rows)
    bands: list[Band] = []
    for number, row in enumerate(rows):
        quarters = is_low[number * size : (number + 1) * size]
        if not row.band and (not low or any(quarters) != all(quarters)):
            start = row.start.isoformat()
            raise BadInput("interval_across_bands" if low else "interval_lacks_band", start=start)
        bands.append(row.band or ("NT" if quarters[0] else "VT"))
    return bands
