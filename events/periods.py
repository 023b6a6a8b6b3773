"""Runs of whole days, both ends included."""

from calendar import monthrange
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from events.messages import InvalidValue, Message
from events.stopping import stop_if_asked

DAY = timedelta(days=1)

_MONTHS = 12


@dataclass(frozen=True, order=True, slots=True)
class Period:
    """A run of at least one day, both ends included. An open end is `date.min` or `date.max`."""

    first: date = date.min
    last: date = date.max

    def __post_init__(self) -> None:
        if self.last < self.first:
            raise InvalidValue("ends_before_start", first=self.first, last=self.last)

    @classmethod
    def of(cls, first: date | None, last: date | None) -> "Period":
        return cls(first or date.min, last or date.max)

    @property
    def start(self) -> date | None:
        return None if self.first == date.min else self.first

    @property
    def end(self) -> date | None:
        return None if self.last == date.max else self.last

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1

    @property
    def edges(self) -> tuple[date, ...]:
        """The days on which being inside this period changes."""
        return (self.first, self.last + DAY) if self.end else (self.first,)

    def __contains__(self, day: date) -> bool:
        return self.first <= day <= self.last

    def __iter__(self) -> Iterator[date]:
        return (self.first + DAY * n for n in range(self.days))

    def __and__(self, other: "Period") -> "Period | None":
        first, last = max(self.first, other.first), min(self.last, other.last)
        return Period(first, last) if first <= last else None

    def reaches(self, later: "Period") -> bool:
        """Whether no day lies between this period and one that starts later."""
        return later.first - self.last <= DAY

    def split(self, edges: Iterable[date]) -> Iterator["Period"]:
        """Cut the period so that each of `edges` inside it starts a part."""
        first = self.first
        for edge in sorted({edge for edge in edges if self.first < edge <= self.last}):
            stop_if_asked()
            yield Period(first, edge - DAY)
            first = edge
        yield Period(first, self.last)

    @property
    def message(self) -> Message:
        """The days as a phrase, such as "from 2017-01-01 to 2017-12-31"."""
        if self.first == self.last:
            return Message("on_day", day=self.first)
        if self.start and self.end:
            return Message("from_day_to_day", first=self.start, last=self.end)
        if self.start:
            return Message("from_day", first=self.start)
        return Message("until_day", last=self.end) if self.end else Message("on_any_day")

    def __str__(self) -> str:
        return str(self.message)


def union(periods: Iterable[Period]) -> tuple[Period, ...]:
    """The same days, in order, as the fewest periods."""
    merged: list[Period] = []
    for period in sorted(periods):
        if merged and merged[-1].reaches(period):
            merged[-1] = Period(merged[-1].first, max(merged[-1].last, period.last))
        else:
            merged.append(period)
    return tuple(merged)


def calendar_period(day: date, months: int) -> Period:
    """The calendar month (1), quarter (3) or year (12) that `day` is in."""
    first = day.month - (day.month - 1) % months
    last = first + months - 1
    return Period(date(day.year, first, 1), date(day.year, last, monthrange(day.year, last)[1]))


def calendar_periods(days: Period, months: int) -> Iterator[Period]:
    """Each whole calendar month, quarter or year that `days` touch."""
    yield (period := calendar_period(days.first, months))
    while period.last < days.last:
        if period.last.month == _MONTHS:
            stop_if_asked()
        yield (period := calendar_period(period.last + DAY, months))


def outside(periods: Iterable[Period], bounds: Period) -> tuple[Period, ...]:
    """The days of `bounds` that are in none of `periods`."""
    taken = union(within(periods, bounds))
    parts = bounds.split(edge for period in taken for edge in period.edges)
    return tuple(part for part in parts if part not in taken)


def within(periods: Iterable[Period], bounds: Period) -> tuple[Period, ...]:
    """The parts of `periods` that lie inside `bounds`."""
    return tuple(part for period in periods if (part := period & bounds))
