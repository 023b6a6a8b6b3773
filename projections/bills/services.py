"""One-off fees, for the services that the request lists."""

from collections.abc import Iterator
from fractions import Fraction

from events.messages import Message
from events.periods import Period
from events.refusals import BadInput
from projections.bills.charges import Charge
from projections.bills.context import BillContext
from projections.bills.counts import counted
from projections.bills.rates import rate_of, tax_for


def service_charges(context: BillContext) -> Iterator[Charge]:
    """Yield a charge for each service, which exactly one of the bill's tariffs must price."""
    for service in context.request.services:
        offered = [
            (choice, selection)
            for selection in context.selections
            if service.day in selection.period
            for choice in selection.choices
            if choice.term.is_one_off
        ]
        found = [pair for pair in offered if pair[0].term.key.component == service.component]
        if len(found) != 1:
            fees = (
                Message("fee_of_tariff", component=c.term.key.component, tariff=s.tariff)
                for c, s in offered
            )
            raise BadInput("no_single_fee", component=service.component, day=service.day, fees=fees)
        [(choice, selection)], day = found, Period(service.day, service.day)
        term, quantity = choice.term, Fraction(service.count)
        if term.rule.count:
            quantity *= counted(term.rule.count, term, day, selection, context)
        tax = tax_for(choice, day, context)
        rate = rate_of(term, tax, day, selection, context)
        terms = [*choice.terms, *rate.terms]
        yield Charge(terms, day, rate.price, rate.vat_included, [tax], quantity)
