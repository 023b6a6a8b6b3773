"""A supply point's bills and notes, and their balance."""

from collections.abc import Iterator

from events.accounts import Document
from events.bills import Amounts
from events.fields import Number
from events.messages import Message
from events.notices import Notice, Warned
from projections.accounts.account import Account
from projections.answers.document import DocumentHeading, heading_of
from projections.bills.sums import total_of


class Entry(DocumentHeading):
    """A document on a statement, with the balance after it."""

    balance: Number
    """The gross of this document and of all before it."""


class Statement(Warned):
    supply_point: str
    position: int
    documents: tuple[Entry, ...]
    balance: Amounts
    """All that was charged. Payments are not on record."""
    notices: tuple[Notice, ...]


def statement(account: Account, position: int, warnings: tuple[Message, ...]) -> Statement:
    documents = tuple(_entries(account))
    return Statement(
        supply_point=account.supply_point,
        position=position,
        documents=documents,
        balance=total_of(documents),
        notices=warnings,
    )


def _entries(account: Account) -> Iterator[Entry]:
    balance = total_of([])
    for event in (event for event in account.events if isinstance(event, Document)):
        heading = heading_of(event, account.bill_of(event))
        balance = total_of([balance, heading])
        yield Entry(**dict(heading), balance=balance.gross)
