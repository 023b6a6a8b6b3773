"""Taking a document back by a further event: cancelling a bill, and reversing a note."""

from datetime import date
from typing import Literal

from events.accounts import AccountEvent, BillCancelled, NoteImported, NoteIssued, NoteReversed
from events.fields import Day, Frozen
from events.messages import Message
from events.notices import Notice, Warned
from events.numbering import NOTE_PREFIX, NumberSeries
from events.refusals import BadInput
from ledger.accounts.reports import pending_warning
from ledger.application import Ledger
from ledger.state.accounts import AccountRepository
from ledger.state.as_of import AsOf
from ledger.store.committing import Decision
from projections.accounts.dates import date_after_bill, odd_dates
from projections.accounts.notes import NoteKind, kind_of_note, reversal_of
from projections.accounts.review import Reviewer


class DocumentDate(Frozen):
    date: Day | None = None
    """Today, unless given."""


class ReversalOptions(DocumentDate):
    series: NumberSeries | None = None
    """The series to number the new note in."""


class Cancellation(Frozen):
    number: str
    supply_point: str
    outcome: Literal["cancelled", "unchanged"]


class Reversal(NoteReversed, Warned):
    type: NoteKind
    variable_symbol: str
    outcome: Literal["reversed", "unchanged"]
    notices: tuple[Notice, ...]


def cancel(ledger: Ledger, number: str, day: date | None, author: str) -> Cancellation:
    def decide(head: int) -> Decision[Cancellation]:
        history = AccountRepository(ledger.log, head).existing_bill(number)
        point = history.bill.supply_point
        if history.cancelled:
            return Decision(
                [], Cancellation(number=number, supply_point=point, outcome="unchanged")
            )
        dated = date_after_bill(history, day, ledger.today())
        event = BillCancelled(supply_point=point, bill=number, date=dated)
        return Decision(
            [event], Cancellation(number=number, supply_point=point, outcome="cancelled")
        )

    return ledger.commit(decide, author).answer


def reverse(
    ledger: Ledger, number: str, day: date | None, author: str, series: str | None = None
) -> Reversal:
    def decide(head: int) -> Decision[Reversal]:
        repository, today = AccountRepository(ledger.log, head), ledger.today()
        note = repository.existing_document(number)
        if not isinstance(note, NoteIssued | NoteImported):
            raise BadInput("bill_is_no_note", number=number)
        history, events = repository.existing_bill(note.bill), list[AccountEvent]()
        if (reversal := history.reversal_of(number)) is None:
            dated = date_after_bill(history, day, today)
            reversal = reversal_of(
                note, history, next(repository.new_numbers(NOTE_PREFIX, series)), dated, head
            )
            history.add(reversal)
            events.append(reversal)
        review = Reviewer(ledger.view(AsOf(position=head))).review(history)
        warnings = [
            *odd_dates(reversal.date, today, {Message("date_of_note", note=number): note.date})
        ]
        return Decision(
            events,
            Reversal(
                **dict(reversal),
                type=kind_of_note(reversal.gross, reversal.due),
                variable_symbol=reversal.symbol,
                outcome="reversed" if events else "unchanged",
                notices=tuple(filter(None, [*warnings, pending_warning(review)])),
            ),
        )

    return ledger.commit(decide, author).answer
