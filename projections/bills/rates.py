"""What one unit of a charge costs, and the VAT that goes with it."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from events.acts import Tax
from events.periods import Period
from events.refusals import Conflict, NoAnswer
from events.rules import Reference
from projections.bills.context import BillContext
from projections.prices.ceilings import Choice
from projections.prices.customer import Customer
from projections.prices.selection import Selection, selections
from projections.prices.terms import Term
from projections.prices.vat import NO_TAX


@dataclass(frozen=True)
class Rate:
    """The price of one unit of a charge."""

    price: Fraction
    """Of one kWh, m³, month or item."""
    vat_included: bool = False
    terms: tuple[Term, ...] = ()
    """The other prices that it was worked out from."""


def tax_for(choice: Choice, days: Period, context: BillContext) -> Tax:
    """Return the VAT for these days, or for the request's VAT date if it has one."""
    term, named = choice.term, context.request.vat_date
    if context.request.no_vat:
        if gross := next((each for each in choice.terms if each.vat_included), None):
            raise NoAnswer("gross_price_without_vat", tariff=term.tariff, act=gross.base.number)
        return NO_TAX
    for other in choice.overruled:
        if other.outside_vat != term.outside_vat:
            acts = term.base.number, other.base.number
            raise Conflict("acts_disagree_on_vat", charge=term.key.charge, acts=acts)
    tax = term.tax_on(named or days.first, context.law.vat)
    if tax is None:
        taxed = Period(named, named) if named else days
        raise NoAnswer("no_vat_rate", tariff=term.tariff, commodity=term.commodity, days=taxed)
    rate = context.law.departure.vat_rate
    return tax if rate is None or tax is NO_TAX else _tax_at(rate)


@lru_cache(64)
def _tax_at(rate: Decimal) -> Tax:
    return NO_TAX.model_copy(update={"rate": rate})


def rate_of(
    term: Term,
    tax: Tax,
    days: Period,
    selection: Selection,
    context: BillContext,
    reached: Mapping[str, str] | None = None,
) -> Rate:
    """Return the rate at which a term is charged.

    It is the figure as printed where the VAT in that is `tax`'s, and otherwise net. A rate that is
    derived from another is always net.
    """
    if reference := term.rule.multiple_of:
        base = _referred(reference, days, selection, context, reached or {})
        return Rate(Fraction(term.price.price) * base.price, terms=base.terms)
    included = term.included_tax(context.law.vat)
    if included and included.rate == tax.rate and not term.rule.plus:
        return Rate(term.per_measure, vat_included=True)
    return Rate(net_of(term, context))


def net_of(term: Term, context: BillContext) -> Fraction:
    """Return a term's net price, or refuse if the VAT in it is not on record."""
    net = term.net(context.law.vat)
    if net is None:
        raise NoAnswer("no_net_price", tariff=term.tariff, reason=term.why_no_net)
    return net


def _referred(
    reference: Reference,
    days: Period,
    selection: Selection,
    context: BillContext,
    reached: Mapping[str, str],
) -> Rate:
    if reference.attribute:
        return Rate(context.product((reference.attribute,), selection) / reference.unit.size)
    terms = _component(reference, days, selection, context, {**reference.when, **reached})
    price = net_of(terms[0], context)
    if reference.less_own:
        own = _component(reference, days, selection, context, {})
        price, terms = price - net_of(own[0], context), (*terms, *own)
    return Rate(price, terms=terms)


def _component(
    reference: Reference,
    days: Period,
    selection: Selection,
    context: BillContext,
    instead: Mapping[str, str],
) -> tuple[Term, ...]:
    """The term that is billed for the component, and then those that it overruled."""
    customer = Customer({**selection.known, **instead})
    [found] = selections(context.law, selection.tariff, Period(days.last, days.last), customer)
    choices = [c for c in found.choices if c.term.key.component == reference.component]
    if len(choices) == 1:
        term = choices[0].term
        if term.price.unit.measure is reference.unit.measure and not (
            term.rule.plus or term.rule.multiple_of
        ):
            return choices[0].terms
    raise NoAnswer(
        "no_rate_to_multiply",
        tariff=selection.tariff,
        unit=reference.unit.value,
        component=reference.component,
        day=days.last,
        acts=found.layer.acts,
    )
