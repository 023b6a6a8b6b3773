"""Pricing and billing from a view of the ledger, wherever its events come from."""

from collections.abc import Mapping

from events.requests import BillRequest
from ledger.queries.questions import PriceQuestion
from ledger.state import names
from ledger.state.view import LedgerView
from projections.answers.price import PriceAnswer
from projections.answers.price_table import PriceTable
from projections.bills.bill import Bill, bill_of


def price(view: LedgerView, tariff: str, question: PriceQuestion) -> PriceAnswer:
    return price_table(view, tariff, question.attributes, question.strict).on(question.on)


def price_table(
    view: LedgerView, tariff: str, attributes: Mapping[str, str], strict: bool
) -> PriceTable:
    return PriceTable(
        names.checked_law(view, [tariff], attributes.items()), tariff, attributes, strict
    )


def bill(view: LedgerView, request: BillRequest) -> Bill:
    return bill_of(names.checked_law(view, request.all_tariffs, request.all_settings), request)
