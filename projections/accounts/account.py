"""One supply point's bills, each with its corrections and notes: the fold of its events."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple, assert_never

from events.accounts import (
    AccountEvent,
    BillCancelled,
    BillCorrected,
    BillImported,
    BillIssued,
    Document,
    NoteImported,
    NoteIssued,
    NoteReversed,
)
from events.bills import AdvanceLine, Amounts, TaxLine
from events.requests import BillRequest
from projections.bills.advances import netted
from projections.bills.sums import sum_by_rate, total_of


class Basis(NamedTuple):
    """The law and the inputs from which one document of a bill was computed."""

    document: str
    position: int | None
    """None where another system computed it. Then only `issued_by` is known of the law."""
    issued_by: date | None
    corrections: int
    """How many corrections of the inputs it is known to include."""
    arithmetic: int | None = None


@dataclass
class BillHistory:
    """An issued or imported bill, with all that followed it."""

    bill: BillIssued | BillImported
    requests: list[BillRequest]
    """As issued, and then as each correction gave them."""
    bases: list[Basis]
    """Of the bill, and of each note that has not been reversed."""
    notes: list[NoteIssued | NoteImported] = field(default_factory=list)
    cancelled: bool = False

    @classmethod
    def of(cls, bill: BillIssued | BillImported) -> "BillHistory":
        if isinstance(bill, BillIssued):
            figures = bill.figures
            basis = Basis(bill.number, figures.position, figures.issued_by, 0, figures.arithmetic)
        else:
            # The other system cannot have known the acts that were issued after its bill.
            basis = Basis(bill.number, None, bill.date or bill.request.end, 0)
        return cls(bill, [bill.request], [basis])

    def add(self, note: NoteIssued | NoteImported) -> None:
        self.notes.append(note)
        if isinstance(note, NoteReversed):
            self.bases.pop()
        elif isinstance(note, NoteIssued):
            corrections = len(self.requests) - 1
            self.bases.append(Basis(note.number, note.position, None, corrections, note.arithmetic))
        else:
            day = max(note.date, self.basis.issued_by or note.date)
            self.bases.append(Basis(note.number, None, day, self.basis.corrections))

    def reversal_of(self, number: str) -> NoteReversed | None:
        reversals = (note for note in self.notes if isinstance(note, NoteReversed))
        return next((note for note in reversals if note.reverses == number), None)

    @property
    def request(self) -> BillRequest:
        return self.requests[-1]

    @property
    def basis(self) -> Basis:
        return self.bases[-1]

    @property
    def standing(self) -> Amounts:
        """What the customer has been charged: the bill and its notes."""
        return total_of([self.bill.figures, *self.notes])

    @property
    def standing_advances(self) -> tuple[AdvanceLine, ...]:
        """The advances that the bill and its notes have deducted."""
        own = (
            line
            for note in self.notes
            if isinstance(note, NoteIssued)
            for line in note.advance_lines
        )
        return netted([*self.bill.figures.advance_lines, *own])

    @property
    def standing_by_rate(self) -> tuple[TaxLine, ...] | None:
        """The same for each rate of VAT. None if a document came with its totals only."""
        if isinstance(self.bill, BillImported):
            return None
        taxes, in_force = list(self.bill.figures.taxes), {basis.document for basis in self.bases}
        for note in (note for note in self.notes if note.number in in_force):
            if isinstance(note, NoteImported):
                return None
            taxes += note.taxes
        return sum_by_rate(taxes)


@dataclass
class Account:
    supply_point: str
    bills: dict[str, BillHistory] = field(default_factory=dict)
    events: list[AccountEvent] = field(default_factory=list)

    @classmethod
    def of(cls, supply_point: str, events: Iterable[AccountEvent]) -> "Account":
        account = cls(supply_point)
        for event in events:
            account.apply(event)
        return account

    def apply(self, event: AccountEvent) -> None:
        self.events.append(event)
        match event:
            case BillIssued() | BillImported():
                self.bills[event.number] = BillHistory.of(event)
            case BillCorrected():
                self.bills[event.bill].requests.append(event.request)
            case BillCancelled():
                self.bills[event.bill].cancelled = True
            case NoteIssued() | NoteImported():
                self.bills[event.bill].add(event)
            case _:
                assert_never(event)

    def bill_of(self, document: Document) -> BillHistory:
        """The bill that the document is, or is a note on."""
        if isinstance(document, BillIssued | BillImported):
            return self.bills[document.number]
        return self.bills[document.bill]
