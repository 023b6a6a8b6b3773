"""The routes on customers' accounts. Each needs a token."""

from typing import Annotated

from fastapi import APIRouter, Depends, Query, Response

from api.http.access import READS_ACCOUNTS, Served, holder_of
from api.http.problems import GUARDED_RESPONSES
from api.http.requests import ExactRoute
from api.http.streaming import streamed_if_long
from events.fields import Label
from ledger.accounts import issuing, reports, settling, undoing
from ledger.queries.questions import FeedQuestion, Quote
from ledger.state.as_of import AsRecorded
from projections.answers.document import ShownDocument
from projections.answers.impact import Impact
from projections.answers.statement import Statement

router = APIRouter(prefix="/v1", route_class=ExactRoute, responses=GUARDED_RESPONSES)

AccountWriter = Annotated[str, Depends(holder_of("accounts:write"))]


class BillToIssue(Quote, issuing.SingleIssue):
    """A quote, and whose bill it is."""


class BillToCancel(undoing.DocumentDate):
    bill: Label
    allow_uncertain: bool = False
    """It is accepted, and has no effect."""


class NoteToReverse(undoing.ReversalOptions):
    note: Label


class StatementQuery(AsRecorded):
    customer: Label | None = None
    """Only this customer's documents."""


@router.post("/bills")
def issue(ledger: Served, author: AccountWriter, bill: BillToIssue) -> issuing.IssuedBill:
    """Issue a bill, or correct one's inputs. Sending it again is safe."""
    return issuing.issue(ledger, bill, bill, author)


@router.post("/cancellations")
def cancel(ledger: Served, author: AccountWriter, asked: BillToCancel) -> undoing.Cancellation:
    """Cancel a bill. The next settlement credits it."""
    return undoing.cancel(ledger, asked.bill, asked.date, author)


@router.post("/reversals")
def reverse(ledger: Served, author: AccountWriter, asked: NoteToReverse) -> undoing.Reversal:
    """Take back a note that was issued in error, by a note for the opposite amounts."""
    return undoing.reverse(ledger, asked.note, asked.date, author, asked.series)


@router.post("/settlements", response_model=settling.Settlement)
def settle(
    ledger: Served, author: AccountWriter, options: settling.SettleOptions
) -> settling.Settlement | Response:
    """Record a note for each bill that later acts or inputs changed."""
    return streamed_if_long(settling.settle(ledger, options, author))


@router.get("/statements/{supply_point:path}", dependencies=READS_ACCOUNTS)
def statement(
    ledger: Served, supply_point: str, asked: Annotated[StatementQuery, Query()]
) -> Statement:
    """A supply point's bills, notes and balance."""
    return reports.statement_of(ledger, supply_point, asked, asked.customer)


@router.get("/customers/{customer:path}/statement", dependencies=READS_ACCOUNTS)
def customer_statement(
    ledger: Served, customer: str, as_of: Annotated[AsRecorded, Query()]
) -> Statement:
    """A customer's bills, notes and balance, at all of their supply points."""
    return reports.statement_of(ledger, None, as_of, customer)


@router.get("/documents/{document:path}", dependencies=READS_ACCOUNTS)
def document(ledger: Served, document: str, as_of: Annotated[AsRecorded, Query()]) -> ShownDocument:
    """An issued bill or a note, with its lines."""
    return reports.document_of(ledger, document, as_of)


@router.get("/impact/{party}/{number:path}", dependencies=READS_ACCOUNTS, response_model=Impact)
def impact(
    ledger: Served, party: str, number: str, as_of: Annotated[AsRecorded, Query()]
) -> Impact | Response:
    """The tariffs, days and issued bills that an act touches."""
    return streamed_if_long(reports.impact_of(ledger, f"{party}/{number}", as_of))


@router.get("/notes", dependencies=READS_ACCOUNTS)
def notes(ledger: Served, question: Annotated[FeedQuestion, Query()]) -> reports.NotePage:
    """The credit and debit notes recorded after a position."""
    return reports.notes_after(ledger, question)
