"""The two questions that can be put to a snapshot wherever its events come from."""

from events.requests import BillRequest
from ledger import names
from ledger.questions import PriceQuestion
from ledger.snapshot import Snapshot
from projections.answers.price import PriceAnswer, price_on
from projections.bills.bill import Bill, bill_of


def price(snapshot: Snapshot, tariff: str, question: PriceQuestion) -> PriceAnswer:
    settings = question.attributes
    law = names.checked_law(snapshot, [tariff], settings.items())
    return price_on(law, tariff, question.on, settings, strict=question.strict)


def bill(snapshot: Snapshot, request: BillRequest) -> Bill:
    return bill_of(names.checked_law(snapshot, request.all_tariffs, request.all_settings), request)
