"""Reading the accounts: a statement, a document, an act's impact, and a page of notes."""

from itertools import islice

from events.accounts import Document, NoteIssued, NoteReversed
from events.fields import Frozen
from events.messages import Message
from events.refusals import BadInput, NoAnswer
from ledger.application import Ledger
from ledger.queries.questions import FeedQuestion
from ledger.reviewing.impact import impact
from ledger.state import names
from ledger.state.accounts import AccountRepository
from ledger.state.as_of import AsOf, AsRecorded
from ledger.state.view import position_for, refuse_past_head
from ledger.store import index
from projections.accounts.account import Account
from projections.accounts.review import Review, Reviewer
from projections.answers.document import ShownDocument, shown
from projections.answers.impact import Impact
from projections.answers.statement import Statement, statement


class NotePage(Frozen):
    position: int
    next: int
    """The `after` of the next page."""
    notes: tuple[NoteIssued | NoteReversed, ...]


def statement_of(
    ledger: Ledger, supply_point: str | None, as_of: AsRecorded, customer: str | None = None
) -> Statement:
    """List the documents of a supply point, of a customer, or of that customer there."""
    repository = AccountRepository(ledger.log, position_for(ledger.log, as_of))
    points = repository.supply_points_of(customer) if customer else []
    if supply_point:
        repository.existing(supply_point)
        if customer and supply_point not in points:
            raise NoAnswer(
                "customer_not_at_supply_point", customer=customer, supply_point=supply_point
            )
        points = [supply_point]
    elif not customer:
        raise BadInput("statement_needs_subject")
    events, all_bills = repository.events_of(points), Account("")
    for event in events:
        all_bills.apply(event)
    own = [h for h in all_bills.bills.values() if customer in (None, h.request.customer)]
    numbers = {history.bill.number for history in own}
    documents = ((e, all_bills.bill_of(e)) for e in events if isinstance(e, Document))
    reviewer = Reviewer(ledger.view(AsOf(position=repository.position)), allow_uncertain=True)
    return statement(
        (pair for pair in documents if pair[1].bill.number in numbers),
        repository.position,
        filter(None, (pending_warning(reviewer.review(history)) for history in own)),
        supply_point=supply_point,
        customer=customer,
    )


def document_of(ledger: Ledger, number: str, as_of: AsRecorded) -> ShownDocument:
    repository = AccountRepository(ledger.log, position_for(ledger.log, as_of))
    document = repository.existing_document(number)
    return shown(document, repository.account(document.supply_point).bill_of(document))


def pending_warning(review: Review) -> Message | None:
    """Say what the next settlement will make of a bill, if anything."""
    number = review.history.bill.number
    if review.unsettled:
        return Message("bill_cannot_be_settled", bill=number, reason=review.unsettled.message)
    if review.due_since:
        return Message("note_is_due", bill=number, gross=review.difference.gross)
    return review.warning


def impact_of(ledger: Ledger, name: str, as_of: AsRecorded) -> Impact:
    view = ledger.view(AsOf(position=position_for(ledger.log, as_of)))
    party, number = names.find_act(view, name)
    return impact(ledger.log, view, party, number)


def notes_after(ledger: Ledger, question: FeedQuestion) -> NotePage:
    head = ledger.log.head()
    refuse_past_head(question.after, head)
    found = list(islice(ledger.log.about(index.NOTES, head, question.after), question.limit))
    notes = tuple(e.data for e in found if isinstance(e.data, NoteIssued))
    return NotePage(
        position=head,
        next=found[-1].position if len(found) == question.limit else head,
        notes=notes,
    )
