"""The ledger's own bills and notes as a table for an accounting system, a row for each VAT rate."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import orjson

from events.bills import Amounts
from events.messages import Message
from events.numbering import variable_symbol
from events.numbers import in_cents, in_euros
from events.packing import Json
from events.progress import report_progress
from events.stopping import stop_if_asked
from ledger.application import Ledger
from ledger.output.conversions import convert, format_of, is_csv
from ledger.output.options import ExportQuestion
from ledger.output.results import csv_bytes, inert, refuse_overwriting, staged
from ledger.state.view import refuse_past_head
from ledger.store import index
from ledger.store.history import PAGE, Reader
from projections.accounts.notes import kind_of_note
from projections.bills.sums import amounts

_OF_A_RATE = "from to vat_date vat_rate net vat gross"
_OF_PAYMENT = "customer variable_symbol advances_net advances_vat due"


class _Export(Amounts):
    position: int
    """The `after` of the next export."""
    out: str


class NoteExport(_Export):
    notes: int


class BillExport(_Export):
    bills: int


class _Table(NamedTuple):
    subject: str
    columns: list[str]
    own_cells: Callable[[Json], dict[str, str]]
    """Gives the cells that only this kind of document has."""
    title: Message


def export_notes(ledger: Ledger, out: Path, question: ExportQuestion) -> NoteExport:
    """Write the notes that were recorded after a position."""
    columns = f"number type date bill supply_point {_OF_A_RATE} acts inputs {_OF_PAYMENT}"
    table = _Table(index.NOTES, columns.split(), _note_cells, Message("sheet_notes"))
    export, count = _export(ledger, table, out, question)
    return NoteExport(**dict(export), notes=count)


def export_bills(ledger: Ledger, out: Path, question: ExportQuestion) -> BillExport:
    """Write the bills that were issued after a position, as they were issued."""
    columns = f"number date supply_point tariff {_OF_A_RATE} {_OF_PAYMENT}"
    table = _Table(index.BILLS, columns.split(), _bill_cells, Message("sheet_bills"))
    export, count = _export(ledger, table, out, question)
    return BillExport(**dict(export), bills=count)


def _export(
    ledger: Ledger, table: _Table, out: Path, question: ExportQuestion
) -> tuple[_Export, int]:
    refuse_overwriting([out], ledger.location.files)
    head, form = ledger.log.head(), format_of(out, question.format)
    refuse_past_head(question.after, head)
    guarded = inert if is_csv(form) else str
    expected = ledger.log.count(table.subject, head, question.after)
    net = vat = count = 0
    with staged(out) as partial:
        with partial.open("wb") as file:
            file.write(csv_bytes([table.columns]))
            for page in _pages(ledger.log, table.subject, question.after, head):
                net += sum(in_cents(document["net"]) for document in page)
                vat += sum(in_cents(document["vat"]) for document in page)
                file.write(csv_bytes(row for each in page for row in _rows(each, table, guarded)))
                report_progress(count := count + len(page), expected)
        total = amounts(Fraction(net, 100), Fraction(vat, 100))
        summary: list[list[Message | int | Decimal]] = [
            [Message("sheet_position"), head],
            [table.title, count],
            [Message("sheet_net"), total.net],
            [Message("sheet_vat"), total.vat],
            [Message("sheet_gross"), total.gross],
        ]
        convert(partial, form, out, summary)
    return _Export(**dict(total), position=head, out=str(out)), count


def _pages(log: Reader, subject: str, after: int, upto: int) -> Iterator[list[Json]]:
    """Read the documents as flat JSON, since the export needs none of their lines."""
    stored = log.stored_about(subject, upto, after)
    while page := [orjson.loads(each)["data"] for each in islice(stored, PAGE)]:
        stop_if_asked()
        yield [data.get("request", {}) | data.get("figures", {}) | data for data in page]


def _rows(document: Json, table: _Table, guarded: Callable[[str], str]) -> Iterator[list[str]]:
    texts = {name: document.get(name) or "" for name in ("supply_point", "customer")}
    cells = {name: guarded(text) for name, text in (texts | table.own_cells(document)).items()}
    cells |= {n: document.get(n) or "" for n in ("number", "date", "from", "to", "vat_date")}
    cells["variable_symbol"] = variable_symbol(document["number"], document.get("serial"))
    for rate, (net, vat, paid_net, paid_vat) in _by_rate(document).items():
        cents = {"net": net, "vat": vat, "gross": net + vat, "due": net + vat - paid_net - paid_vat}
        cents |= {"advances_net": paid_net, "advances_vat": paid_vat}
        cells |= {name: in_euros(amount) for name, amount in cents.items()} | {"vat_rate": rate}
        yield [cells[name] for name in table.columns]


def _by_rate(document: Json) -> dict[str, list[int]]:
    """Sum the net and the VAT of the supply, and then those of the advances, in cents."""
    found: dict[str, list[int]] = {}
    for start, lines in ((0, document["taxes"]), (2, document.get("advance_lines", ()))):
        for line in lines:
            sums = found.setdefault(line.get("rate") or "", [0] * 4)
            sums[start] += in_cents(line["net"])
            sums[start + 1] += in_cents(line["vat"])
    return found or {"": [0] * 4}


def _bill_cells(bill: Json) -> dict[str, str]:
    return {"tariff": "+".join(bill["tariffs"])}


def _note_cells(note: Json) -> dict[str, str]:
    gross = Decimal(note["gross"])
    paid = sum(in_cents(line["gross"]) for line in note.get("advance_lines", ()))
    inputs = "cancelled" if note["cancels"] else "; ".join(note["inputs"])
    return {
        "type": kind_of_note(gross, Decimal(in_euros(in_cents(note["gross"]) - paid))),
        "bill": note["bill"],
        "acts": "; ".join(note["acts"]),
        "inputs": f"reverses {note['reverses']}" if "reverses" in note else inputs,
    }
