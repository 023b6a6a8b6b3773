"""The highest mean power of a quarter-hour."""

from collections.abc import Iterator
from fractions import Fraction

from events.metering import Metering, Total
from events.numbers import shortest
from events.periods import Period, outside
from events.refusals import BadInput
from events.slots import QUARTERS_PER_HOUR, quarters_of
from projections.metering.intervals import Intervals


def stated_peaks(metering: Metering) -> Iterator[tuple[Period, Fraction]]:
    """Yield each run of days whose peak the request states, with that peak."""
    totals: tuple[Total, ...] = (metering, *metering.totals)
    return ((each.period, Fraction(each.peak_kw)) for each in totals if each.peak_kw is not None)


def peak_kw(metering: Metering, intervals: Intervals, register: str, period: Period) -> Fraction:
    """Return the peak of `period`. Each day needs quarter-hours, or a stated peak of days within.

    An hour's mean hides the peak of its quarters, so hourly data never counts.
    """
    profile = intervals.profiles.get(register, {})
    measured = {
        day: Fraction(max(profile[day])) * QUARTERS_PER_HOUR
        for day in period
        if len(profile.get(day, ())) == len(quarters_of(day))
    }
    stated = [(days, kw) for days, kw in stated_peaks(metering) if days & period == days]
    stated = stated if register == "kwh" else []
    for days, kw in stated:
        inside = [measured[day] for day in days if day in measured]
        if inside and (max(inside) > kw or (len(inside) == days.days and max(inside) != kw)):
            highest = shortest(max(inside))
            raise BadInput("peak_differs", days=days, stated=shortest(kw), measured=highest)
    known = [*(Period(day, day) for day in measured), *(days for days, _ in stated)]
    if gaps := outside(known, period):
        intervals.refuse_holes(gaps[0])
        raise BadInput(
            "peak_from_hours" if gaps[0].first in profile else "peak_missing", days=gaps[0]
        )
    return max([*measured.values(), *(kw for _, kw in stated)])
