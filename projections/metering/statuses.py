"""Warnings about figures that the meter's operator has marked as other than measured."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from events.messages import Message
from events.metering import SHARED, SUBSTITUTED, Reading
from events.periods import DAY, Period
from projections.metering.intervals import Intervals


def marked_figures(
    intervals: Intervals, readings: Sequence[Reading], period: Period
) -> Iterator[tuple[Message, bool]]:
    """Yield a warning for each status of the figures behind `period`, and whether it is a doubt.

    A substituted figure is final. Any other may yet change.
    """
    marked: dict[str, list[date]] = defaultdict(list)
    for day in filter(period.__contains__, intervals.days):
        for status in filter(None, (row.status for row in intervals.days[day])):
            marked[status].append(day)
    first = max((r.day for r in readings if r.day < period.first), default=period.first - DAY)
    last = min((r.day for r in readings if r.day >= period.last), default=period.last)
    for reading in readings:
        if reading.status and first <= reading.day <= last:
            marked[reading.status].append(reading.day)
    for status, days in marked.items():
        span = Period(min(days), max(days))
        if status == SUBSTITUTED:
            yield Message("figures_substituted", figures=len(days), days=span), False
        elif status == SHARED:
            yield Message("figures_include_shared", days=span), True
        else:
            yield Message("figures_not_final", figures=len(days), days=span, status=status), True
