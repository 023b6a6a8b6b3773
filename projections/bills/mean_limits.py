"""Ceilings on a bill's mean price. What the lines charge above one is taken off in a line."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from events.acts import Tax
from events.periods import Period
from projections.bills.charges import Charge
from projections.bills.context import BillContext
from projections.bills.rates import net_of
from projections.bills.spot import weighted_mean
from projections.prices.terms import Term, gross_factor


@dataclass(frozen=True)
class _Part:
    """Consumption that one price is charged for, and that one ceiling limits."""

    days: Period
    quantity: Fraction
    excess: Fraction
    """The net amount above the ceiling. It is negative where the price is below."""
    limit: Term
    tax: Tax


def mean_limit_credits(context: BillContext, accruing: Sequence[Charge]) -> Iterator[Charge]:
    """Yield what brings each limited component's mean down to its ceiling, at each rate of VAT."""
    by_component: dict[tuple[str, str], list[_Part]] = {}
    for selection in context.selections:
        for choice in selection.daily:
            if limit := choice.mean_limit:
                what = choice.term.tariff, *choice.term.key[1:3]
                own = (c for c in accruing if (c.term.tariff, *c.term.key[1:3]) == what)
                by_component.setdefault(what[:2], []).extend(
                    _part(charge, days, limit, context)
                    for charge in own
                    if (days := charge.period & selection.period)
                )
    for parts in by_component.values():
        excess, quantity = sum(p.excess for p in parts), sum(p.quantity for p in parts)
        if excess > 0:
            yield from _credits(parts, Fraction(-excess, quantity))


def _part(charge: Charge, days: Period, limit: Term, context: BillContext) -> _Part:
    term, tax, price, quantity = charge.term, charge.taxes[0], charge.price, charge.quantity
    if days != charge.period:
        quantity = context.meter.used_by(term, term.measure, days).quantity
        if term.rule.plus:
            price = net_of(term, context) + weighted_mean(term.rule.plus, term, days, context)[0]
    net = price / gross_factor(tax) if charge.vat_included else price
    return _Part(days, quantity, quantity * (net - net_of(limit, context)), limit, tax)


def _credits(parts: Sequence[_Part], price: Fraction) -> Iterator[Charge]:
    for rate in dict.fromkeys(part.tax.rate for part in parts):
        own = [part for part in parts if part.tax.rate == rate]
        yield Charge(
            [part.limit.repriced(band=None) for part in own],
            Period(min(p.days.first for p in own), max(p.days.last for p in own)),
            price,
            False,
            [part.tax for part in own],
            sum((part.quantity for part in own), Fraction()),
        )
