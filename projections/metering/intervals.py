"""Interval data as whole days, for each register and band."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal

from events.bands import USUAL_BANDS, TimeBand
from events.messages import Message, message_of
from events.metering import INTERVAL_REGISTERS, INVALID, Interval, Metering, register_of_band
from events.periods import Period
from events.prices import Band
from events.refusals import BadInput
from events.slots import first_faults, whole_days
from projections.metering.bands import Timetable

LoadProfile = dict[date, tuple[Decimal, ...]]

_NOTHING = Decimal()


class Intervals:
    """A request's intervals. An incomplete day is refused inside the bill, and left out outside."""

    def __init__(self, metering: Metering) -> None:
        self._low_band = metering.low_band
        if self._low_band and not metering.intervals:
            raise BadInput("low_band_without_intervals")
        self.days: dict[date, tuple[Interval, ...]] = {}
        self.profiles: dict[str, LoadProfile] = {}
        """By register, with no bands."""
        self._holes: dict[date, list[Message]] = {}
        if metering.intervals:
            self._sort(metering.intervals)
            self.refuse_holes(metering.period)

    def _sort(self, intervals: Sequence[Interval]) -> None:
        try:
            days, self._holes = whole_days([(each.start, each) for each in intervals])
        except ValueError as error:
            raise BadInput("intervals_not_whole", cause=message_of(error)) from None
        given = (r for r in INTERVAL_REGISTERS if any(getattr(i, r) is not None for i in intervals))
        self.profiles = {register: {} for register in list(given) or ["kwh"]}
        first = next(iter(self.profiles))
        for day, rows in days.items():
            figures = {r: tuple(getattr(row, r) for row in rows) for r in self.profiles}
            if holes := [hole for row in rows if (hole := _hole(row, first))]:
                self._holes[day] = holes
                continue
            self.days[day] = rows
            for register, own in figures.items():
                if all(figure is not None for figure in own):
                    self.profiles[register][day] = own
                elif any(own):
                    self._holes[day] = [hole for row in rows if (hole := _hole(row, register))]

    def refuse_holes(self, period: Period) -> None:
        """Refuse, naming them, if intervals are missing on any of these days."""
        if days := sorted(day for day in self._holes if day in period):
            holes = (hole for day in days for hole in self._holes[day])
            cause = Message("interval_faults", faults=first_faults(holes))
            raise BadInput("intervals_not_whole", cause=cause)

    def by_band(self, bands: Sequence[TimeBand]) -> dict[str, LoadProfile]:
        """Sort the kWh into a tariff's `bands`, or with none, into the request's own.

        The request's bands prevail where they are the tariff's. A band's profile is zero in the
        other bands' intervals.
        """
        kwh, names = self.profiles.get("kwh", {}), [band.name for band in bands]
        labels = {row.band for day in kwh for row in self.days[day] if row.band}
        are_usual = bool(self._low_band or (labels and labels <= {*USUAL_BANDS}))
        own = {*labels, *USUAL_BANDS} if are_usual else labels
        low = [TimeBand(name="NT", hours=self._low_band), TimeBand(name="VT")]
        fits = own == {*names} if are_usual else bool(labels) and labels <= {*names}
        if bands and bands[0].hours and not fits:
            timetable = Timetable(bands)
            found = {day: _bands(day, self.days[day], timetable, by_label=False) for day in kwh}
        elif own:
            hours = Timetable(low) if self._low_band else None
            found = {day: _bands(day, self.days[day], hours, by_label=True) for day in kwh}
            names = names if fits else sorted(own)
        else:
            return {}
        return {register_of_band(band): _only(band, kwh, found) for band in names}


def _hole(row: Interval, register: str) -> Message | None:
    if row.status == INVALID:
        return Message("interval_invalid", start=row.start.isoformat(timespec="minutes"))
    if getattr(row, register) is None:
        start = row.start.isoformat(timespec="minutes")
        return Message("interval_lacks_figure", start=start, register=register)
    return None


def _only(band: Band, kwh: LoadProfile, bands: dict[date, list[Band]]) -> LoadProfile:
    return {
        day: tuple(q if b == band else _NOTHING for q, b in zip(own, bands[day], strict=True))
        for day, own in kwh.items()
    }


def _bands(
    day: date, rows: Sequence[Interval], timetable: Timetable | None, *, by_label: bool
) -> list[Band]:
    """Give each of a day's intervals its band: its own if `by_label`, or else the timetable's."""
    quarters = timetable.of(day) if timetable else []
    size = len(quarters) // len(rows)
    found: list[Band] = []
    for number, row in enumerate(rows):
        own: Iterable[Band] = quarters[number * size : (number + 1) * size]
        bands = {row.band} if by_label and row.band else set(own)
        if len(bands) != 1:
            start = row.start.isoformat()
            if not by_label:
                raise BadInput("interval_across_tariff_bands", start=start, bands=sorted(bands))
            raise BadInput("interval_across_bands" if bands else "interval_lacks_band", start=start)
        found += bands
    return found
