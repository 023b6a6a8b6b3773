"""Issuing one bill, or correcting its inputs."""

from typing import Self

from pydantic import Field, model_validator

from events import limits
from events.accounts import BillIssued
from events.fields import Day, Label
from events.messages import InvalidValue, Message
from events.requests import BillRequest
from ledger.accounts.eic import is_mistyped_eic
from ledger.accounts.issuer import BillIssuer
from ledger.accounts.pending import IssueOptions, IssueResult, Outcome, PendingEvents
from ledger.application import Ledger
from ledger.queries.questions import Quote
from ledger.state.accounts import AccountRepository
from ledger.store.committing import Decision
from projections.accounts.corrections import InputChange
from projections.accounts.overlaps import is_same_request
from projections.bills.bill import Bill
from projections.bills.sums import agree


class SingleIssue(IssueOptions):
    supply_point: Label | None = None
    """Required, except in a correction."""
    corrects: Label | None = None
    """The bill whose inputs these are. It keeps those that are not given."""
    unset: tuple[Label, ...] = Field((), max_length=limits.CHANGES_IN_A_BILL)
    """The attributes or fields that the corrected bill no longer has."""

    @model_validator(mode="after")
    def _says_whose_it_is(self) -> Self:
        if not (self.supply_point or self.corrects):
            raise InvalidValue("supply_point_needed")
        if self.unset and not self.corrects:
            raise InvalidValue("unset_without_correction")
        return self


class IssuedBill(Bill):
    number: str
    supply_point: str
    customer: str | None
    variable_symbol: str | None
    date: Day | None
    outcome: Outcome
    changes: tuple[InputChange, ...]
    """What a correction changed."""


def issue(ledger: Ledger, quote: Quote, options: SingleIssue, author: str) -> IssuedBill:
    names = BillRequest.model_fields.keys() - {"strict"}
    fields = {name: getattr(quote, name) for name in names}
    request = BillRequest.model_construct(quote.model_fields_set & names, **fields)
    if quote.strict:
        options = options.model_copy(update={"allow_uncertain": False})

    def decide(head: int) -> Decision[IssuedBill]:
        pending = PendingEvents(ledger, head, options)
        issuer = BillIssuer(ledger, pending, quote)
        if options.corrects:
            result = issuer.correct(options.supply_point, options.corrects, request, options.unset)
        else:
            result = issuer.issue(str(options.supply_point), request)
        bill = result.computed or _as_issued(result, issuer, request)
        return Decision(pending.events, _answer(result, bill))

    return ledger.commit(decide, author).answer


def required_inputs(ledger: Ledger, number: str) -> dict[str, object]:
    """Return a bill's tariffs and days, for a correction that leaves them out."""
    request = AccountRepository(ledger.log, ledger.log.head()).existing_bill(number).request
    return {"tariffs": request.tariffs, "from": request.start, "to": request.end}


def _as_issued(result: IssueResult, issuer: BillIssuer, request: BillRequest) -> Bill:
    """Show a bill that is issued again as it was issued, where the ledger has its lines."""
    event = result.history.bill
    if isinstance(event, BillIssued) and is_same_request(event.request, request):
        return Bill(**dict(event.figures), notices=())
    return issuer.compute(request)


def _answer(result: IssueResult, bill: Bill) -> IssuedBill:
    event, standing = result.history.bill, result.history.standing
    warnings = [*bill.notices, *result.warnings]
    if not agree(bill, standing):
        warnings.append(Message("bill_stands_otherwise", bill=event.number, gross=standing.gross))
    if result.outcome == "issued" and is_mistyped_eic(event.supply_point):
        warnings.append(Message("eic_check_character", supply_point=event.supply_point))
    return IssuedBill(
        **dict(bill) | {"notices": tuple(warnings)},
        number=event.number,
        supply_point=event.supply_point,
        customer=event.request.customer,
        variable_symbol=event.symbol if isinstance(event, BillIssued) else None,
        date=event.date,
        outcome=result.outcome,
        changes=tuple(result.changes),
    )
