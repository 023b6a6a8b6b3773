"""What can happen to a supply point's account.

The log cannot forget, so these events have no field for a name, an address or any free text.
"""

from typing import ClassVar

from events.bills import Amounts, Computed, Dated, Line, Payable, TaxLine
from events.fields import Day, Frozen, Label, Number
from events.numbering import variable_symbol
from events.requests import BillRequest


class _OfAccount(Frozen):
    supply_point: Label


class _Numbered(_OfAccount):
    number: Label
    serial: int | None = None
    """Its place among the bills, or the notes, of all series, where its number does not tell."""

    @property
    def symbol(self) -> str:
        return variable_symbol(self.number, self.serial)


class BillIssued(_Numbered):
    kind: ClassVar[str] = "bill_issued.v2"
    date: Day
    request: BillRequest
    figures: Computed


class BillImported(_OfAccount):
    """Another system issued it."""

    kind: ClassVar[str] = "bill_imported.v2"
    number: Label
    date: Day | None = None
    request: BillRequest
    figures: Payable
    position: int
    """The head when it was imported."""


class BillCorrected(_OfAccount):
    """Its inputs were wrong. The bill stands, and a note will carry the difference."""

    kind: ClassVar[str] = "bill_corrected.v2"
    bill: Label
    date: Day
    request: BillRequest


class BillCancelled(_OfAccount):
    kind: ClassVar[str] = "bill_cancelled.v1"
    bill: Label
    date: Day


class NoteIssued(_Numbered, Dated, Payable):
    """A credit or a debit note. Its advances are those that a correction added or took away."""

    kind: ClassVar[str] = "note_issued.v2"
    customer: Label | None = None
    date: Day
    bill: Label
    position: int
    arithmetic: int
    vat_date: Day | None = None
    taxes: tuple[TaxLine, ...]
    acts: tuple[str, ...]
    """The acts that caused it."""
    inputs: tuple[str, ...]
    """The fields of the request that were corrected."""
    cancels: bool
    unexplained: Number | None = None
    """The part of its gross that they do not explain, as where an imported bill was wrong."""
    lines_before: tuple[Line, ...]
    """Only the lines that moved."""
    lines_after: tuple[Line, ...]


class NoteReversed(NoteIssued):
    """A note that takes back an earlier one, which was issued in error."""

    kind: ClassVar[str] = "note_reversed.v1"
    reverses: Label


class NoteImported(_OfAccount, Amounts):
    """A credit or debit note that another system issued."""

    kind: ClassVar[str] = "note_imported.v1"
    number: Label
    date: Day
    bill: Label


Document = BillIssued | BillImported | NoteIssued | NoteImported
"""The events that have a number and amounts."""

AccountEvent = (
    BillIssued
    | BillImported
    | BillCorrected
    | BillCancelled
    | NoteIssued
    | NoteReversed
    | NoteImported
)
