"""How many months a run of days is."""

from calendar import isleap
from datetime import date
from fractions import Fraction

from events.periods import Period, calendar_period
from events.refusals import BadInput
from projections.prices.terms import Term

_LENGTHS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
_PARTS = 28 * 29 * 15 * 31 * 73 * 61
"""Of a month. Under every rule, a day is a whole number of them."""


def months(term: Term, part: Period, whole: Period) -> Fraction:
    """The months in `part`, a run of days within the bill's period `whole`.

    Under a rule that starts with `months`, a calendar month that lies wholly in the bill is one
    month. Any other day is a 365th of a year, or under `/actual`, in a leap year a 366th.
    """
    rule, first, last = term.proration or "months", part.first, part.last
    if not rule.startswith("months"):
        return Fraction(_by_days(first, last, rule), _PARTS)
    total = _by_months(first, last)
    for start, end in _in_broken_months(first, last, whole):
        if rule == "months":
            raise BadInput(
                "part_of_month",
                tariff=term.tariff,
                act=term.base.number,
                component=term.key.component,
                month=calendar_period(start, months=1),
            )
        total += _by_days(start, end, rule) - _by_months(start, end)
    return Fraction(total, _PARTS)


def _in_broken_months(first: date, last: date, whole: Period) -> dict[tuple[date, date], None]:
    """Find the runs of these days that are in a month of which `whole` has only a part."""
    found: dict[tuple[date, date], None] = {}
    if whole.first.day > 1 and _month(first) == _month(whole.first):
        found[first, min(last, first.replace(day=_length(first)))] = None
    if _month(last) == _month(whole.last) and whole.last.day < _length(last):
        found[max(first, last.replace(day=1)), last] = None
    return found


def _by_months(first: date, last: date) -> int:
    """Count each day as its share of its calendar month."""
    before = (first.day - 1) * _PARTS // _length(first)
    return (_month(last) - _month(first)) * _PARTS + last.day * _PARTS // _length(last) - before


def _by_days(first: date, last: date, rule: str) -> int:
    """Count each day as its share of a year."""
    if not rule.endswith("/actual"):
        return ((last - first).days + 1) * 12 * _PARTS // 365
    return _until(last, including=True) - _until(first, including=False)


def _until(day: date, *, including: bool) -> int:
    days = (day - date(day.year, 1, 1)).days + including
    return 12 * (day.year * _PARTS + days * _PARTS // (365 + isleap(day.year)))


def _month(day: date) -> int:
    return 12 * day.year + day.month


def _length(day: date) -> int:
    return 29 if day.month == 2 and isleap(day.year) else _LENGTHS[day.month - 1]
