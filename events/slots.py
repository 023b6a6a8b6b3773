"""The hours and quarter-hours of a local day, of which two a year are not 24 hours long."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from itertools import chain, islice
from typing import TypeVar

from events import limits
from events.days import ZONE
from events.messages import InvalidValue, Message
from events.periods import Period
from events.stopping import stop_if_asked

T = TypeVar("T")

QUARTER = timedelta(minutes=15)
QUARTERS_PER_HOUR = 4

_FAULTS_NAMED = 10


@lru_cache(4096)
def quarters_of(day: date) -> tuple[time, ...]:
    """The clock time at the start of each quarter-hour. A repeated one has `fold` set."""
    clock = [time(*divmod(minute, 60)) for minute in range(0, 24 * 60, 15)]
    first, last = (datetime.combine(day, edge, ZONE) for edge in (time.min, time.max))
    if first.utcoffset() == last.utcoffset():
        return tuple(clock)
    moments = (
        (first.astimezone(UTC) + n * QUARTER).astimezone(ZONE) for n in range(2 * len(clock))
    )
    return tuple(moment.time() for moment in moments if moment.date() == day)


def lengths_of(day: date) -> tuple[int, int]:
    """Count the day's hours, and its quarter-hours."""
    quarters = len(quarters_of(day))
    return quarters // QUARTERS_PER_HOUR, quarters


def by_day(rows: Sequence[tuple[datetime, T]]) -> dict[date, tuple[T, ...]]:
    """Do what `whole_days` does, but refuse any day that is not whole."""
    days, holes = whole_days(rows)
    if holes:
        raise InvalidValue("interval_faults", faults=first_faults(chain(*holes.values())))
    return days


def first_faults(faults: Iterable[Message]) -> list[Message]:
    """List the first few faults of intervals, and say if there are more."""
    first = list(islice(faults, _FAULTS_NAMED + 1))
    more = [Message("further_interval_faults")] if len(first) > _FAULTS_NAMED else []
    return [*first[:_FAULTS_NAMED], *more]


def whole_days(
    rows: Sequence[tuple[datetime, T]],
) -> tuple[dict[date, tuple[T, ...]], dict[date, list[Message]]]:
    """Sort values, stamped at their start, into whole days of hours or of quarter-hours.

    Also return what each other day lacks, from the first day to the last. Where a time has no
    offset and the clock shows it twice, the order of the rows decides.
    """
    faults: list[Message] = []
    found: dict[date, dict[tuple[time, int], T]] = defaultdict(dict)
    backwards = rows and rows[0][0].date() > rows[-1][0].date()
    for start, value in reversed(rows) if backwards else rows:
        local = start.astimezone(ZONE) if start.tzinfo else start
        day, slot = local.date(), (local.time(), local.fold)
        if slot in found[day] and not start.tzinfo and (slot[0], 1) in _slots(day):
            slot = (slot[0], 1)
        if slot not in _slots(day):
            faults.append(Message("interval_misaligned", start=local.isoformat()))
        elif slot in found[day]:
            faults.append(Message("interval_repeated", start=_start(day, slot)))
        else:
            found[day][slot] = value
    if found and (max(found) - min(found)).days > limits.PERIOD_DAYS:
        raise InvalidValue("too_many_days", most=limits.PERIOD_DAYS)
    span = Period(min(found), max(found)) if found else ()
    holes = {day: own for day in span if (own := _missing(day, found.get(day, {})))}
    if faults:
        raise InvalidValue("interval_faults", faults=first_faults(chain(faults, *holes.values())))
    days = {
        day: tuple(found[day][slot] for slot in _slots(day) if slot in found[day])
        for day in sorted(found.keys() - holes.keys())
    }
    return days, holes


@lru_cache(4096)
def _slots(day: date) -> dict[tuple[time, int], None]:
    """Return the day's quarter-hours as an ordered set of clock time and `fold`.

    The fold is kept apart because times that differ only in it compare equal.
    """
    return dict.fromkeys((clock, clock.fold) for clock in quarters_of(day))


def _missing(day: date, given: Collection[tuple[time, int]]) -> list[Message]:
    """Name the first of a day's slots that are not `given`."""
    stop_if_asked()
    if not given:
        return [Message("intervals_of_day_missing", day=day)]
    hourly = not any(clock.minute for clock, _ in given)
    absent = (s for s in _slots(day) if s not in given and not (hourly and s[0].minute))
    first = islice(absent, _FAULTS_NAMED + 1)
    return [Message("interval_missing", start=_start(day, slot)) for slot in first]


def _start(day: date, slot: tuple[time, int]) -> str:
    """Spell a slot's start as it is typed, with the offset that tells a repeated hour apart."""
    start = datetime.combine(day, slot[0].replace(fold=slot[1]), ZONE)
    return start.isoformat(timespec="minutes")
