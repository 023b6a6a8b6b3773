"""A supply point's bills and notes, and their balance."""

from collections.abc import Iterator
from typing import Literal

from events.accounts import BillImported, BillIssued, NoteImported, NoteIssued, NoteReversed
from events.bills import Amounts, Dated
from events.fields import Day, Frozen, Number
from projections.accounts.account import Account
from projections.accounts.notes import kind_of_note
from projections.bills.sums import total_of


class Entry(Dated, Amounts):
    number: str
    kind: Literal["bill", "imported_bill", "credit_note", "debit_note"]
    date: Day | None
    bill: str | None
    """The bill that a note is on."""
    reverses: str | None
    """The earlier note that a note takes back."""
    imported: bool
    cancelled: bool
    balance: Number
    """The gross of this document and of all before it."""


class Statement(Frozen):
    supply_point: str
    position: int
    documents: tuple[Entry, ...]
    balance: Amounts
    """All that was charged. Payments are not on record."""
    warnings: tuple[str, ...]


def statement(account: Account, position: int, warnings: tuple[str, ...]) -> Statement:
    documents = tuple(_entries(account))
    return Statement(
        supply_point=account.supply_point,
        position=position,
        documents=documents,
        balance=total_of(documents),
        warnings=warnings,
    )


def _entries(account: Account) -> Iterator[Entry]:
    balance = total_of([])
    for event in account.events:
        if isinstance(event, BillIssued | BillImported):
            amounts, period, bill = total_of([event.figures]), event.request.period, None
            kind = "bill" if isinstance(event, BillIssued) else "imported_bill"
        elif isinstance(event, NoteIssued):
            amounts, period, bill = total_of([event]), event.period, event.bill
            kind = kind_of_note(event)
        elif isinstance(event, NoteImported):
            period = account.bills[event.bill].bill.request.period
            amounts, bill, kind = total_of([event]), event.bill, kind_of_note(event)
        else:
            continue
        balance = total_of([balance, amounts])
        yield Entry(
            **dict(amounts),
            start=period.first,
            end=period.last,
            number=event.number,
            kind=kind,
            date=event.date,
            bill=bill,
            reverses=event.reverses if isinstance(event, NoteReversed) else None,
            imported=isinstance(event, BillImported | NoteImported),
            cancelled=bill is None and account.bills[event.number].cancelled,
            balance=balance.gross,
        )
