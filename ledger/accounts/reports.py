"""Reading the accounts: a statement, a document, an act's impact, and the notes to export."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import islice
from pathlib import Path

from events.accounts import NoteIssued, NoteReversed
from events.bills import Amounts
from events.fields import Frozen
from events.messages import Message
from events.numbers import plain
from ledger.application import Ledger
from ledger.output.conversions import convert, format_of, is_csv
from ledger.output.options import ExportQuestion
from ledger.output.results import csv_bytes, inert, refuse_overwriting, staged
from ledger.queries.questions import FeedQuestion
from ledger.state import names
from ledger.state.accounts import AccountRepository
from ledger.state.as_of import AsOf, AsRecorded
from ledger.state.view import position_for, refuse_past_head
from ledger.store import index
from projections.accounts.notes import kind_of_note
from projections.accounts.review import Review, Reviewer
from projections.answers.document import ShownDocument, shown
from projections.answers.impact import Impact, impact
from projections.answers.statement import Statement, statement
from projections.bills.sums import amounts, total_of

_COLUMNS = "number type date bill supply_point from to vat_date vat_rate net vat gross acts inputs"


class NoteExport(Amounts):
    position: int
    """The `after` of the next export."""
    notes: int
    out: str


class NotePage(Frozen):
    position: int
    next: int
    """The `after` of the next page."""
    notes: tuple[NoteIssued | NoteReversed, ...]


def statement_of(ledger: Ledger, supply_point: str, as_of: AsRecorded) -> Statement:
    repository = AccountRepository(ledger.log, position_for(ledger.log, as_of))
    account = repository.existing(supply_point)
    reviewer = Reviewer(ledger.view(AsOf(position=repository.position)), allow_uncertain=True)
    warnings = (pending_warning(reviewer.review(history)) for history in account.bills.values())
    return statement(account, repository.position, tuple(filter(None, warnings)))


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
    return impact(view, party, number, AccountRepository(ledger.log, view.position).accounts())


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


def export_notes(ledger: Ledger, out: Path, question: ExportQuestion) -> NoteExport:
    """A row for each VAT rate of each note that was recorded after a position."""
    refuse_overwriting([out], ledger.location.files)
    head, form = ledger.log.head(), format_of(out, question.format)
    refuse_past_head(question.after, head)
    total, count = total_of([]), 0
    with staged(out) as partial:
        with partial.open("wb") as file:
            file.write(csv_bytes([_COLUMNS.split()]))
            for note in AccountRepository(ledger.log, head).notes(question.after):
                total, count = total_of([total, note]), count + 1
                file.write(csv_bytes(_rows(note, inert if is_csv(form) else str)))
        codes = "sheet_position", "sheet_notes", "sheet_net", "sheet_vat", "sheet_gross"
        values: list[int | Decimal] = [head, count, total.net, total.vat, total.gross]
        convert(partial, form, out, [[Message(c), v] for c, v in zip(codes, values, strict=True)])
    return NoteExport(**dict(total), position=head, notes=count, out=str(out))


def _rows(note: NoteIssued, guarded: Callable[[str], str]) -> Iterator[list[str]]:
    opening = [note.number, kind_of_note(note), str(note.date)]
    texts = [guarded(note.bill), guarded(note.supply_point)]
    days = [str(day or "") for day in (note.start, note.end, note.vat_date)]
    inputs = "cancelled" if note.cancels else "; ".join(note.inputs)
    if isinstance(note, NoteReversed):
        inputs = f"reverses {note.reverses}"
    causes = [guarded("; ".join(note.acts)), inputs]
    for tax in note.taxes:
        rate = "" if tax.rate is None else plain(tax.rate)
        figures = map(plain, dict(amounts(tax.net, tax.vat)).values())
        yield [*opening, *texts, *days, rate, *figures, *causes]
