"""The bills and notes of a supply point or of a customer, and their balance."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from events.accounts import Document
from events.bills import Amounts
from events.fields import Number
from events.messages import Message
from events.notices import Notice, Warned
from events.numbers import cents, exact_sum
from projections.accounts.account import BillHistory
from projections.answers.document import DocumentHeading, heading_of
from projections.bills.sums import total_of


class Entry(DocumentHeading):
    """A document on a statement, with the balance after it."""

    balance: Number
    """The gross of this document and of all before it."""


class Statement(Warned):
    supply_point: str | None
    """Null in a statement of all of a customer's supply points."""
    customer: str | None
    position: int
    documents: tuple[Entry, ...]
    balance: Amounts
    """All that was charged."""
    due: Number
    """The same, less the advances that the documents deduct. Other payments are not on record."""
    notices: tuple[Notice, ...]


def statement(
    documents: Iterable[tuple[Document, BillHistory]],
    position: int,
    warnings: Iterable[Message],
    *,
    supply_point: str | None,
    customer: str | None,
) -> Statement:
    entries = tuple(_entries(documents))
    count = len({entry.customer for entry in entries})
    return Statement(
        supply_point=supply_point,
        customer=customer,
        position=position,
        documents=entries,
        balance=total_of(entries),
        due=cents(exact_sum(entry.due for entry in entries)),
        notices=(*warnings, *([Message("several_customers", count=count)] if count > 1 else [])),
    )


def _entries(documents: Iterable[tuple[Document, BillHistory]]) -> Iterator[Entry]:
    balance = Fraction()
    for document, history in documents:
        heading = heading_of(document, history)
        balance += Fraction(heading.gross)
        yield Entry(**dict(heading), balance=cents(balance))
