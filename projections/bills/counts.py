"""Working out what a rule counts."""

from fractions import Fraction
from math import ceil

from events.periods import Period
from events.refusals import BadInput
from events.rules import Count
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
    values = _values(count, term, window, selection, context)
    if count.below:
        wanted = context.product(count.below, selection)
        values = [wanted - value for value in values]
    if count.up_to:
        top = context.product(count.up_to, selection)
        values = [min(value, top) for value in values]
    floor = context.product(count.above, selection) if count.above else 0
    total = sum((max(value - floor, Fraction()) for value in values), Fraction())
    divisor = context.product(count.divided_by, selection)
    if not divisor:
        raise BadInput("division_by_zero", tariff=selection.tariff, component=term.key.component)
    total *= context.product(count.times, selection) / divisor
    return Fraction(ceil(total)) if count.started else total


def _values(
    count: Count, term: Term, window: Period, selection: Selection, context: BillContext
) -> list[Fraction]:
    if count.measure is None:
        return [context.product((count.of,), selection)]
    if count.measure is Measure.MONTH:
        return [months(term, window, window)]
    parts = [Period(day, day) for day in window] if count.peaks else [window]
    used = (
        context.meter.used(term.commodity, count.measure, part, term.key.band, exactly=True)
        for part in parts
    )
    return sorted((each.quantity for each in used), reverse=True)[: count.peaks]
