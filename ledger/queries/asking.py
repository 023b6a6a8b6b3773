"""Pricing and billing from a view of the ledger, wherever its events come from."""

from collections.abc import Mapping
from datetime import date

from events.requests import BillRequest
from ledger.queries.questions import PriceQuestion, Quote
from ledger.state import names
from ledger.state.view import LedgerView
from projections.answers.price import PriceAnswer, price_on
from projections.bills.bill import Bill, bill_of, with_cap_cost
from projections.prices.law import Law


def price(view: LedgerView, tariff: str, question: PriceQuestion) -> PriceAnswer:
    return price_for(view, tariff, question.on, question.attributes, question.strict)


def price_for(
    view: LedgerView, tariff: str, day: date, attributes: Mapping[str, str], strict: bool
) -> PriceAnswer:
    law = names.checked_law(view, [tariff], attributes.items())
    return price_on(law, tariff, day, attributes, strict=strict)


def bill(view: LedgerView, request: BillRequest) -> Bill:
    return bill_from(names.law_for(view, request.all_tariffs), request)


def bill_from(law: Law, request: BillRequest) -> Bill:
    """Check the customer's attributes and compute the bill, given the law of its tariffs."""
    law.for_bills(request.whole).check(request.all_settings)
    asks_cost = isinstance(request, Quote) and request.cap_cost
    return with_cap_cost(law, request) if asks_cost else bill_of(law, request)
