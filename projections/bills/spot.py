"""A series' mean over some days, weighted by consumption. It is never rounded."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

from events.messages import Message
from events.numbers import exact_sum
from events.periods import Period
from events.refusals import BadInput
from events.units import Measure, Unit
from projections.bills.context import BillContext
from projections.prices.terms import Term


def weighted_mean(
    series: str, term: Term, period: Period, context: BillContext
) -> tuple[Fraction, list[str]]:
    """The mean price of one kWh, and the numbers of the acts that gave the figures."""
    days = context.law.series(series).during(period, Unit.PER_MWH, Unit.PER_KWH)
    acts = [published.act.number for published in days.values()]
    levels = {(p.act.unit, figure) for p in days.values() for figure in p.figures}
    if len(levels) == 1:
        [(unit, figure)] = levels
        return Fraction(figure) / Unit(unit).size, acts
    cost = Fraction()
    for day, published in days.items():
        cost += _cost(day, published.figures, series, term, context) / Unit(published.act.unit).size
    total = context.meter.used_by(term, Measure.KWH, period).quantity
    return cost / total if total else Fraction(), acts


def _cost(
    day: date, prices: tuple[Decimal, ...], series: str, term: Term, context: BillContext
) -> Fraction:
    if (kwh := context.meter.profile(term, day)) is None:
        if len(set(prices)) > 1:
            raise BadInput("intervals_needed", series=series, day=day)
        whole = Period(day, day)
        used = context.meter.used_by(term, Measure.KWH, whole, exactly=True)
        return used.quantity * Fraction(prices[0])
    if len(kwh) >= len(prices):
        share = len(kwh) // len(prices)
        return exact_sum(quantity * prices[n // share] for n, quantity in enumerate(kwh))
    context.warnings.append(Message("hours_split_evenly", series=series))
    share = len(prices) // len(kwh)
    return exact_sum(price * kwh[n // share] for n, price in enumerate(prices)) / share
