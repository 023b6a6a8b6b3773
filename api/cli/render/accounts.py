"""Issued bills, their notes and their balance."""

from api.cli.render.documents import causes_of, document_kind
from api.cli.render.phrases import (
    ROWS_SHOWN,
    citation,
    counted,
    days,
    figure,
    position_line,
    rows_left_out,
    signed,
)
from api.cli.render.printout import Heading, Printout, TextTable
from ledger.accounts.batches import BatchReceipt
from ledger.accounts.reports import NoteExport
from ledger.accounts.settling import DueNote, Settlement
from ledger.accounts.undoing import Cancellation, Reversal
from projections.answers.impact import Impact
from projections.answers.statement import Entry, Statement


def render_batch(receipt: BatchReceipt) -> Printout:
    verb = "Would record" if receipt.dry_run else "Recorded"
    numbers = f", {receipt.first} to {receipt.last}" if receipt.recorded else ""
    bills = counted(receipt.recorded - receipt.notes, "bill")
    notes = f" and {counted(receipt.notes, 'note')}" if receipt.notes else ""
    yield Heading(f"{verb} {bills}{notes}{numbers}, for {receipt.gross} gross.")
    if receipt.unchanged:
        yield f"Already on record, or twice in the file: {counted(receipt.unchanged, 'row')}."
    yield f"The ledger is at position {receipt.position}."


def render_cancellation(done: Cancellation) -> Printout:
    state = "is now" if done.outcome == "cancelled" else "was already"
    yield f"Bill {done.number} for {done.supply_point} {state} cancelled. `settle` credits it."


def render_reversal(done: Reversal) -> Printout:
    state = "is now" if done.outcome == "reversed" else "was already"
    yield Heading(
        f"Note {done.reverses} on bill {done.bill} {state} reversed by {done.number}, dated "
        f"{done.date}, for {signed(done.gross)} gross."
    )


def render_settlement(settlement: Settlement) -> Printout:
    documents = settlement.documents
    if documents:
        headers = ["Note", "Type", "Bill", "Supply point", ">Net", ">VAT", ">Gross", "Because of"]
        yield TextTable(headers, map(_document, documents[:ROWS_SHOWN]))
    yield from rows_left_out(len(documents))
    verb = "Would record" if settlement.dry_run else "Recorded"
    yield Heading(
        f"{verb} {counted(len(documents), 'note')} for {signed(settlement.gross)} gross, of "
        f"{counted(settlement.bills, 'bill')}; {len(settlement.unsettled)} cannot be settled."
    )


def _document(note: DueNote) -> list[str]:
    return [
        note.number,
        note.type.removesuffix("_note"),
        note.bill,
        note.supply_point,
        *map(signed, (note.net, note.vat, note.gross)),
        causes_of(note),
    ]


def render_statement(statement: Statement) -> Printout:
    yield Heading(f"Statement of {statement.supply_point} at position {statement.position}")
    headers = ["Date", "Number", "Document", "From", "To", ">Net", ">VAT", ">Gross", ">Balance"]
    yield TextTable(headers, map(_entry, statement.documents))
    yield f"Charged in all: {statement.balance.gross} EUR gross. Payments are not on record."


def _entry(entry: Entry) -> list[str]:
    return [
        str(entry.date or ""),
        entry.number,
        document_kind(entry),
        str(entry.start),
        str(entry.end),
        *map(figure, (entry.net, entry.vat, entry.gross, entry.balance)),
    ]


def render_note_export(export: NoteExport) -> Printout:
    yield f"Wrote {counted(export.notes, 'note')} for {signed(export.gross)} gross to {export.out}."
    yield f"To get only newer ones next time, give --after {export.position}."


def render_impact(impact: Impact) -> Printout:
    yield from citation(impact.act)
    if impact.tariffs:
        yield TextTable(["Tariff", "Days"], ([t.tariff, days(t.days)] for t in impact.tariffs))
    if impact.bills:
        rows = (
            [bill.number, bill.supply_point, str(bill.start), str(bill.end), figure(bill.gross)]
            for bill in impact.bills[:ROWS_SHOWN]
        )
        yield TextTable(["Bill", "Supply point", "From", "To", ">Gross"], rows)
    yield from rows_left_out(len(impact.bills))
    touched = f"{counted(len(impact.tariffs), 'tariff')} and {counted(len(impact.bills), 'bill')}"
    yield f"It touches {touched}. {position_line(impact.position, None)}"
