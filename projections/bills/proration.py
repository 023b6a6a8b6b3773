"""How many months a run of days is."""

from calendar import isleap
from fractions import Fraction

from events.periods import Period, calendar_periods
from events.refusals import BadInput
from projections.prices.terms import Term


def months(term: Term, part: Period, whole: Period) -> Fraction:
    """The months in `part`, a run of days within the bill's period `whole`."""
    rule = term.proration or "months"
    total = Fraction()
    for month in calendar_periods(part, months=1):
        days = (month & part or month).days
        if rule.startswith("months") and month & whole == month:
            total += Fraction(days, month.days)
        elif rule == "months":
            raise BadInput(
                "part_of_month",
                tariff=term.tariff,
                act=term.base.number,
                component=term.key.component,
                month=month,
            )
        else:
            leap = rule.endswith("/actual") and isleap(month.first.year)
            total += Fraction(12 * days, 366 if leap else 365)
    return total
