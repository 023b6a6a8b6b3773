"""The times in a table of intervals, which may mark each one's start or its end."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone
from itertools import pairwise

from events.days import ZONE, parse_clock_time
from events.messages import InvalidValue
from events.periods import DAY
from events.slots import QUARTER

HOUR = timedelta(hours=1)

_MOMENT = timedelta(seconds=30)


def parse_stamp(text: str) -> tuple[datetime, bool]:
    """Read a time, and tell whether it is written as `24:00`, the end of its day."""
    if "24:00" not in text:
        with suppress(InvalidValue):
            return parse_clock_time(text), False
    written, is_days_end = re.subn(r"(?<=[ T])24:00", "00:00", text)
    written = re.sub(r"^(\d{4})[/.](\d\d)[/.](\d\d)", r"\1-\2-\3", written)
    stamp = parse_clock_time(re.sub(r"(?<=\d[ T])(?=\d:\d\d)", "0", written))
    return stamp + DAY * is_days_end, bool(is_days_end)


def local(stamp: datetime) -> datetime:
    """Return the time that Slovak clocks show."""
    return stamp.astimezone(ZONE).replace(tzinfo=None) if stamp.tzinfo else stamp


def runs_backwards(stamps: Sequence[datetime]) -> bool:
    steps = [(a < b) - (a > b) for a, b in pairwise(map(local, stamps))]
    return sum(steps) < 0


def with_days_ended(stamps: Sequence[datetime]) -> list[datetime]:
    """Read a midnight that follows the last hour of the same date as the end of that day."""
    ended = list(stamps)
    for place, (before, stamp) in enumerate(pairwise(stamps), 1):
        if stamp.time() == time.min and (before.date(), before.hour) == (stamp.date(), 23):
            ended[place] = stamp + DAY
    return ended


def mark_ends(stamps: Sequence[datetime]) -> bool | None:
    """Tell by the first and the last whether times are ends or starts. None is where neither shows.

    A file covers whole days, by our clocks or by UTC. So hours from 01:00 to midnight in winter can
    be either, unless only one reading of them holds a whole day. So can times from one midnight
    to another, of which either the first or the last is one too many.
    """
    first, last = min(stamps, key=local), max(stamps, key=local)
    step = QUARTER if any(stamp.minute for stamp in stamps) else HOUR
    if _is_midnight(first):
        by_one_clock = first.time() == last.time() or local(first).time() == local(last).time()
        return None if by_one_clock and first != last else False
    in_utc = [stamp.replace(tzinfo=stamp.tzinfo or ZONE).astimezone(UTC) for stamp in (first, last)]
    starts_by_utc = in_utc[0].time() == (in_utc[1] + step).time() == time.min
    if _is_midnight(first - step) and _is_midnight(last):
        return None if starts_by_utc and local(last) - local(first) > DAY else True
    return False if starts_by_utc or _is_midnight(last + step) else None


def _is_midnight(stamp: datetime) -> bool:
    return time.min in (stamp.time(), local(stamp).time())


def as_start(stamp: datetime) -> datetime:
    """Return a start. ZSD's portal marks autumn's repeated hour by a time at second 1."""
    is_marked = stamp.second == 1 and not stamp.tzinfo
    return stamp.replace(second=0, fold=1, tzinfo=ZONE) if is_marked else stamp


def starts_before(ends: Sequence[datetime]) -> Iterator[datetime]:
    """Yield the start of each interval, given the times at which they end, earliest first.

    When the clocks change, an end can be written by the old time or by the new.
    """
    by_quarters = {_day_ended(end) for end in ends if end.minute}
    previous = None
    for written in ends:
        step = QUARTER if _day_ended(written) in by_quarters else HOUR
        if previous and not written.tzinfo and written in _clock_times_of_end(previous, step):
            start = previous
        else:
            start = written.replace(tzinfo=written.tzinfo or ZONE).astimezone(UTC) - step
        previous = start + step
        yield start


def _day_ended(end: datetime) -> date:
    return (local(end) - _MOMENT).date()


def _clock_times_of_end(start: datetime, step: timedelta) -> list[datetime]:
    old_time = timezone(start.astimezone(ZONE).utcoffset() or timedelta())
    return [(start + step).astimezone(zone).replace(tzinfo=None) for zone in (old_time, ZONE)]
