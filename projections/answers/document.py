"""One bill or note, as it was recorded. Nothing in it is computed again."""

from typing import Any, Literal

from events.accounts import (
    BillImported,
    BillIssued,
    Document,
    NoteImported,
    NoteIssued,
    NoteReversed,
)
from events.bills import Amounts, Dated, Line, NotJudged, Payable, TaxLine
from events.fields import Day, Frozen, Number
from events.requests import BillRequest
from projections.accounts.account import BillHistory
from projections.accounts.notes import kind_of_note
from projections.bills.sums import total_of

DocumentKind = Literal["bill", "imported_bill", "credit_note", "debit_note"]


class DocumentHeading(Dated, Payable):
    """What a statement shows of a bill or a note."""

    number: str
    kind: DocumentKind
    date: Day | None
    supply_point: str
    customer: str | None
    variable_symbol: str | None
    """Null for another system's document."""
    bill: str | None
    """The bill that a note is on."""
    reverses: str | None
    """The earlier note that a note takes back."""
    imported: bool
    """Another system issued it, so only its totals are known."""
    cancelled: bool


class _Content(Frozen):
    lines: tuple[Line, ...] = ()
    """A note has those that moved: first the old ones, negated, and then the new ones."""
    taxes: tuple[TaxLine, ...] = ()
    position: int | None = None
    """The position whose acts it was computed from."""
    issued_by: Day | None = None
    arithmetic: int | None = None
    vat_date: Day | None = None
    request: BillRequest | None = None
    """A bill's inputs, as issued."""
    not_judged: tuple[NotJudged, ...] = ()
    uncertain: bool = False
    lines_before: tuple[Line, ...] = ()
    lines_after: tuple[Line, ...] = ()
    acts: tuple[str, ...] = ()
    """The acts that caused a note."""
    inputs: tuple[str, ...] = ()
    """The corrected inputs that caused a note."""
    cancels: bool = False
    unexplained: Number | None = None


class ShownDocument(_Content, DocumentHeading):
    """A bill or a note in full."""

    notes: tuple[str, ...]
    """The numbers of a bill's notes."""
    reversed_by: str | None


def heading_of(document: Document, history: BillHistory) -> DocumentHeading:
    kind: DocumentKind
    if isinstance(document, BillIssued | BillImported):
        amounts, bill = _payable(document.figures), None
        kind = "bill" if isinstance(document, BillIssued) else "imported_bill"
    else:
        amounts, bill = _payable(document), document.bill
        kind = kind_of_note(amounts.gross, amounts.due)
    period = document.period if isinstance(document, NoteIssued) else history.bill.request.period
    return DocumentHeading(
        **dict(amounts),
        start=period.first,
        end=period.last,
        number=document.number,
        kind=kind,
        date=document.date,
        supply_point=document.supply_point,
        customer=history.request.customer,
        variable_symbol=document.symbol if isinstance(document, BillIssued | NoteIssued) else None,
        bill=bill,
        reverses=document.reverses if isinstance(document, NoteReversed) else None,
        imported=isinstance(document, BillImported | NoteImported),
        cancelled=bill is None and history.cancelled,
    )


def shown(document: Document, history: BillHistory) -> ShownDocument:
    heading, reversal = heading_of(document, history), history.reversal_of(document.number)
    return ShownDocument(
        **dict(heading),
        **{
            name: value
            for name, value in _stored(document).items()
            if name in _Content.model_fields
        },
        notes=() if heading.bill else tuple(note.number for note in history.notes),
        reversed_by=reversal.number if reversal else None,
    )


def _payable(amounts: Amounts) -> Payable:
    advances = amounts.advance_lines if isinstance(amounts, Payable) else ()
    return Payable(**dict(total_of([amounts])), advance_lines=advances)


def _stored(document: Document) -> dict[str, Any]:
    match document:
        case BillIssued():
            return dict(document.figures) | {"request": document.request}
        case BillImported():
            return {"request": document.request, "vat_date": document.request.vat_date}
        case NoteIssued():
            lines = (*map(_negated, document.lines_before), *document.lines_after)
            return dict(document) | {"lines": lines}
    return {}


def _negated(line: Line) -> Line:
    signs = {name: getattr(line, name) for name in ("quantity", "amount")}
    return line.model_copy(update={name: n.copy_negate() if n else n for name, n in signs.items()})
