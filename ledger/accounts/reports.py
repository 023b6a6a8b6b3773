"""Reading the accounts: a statement, an act's impact, and the notes for an accounting system."""

from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path

from events.accounts import NoteIssued
from events.bills import Amounts
from events.fields import Frozen
from events.numbers import plain
from ledger import names
from ledger.accounts.archive import Archive
from ledger.accounts.settling import SettleOptions, reviews
from ledger.application import Ledger
from ledger.conversions import convert, format_of, is_csv
from ledger.questions import AsOf, AsRecorded, ExportQuestion, FeedQuestion
from ledger.results import csv_bytes, inert, refuse_overwriting, staged
from ledger.snapshot import position_for, refuse_past_head
from ledger.store import index
from projections.answers.impact import Impact, impact
from projections.answers.statement import Statement, kind_of_note, statement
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
    notes: tuple[NoteIssued, ...]


def statement_of(ledger: Ledger, supply_point: str, as_of: AsRecorded) -> Statement:
    archive = Archive(ledger.log, position_for(ledger.log, as_of))
    account = archive.existing(supply_point)
    pending = reviews(ledger, archive, [account], SettleOptions(allow_uncertain=True))
    warnings = tuple(
        f"Bill {due.bill} is due a note of {due.gross} gross, which `settle` records."
        if isinstance(due, NoteIssued)
        else f"Bill {due.bill} cannot be settled. {due.message}"
        for due in pending
        if due
    )
    return statement(account, archive.position, warnings)


def impact_of(ledger: Ledger, name: str, as_of: AsRecorded) -> Impact:
    snapshot = ledger.snapshot(AsOf(position=position_for(ledger.log, as_of)))
    party, number = names.find_act(snapshot, name)
    accounts = Archive(ledger.log, snapshot.position).accounts()
    book, position = snapshot.book(party), snapshot.position
    return impact(book, number, position, lambda: snapshot.law(snapshot.parties), accounts)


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
            for note in Archive(ledger.log, head).notes(question.after):
                total, count = total_of([total, note]), count + 1
                file.write(csv_bytes(_rows(note, inert if is_csv(form) else str)))
        convert(partial, form, out, [["Position", head], ["Notes", count], *map(list, total)])
    return NoteExport(**dict(total), position=head, notes=count, out=str(out))


def _rows(note: NoteIssued, guarded: Callable[[str], str]) -> Iterator[list[str]]:
    opening = [note.number, kind_of_note(note.gross), str(note.date)]
    texts = [guarded(note.bill), guarded(note.supply_point)]
    days = [str(day or "") for day in (note.start, note.end, note.vat_date)]
    causes = [
        guarded("; ".join(note.acts)),
        "cancelled" if note.cancels else "; ".join(note.inputs),
    ]
    for tax in note.taxes:
        rate = "" if tax.rate is None else plain(tax.rate)
        figures = map(plain, dict(amounts(tax.net, tax.vat)).values())
        yield [*opening, *texts, *days, rate, *figures, *causes]
