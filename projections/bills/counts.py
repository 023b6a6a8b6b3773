"""Working out what a rule counts."""

from fractions import Fraction
from math import ceil

from events.periods import Period
from events.refusals import BadInput
from events.rules import PERIODS_KWH, Count, Product
from events.stopping import stop_if_asked
from events.units import Measure
from projections.bills.context import BillContext
from projections.bills.proration import months
from projections.prices.selection import Selection
from projections.prices.terms import Term


def counted(
    count: Count, term: Term, window: Period, selection: Selection, context: BillContext
) -> Fraction:
    """Return the quantity that `count` gives in `window`, after its thresholds and scaling."""
    stop_if_asked()

    def product(factors: Product) -> Fraction:
        others = context.product(tuple(f for f in factors if f != PERIODS_KWH), selection)
        if times := factors.count(PERIODS_KWH):
            return others * context.meter.consumption.used("kwh", window, exactly=True) ** times
        return others

    values = _values(count, term, window, selection, context)
    if count.below:
        wanted = product(count.below)
        values = [wanted - value for value in values]
    if count.up_to:
        top = product(count.up_to)
        values = [min(value, top) for value in values]
    floor = product(count.above) if count.above else 0
    total = sum((max(value - floor, Fraction()) for value in values), Fraction())
    divisor = product(count.divided_by)
    if not divisor:
        raise BadInput("division_by_zero", tariff=selection.tariff, component=term.key.component)
    total *= product(count.times) / divisor
    return Fraction(ceil(total)) if count.started else total


def _values(
    count: Count, term: Term, window: Period, selection: Selection, context: BillContext
) -> list[Fraction]:
    if count.measure is None:
        return [context.product((count.of,), selection)]
    if count.measure is Measure.MONTH:
        return [months(term, window, window)]
    parts = [Period(day, day) for day in window] if count.peaks else [window]
    used = (context.meter.used_by(term, count.measure, part, exactly=True) for part in parts)
    return sorted((each.quantity for each in used), reverse=True)[: count.peaks]
