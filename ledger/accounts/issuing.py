"""Issuing, correcting and cancelling one bill."""

from typing import Literal

from events.accounts import AccountEvent, BillCancelled, BillIssued
from events.fields import Day, Frozen, Label
from events.requests import BillRequest
from ledger.accounts.archive import Archive
from ledger.accounts.counter import Counter, IssueOptions, Outcome, Taken, counter_at
from ledger.application import Ledger
from ledger.questions import Quote
from projections.bills.bill import Bill
from projections.bills.sums import agree


class SingleIssue(IssueOptions):
    supply_point: Label
    corrects: Label | None = None


class IssuedBill(Bill):
    number: str
    supply_point: str
    date: Day | None
    outcome: Outcome


class Cancellation(Frozen):
    number: str
    supply_point: str
    outcome: Literal["cancelled", "unchanged"]


def issue(ledger: Ledger, quote: Quote, options: SingleIssue, author: str) -> IssuedBill:
    fields = {name: getattr(quote, name) for name in BillRequest.model_fields if name != "strict"}
    request = BillRequest.model_construct(**fields)

    if quote.strict:
        options = options.model_copy(update={"allow_uncertain": False})

    def decide(head: int) -> tuple[list[AccountEvent], IssuedBill]:
        counter = counter_at(ledger, head, quote, options)
        if options.corrects:
            taken = counter.correct(options.supply_point, options.corrects, request)
        else:
            taken = counter.issue(options.supply_point, request)
        return counter.events, _answer(taken, taken.computed or _as_issued(taken, counter, request))

    return ledger.commit(decide, author)


def _as_issued(taken: Taken, counter: Counter, request: BillRequest) -> Bill:
    """A bill that is issued again is shown as it was issued, where the ledger has its lines."""
    event = taken.billed.bill
    if isinstance(event, BillIssued) and event.request == request:
        return Bill(**dict(event.figures), warnings=())
    return counter.compute(request)


def _answer(taken: Taken, bill: Bill) -> IssuedBill:
    event, standing = taken.billed.bill, taken.billed.standing
    warnings = [*bill.warnings]
    if not agree(bill, standing):
        warnings.append(f"As settled so far, bill {event.number} stands at {standing.gross} gross.")
    return IssuedBill(
        **dict(bill) | {"warnings": tuple(warnings)},
        number=event.number,
        supply_point=event.supply_point,
        date=event.date,
        outcome=taken.outcome,
    )


def cancel(ledger: Ledger, number: str, options: IssueOptions, author: str) -> Cancellation:
    def decide(head: int) -> tuple[list[AccountEvent], Cancellation]:
        account = Archive(ledger.log, head).holder_of(number)
        point, done = account.supply_point, account.bills[number].cancelled
        event = BillCancelled(supply_point=point, bill=number, date=options.date or ledger.today())
        outcome: Literal["cancelled", "unchanged"] = "unchanged" if done else "cancelled"
        return [] if done else [event], Cancellation(
            number=number, supply_point=point, outcome=outcome
        )

    return ledger.commit(decide, author)
