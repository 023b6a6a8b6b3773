"""Which time band each quarter-hour of a day is in."""

from collections.abc import Sequence
from datetime import date
from functools import lru_cache

from events.bands import WEEKDAYS, DayKind, Hours, TimeBand
from events.periods import DAY
from events.prices import Band
from events.slots import quarters_of

_DAY_MINUTES = 24 * 60
_Kinds = frozenset[DayKind]


class Timetable:
    """Sorts the quarter-hours of any day into bands, of which the last takes what is left."""

    def __init__(self, bands: Sequence[TimeBand]) -> None:
        self._bands = bands
        named = {kind for band in bands for hours in band.hours for kind in hours.days}
        self._has_holidays = bool(named.difference(WEEKDAYS))
        self._by_kinds: dict[tuple[_Kinds, _Kinds], dict[int, Band]] = {}

    def of(self, day: date) -> list[Band]:
        """Return the band of each of the day's quarter-hours."""
        kinds = self._kinds(day - DAY), self._kinds(day)
        if kinds not in self._by_kinds:
            self._by_kinds[kinds] = {
                minute: band.name
                for band in reversed(self._bands)
                for hours in band.hours
                for minute in _minutes(hours, *kinds)
            }
        by_minute, rest = self._by_kinds[kinds], self._bands[-1].name
        return [by_minute.get(clock.hour * 60 + clock.minute, rest) for clock in quarters_of(day)]

    def _kinds(self, day: date) -> _Kinds:
        holiday = _holidays(day.year).get(day) if self._has_holidays else None
        return frozenset(filter(None, (WEEKDAYS[day.weekday()], holiday)))


def _minutes(hours: Hours, yesterday: _Kinds, today: _Kinds) -> list[int]:
    """List the minutes of today at which one of these hours' quarter-hours starts."""
    start, end = (int(text[:-3]) * 60 + int(text[-2:]) for text in (hours.start, hours.end))
    span = range(start, end if end > start else end + _DAY_MINUTES, 15)
    return [
        minute % _DAY_MINUTES
        for minute in span
        if not (today if minute < _DAY_MINUTES else yesterday).isdisjoint(hours.days)
    ]


@lru_cache(256)
def _holidays(year: int) -> dict[date, DayKind]:
    """Return Slovakia's holidays. The library is slow to import, and few bills need it."""
    from holidays import PUBLIC, WORKDAY, country_holidays

    kinds: dict[str, DayKind] = {WORKDAY: "working_holiday", PUBLIC: "holiday"}
    return {
        day: kind
        for category, kind in kinds.items()
        for day in country_holidays("SK", years=year, categories=category)
    }
