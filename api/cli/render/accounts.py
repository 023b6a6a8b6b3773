"""The answers about accounts: issued bills, their credit and debit notes, and their balance."""

from api.cli.render.documents import causes_of, document_kind
from api.cli.render.phrases import ROWS_SHOWN, citation, days, position_line, rows_left_out
from api.cli.render.printout import Heading, Printout, TextTable
from api.cli.wording import columns, counted, figure, label, signed, worded
from ledger.accounts.batches import BatchReceipt
from ledger.accounts.exports import BillExport, NoteExport
from ledger.accounts.settling import DueNote, Settlement
from ledger.accounts.undoing import Cancellation, Reversal
from projections.answers.impact import Impact
from projections.answers.statement import Entry, Statement


def render_batch(receipt: BatchReceipt) -> Printout:
    documents = [_bills(receipt.recorded - receipt.notes)]
    if receipt.notes:
        documents.append(_notes(receipt.notes))
    recorded = worded(tuple(documents))
    if receipt.recorded:
        recorded += ", " + label("{first} to {last}", first=receipt.first, last=receipt.last)
    summary = label("{documents}, for {gross} gross.", documents=recorded, gross=receipt.gross)
    yield _recorded(summary, dry_run=receipt.dry_run)
    if receipt.unchanged:
        yield counted(
            "Already on record, or twice in the file: {count} row.",
            "Already on record, or twice in the file: {count} rows.",
            receipt.unchanged,
        )
    yield label("The ledger is at position {position}.", position=receipt.position)


def render_cancellation(done: Cancellation) -> Printout:
    names = {"bill": done.number, "supply_point": done.supply_point}
    if done.outcome == "cancelled":
        yield label(
            "Bill {bill} for {supply_point} is now cancelled. `settle` credits it.", **names
        )
    else:
        yield label(
            "Bill {bill} for {supply_point} was already cancelled. `settle` credits it.", **names
        )


def render_reversal(done: Reversal) -> Printout:
    names = {"note": done.reverses, "bill": done.bill}
    if done.outcome == "reversed":
        state = label("Note {note} on bill {bill} is now reversed", **names)
    else:
        state = label("Note {note} on bill {bill} was already reversed", **names)
    yield Heading(
        label(
            "{reversed} by {number}, dated {day}, for {gross} gross.",
            reversed=state,
            number=done.number,
            day=done.date,
            gross=signed(done.gross),
        )
    )


def render_settlement(settlement: Settlement) -> Printout:
    notes = settlement.documents
    if notes:
        headers = columns(
            "Note", "Type", "Bill", "Supply point", ">Net", ">VAT", ">Gross", "Because of"
        )
        yield TextTable(headers, map(_note_row, notes[:ROWS_SHOWN]))
    yield from rows_left_out(len(notes))
    summary = counted(
        "{notes} for {gross} gross, of {count} bill; {unsettled} cannot be settled.",
        "{notes} for {gross} gross, of {count} bills; {unsettled} cannot be settled.",
        settlement.bills,
        notes=_notes(len(notes)),
        gross=signed(settlement.gross),
        unsettled=len(settlement.unsettled),
    )
    yield _recorded(summary, dry_run=settlement.dry_run)


def _note_row(note: DueNote) -> list[str]:
    return [
        note.number,
        label("credit") if note.type == "credit_note" else label("debit"),
        note.bill,
        note.supply_point,
        *map(signed, (note.net, note.vat, note.gross)),
        causes_of(note),
    ]


def render_statement(statement: Statement) -> Printout:
    yield Heading(_statement_title(statement))
    entries = statement.documents
    has_advances = any(entry.advance_lines for entry in entries)
    headers = columns(
        "Date",
        "Number",
        "Document",
        "Supply point",
        "Customer",
        "From",
        "To",
        ">Net",
        ">VAT",
        ">Gross",
        ">Balance",
        ">Due",
    )
    yield TextTable(headers, (_statement_row(e, statement, has_advances) for e in entries))
    totals = {"gross": statement.balance.gross}
    if has_advances:
        yield label(
            "Charged in all: {gross} EUR gross, and {due} after the advances. "
            "Other payments are not on record.",
            due=statement.due,
            **totals,
        )
    else:
        yield label("Charged in all: {gross} EUR gross. Payments are not on record.", **totals)


def _statement_title(statement: Statement) -> str:
    point, customer, position = statement.supply_point, statement.customer, statement.position
    if not customer:
        return label(
            "Statement of {supply_point} at position {position}",
            supply_point=point,
            position=position,
        )
    return label(
        "Statement of customer {customer} at position {position}",
        customer=f"{customer} ({point})" if point else customer,
        position=position,
    )


def _statement_row(entry: Entry, statement: Statement, has_advances: bool) -> list[str]:
    return [
        worded(entry.date),
        entry.number,
        document_kind(entry),
        "" if statement.supply_point else entry.supply_point,
        "" if statement.customer else entry.customer or "",
        worded(entry.start),
        worded(entry.end),
        *map(figure, (entry.net, entry.vat, entry.gross, entry.balance)),
        figure(entry.due) if has_advances else "",
    ]


def render_export(export: BillExport | NoteExport) -> Printout:
    yield label(
        "Wrote {notes} for {gross} gross to {file}.",
        notes=_notes(export.notes) if isinstance(export, NoteExport) else _bills(export.bills),
        gross=signed(export.gross),
        file=str(export.out),
    )
    yield label(
        "To get only newer ones next time, give --after {position}.", position=export.position
    )


def render_impact(impact: Impact) -> Printout:
    yield from citation(impact.act)
    if impact.tariffs:
        yield TextTable(
            columns("Tariff", "Days"), ([t.tariff, days(t.days)] for t in impact.tariffs)
        )
    if impact.bills:
        rows = (
            [
                bill.number,
                bill.supply_point,
                *map(worded, (bill.start, bill.end)),
                figure(bill.gross),
            ]
            for bill in impact.bills[:ROWS_SHOWN]
        )
        yield TextTable(columns("Bill", "Supply point", "From", "To", ">Gross"), rows)
    yield from rows_left_out(len(impact.bills))
    tariffs = counted("{count} tariff", "{count} tariffs", len(impact.tariffs))
    touched = label("It touches {things}.", things=(tariffs, _bills(len(impact.bills))))
    yield f"{touched} {position_line(impact.position, None)}"


def _recorded(summary: str, *, dry_run: bool) -> Heading:
    if dry_run:
        return Heading(label("Would record {summary}", summary=summary))
    return Heading(label("Recorded {summary}", summary=summary))


def _bills(count: int) -> str:
    return counted("{count} bill", "{count} bills", count)


def _notes(count: int) -> str:
    return counted("{count} note", "{count} notes", count)
