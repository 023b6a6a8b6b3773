"""How many months a run of days is."""

from calendar import isleap, monthrange
from collections.abc import Iterator
from datetime import date
from fractions import Fraction

from events.acts import Proration
from events.periods import Period


class PartMonth(ValueError):
    """The rule counts whole calendar months only, and the bill has part of one."""


def months(rule: Proration, part: Period, whole: Period) -> Fraction:
    """The months in `part`, a run of days within the bill's period `whole`."""
    total = Fraction()
    for month, days in _by_month(part):
        if rule.startswith("months") and month & whole == month:
            total += Fraction(days, month.days)
        elif rule == "months":
            raise PartMonth(f"{month.first:%Y-%m}")
        else:
            leap = rule.endswith("/actual") and isleap(month.first.year)
            total += Fraction(12 * days, 366 if leap else 365)
    return total


def _by_month(period: Period) -> Iterator[tuple[Period, int]]:
    """Each calendar month that the period touches, with the number of days they share."""
    first, last = (day.year * 12 + day.month - 1 for day in (period.first, period.last))
    for index in range(first, last + 1):
        year, number = index // 12, index % 12 + 1
        month = Period(date(year, number, 1), date(year, number, monthrange(year, number)[1]))
        if shared := month & period:
            yield month, shared.days
