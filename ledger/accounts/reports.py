"""Reading the accounts: a statement, a document, an act's impact, and the notes to export."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from pathlib import Path

import orjson

from events.accounts import Document, NoteIssued, NoteReversed
from events.bills import Amounts
from events.fields import Frozen
from events.messages import Message
from events.numbers import in_cents, in_euros
from events.packing import Json
from events.progress import report_progress
from events.refusals import BadInput, NoAnswer
from events.stopping import stop_if_asked
from ledger.application import Ledger
from ledger.output.conversions import convert, format_of, is_csv
from ledger.output.options import ExportQuestion
from ledger.output.results import csv_bytes, inert, refuse_overwriting, staged
from ledger.queries.questions import FeedQuestion
from ledger.reviewing.impact import impact
from ledger.state import names
from ledger.state.accounts import AccountRepository
from ledger.state.as_of import AsOf, AsRecorded
from ledger.state.view import position_for, refuse_past_head
from ledger.store import index
from ledger.store.history import PAGE, Reader
from projections.accounts.account import Account
from projections.accounts.notes import kind_of_note
from projections.accounts.review import Review, Reviewer
from projections.answers.document import ShownDocument, shown
from projections.answers.impact import Impact
from projections.answers.statement import Statement, statement
from projections.bills.sums import amounts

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


def export_notes(ledger: Ledger, out: Path, question: ExportQuestion) -> NoteExport:
    """Write a row for each VAT rate of each note that was recorded after a position."""
    refuse_overwriting([out], ledger.location.files)
    head, form = ledger.log.head(), format_of(out, question.format)
    refuse_past_head(question.after, head)
    net = vat = count = 0
    guarded, expected = (
        inert if is_csv(form) else str,
        ledger.log.count(index.NOTES, head, question.after),
    )
    with staged(out) as partial:
        with partial.open("wb") as file:
            file.write(csv_bytes([_COLUMNS.split()]))
            for notes in _stored_notes(ledger.log, question.after, head):
                net += sum(in_cents(note["net"]) for note in notes)
                vat += sum(in_cents(note["vat"]) for note in notes)
                file.write(csv_bytes(row for note in notes for row in _rows(note, guarded)))
                report_progress(count := count + len(notes), expected)
        total = amounts(Fraction(net, 100), Fraction(vat, 100))
        codes = "sheet_position", "sheet_notes", "sheet_net", "sheet_vat", "sheet_gross"
        values: list[int | Decimal] = [head, count, total.net, total.vat, total.gross]
        convert(partial, form, out, [[Message(c), v] for c, v in zip(codes, values, strict=True)])
    return NoteExport(**dict(total), position=head, notes=count, out=str(out))


def _stored_notes(log: Reader, after: int, upto: int) -> Iterator[list[Json]]:
    """Read the ledger's own notes in pages, as JSON, since the export needs none of their lines."""
    stored = log.stored_about(index.NOTES, upto, after)
    while page := [orjson.loads(each)["data"] for each in islice(stored, PAGE)]:
        stop_if_asked()
        yield page


def _rows(note: Json, guarded: Callable[[str], str]) -> Iterator[list[str]]:
    opening = [note["number"], kind_of_note(Decimal(note["gross"]), Decimal()), note["date"]]
    texts = [guarded(note["bill"]), guarded(note["supply_point"])]
    days = [note["from"], note["to"], note.get("vat_date", "")]
    inputs = "cancelled" if note["cancels"] else "; ".join(note["inputs"])
    if "reverses" in note:
        inputs = f"reverses {note['reverses']}"
    causes = [guarded("; ".join(note["acts"])), inputs]
    for tax in note["taxes"]:
        gross = in_euros(in_cents(tax["net"]) + in_cents(tax["vat"]))
        yield [*opening, *texts, *days, tax.get("rate", ""), tax["net"], tax["vat"], gross, *causes]
