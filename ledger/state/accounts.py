"""The accounts at one position, read through the index and never all held at once."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import count

from events.accounts import AccountEvent, BillImported, BillIssued, Document, NoteIssued
from events.envelope import Envelope, PrivateEnvelope
from events.messages import Message
from events.refusals import BadInput, NoAnswer
from ledger.state.lookalikes import Lookalikes
from ledger.store import index
from ledger.store.log import EventLog
from projections.accounts.account import Account, BillHistory

BILL_PREFIX, NOTE_PREFIX = "B-", "N-"


def numbered(prefix: str, number: int) -> str:
    return f"{prefix}{number:06}"


class AccountRepository:
    def __init__(self, log: EventLog, position: int) -> None:
        self._log, self.position = log, position
        self.supply_points = Lookalikes(log, index.supply_point(""))
        self.numbers = Lookalikes(log, index.bill(""))
        """Those of the bills, and of the imported notes."""

    def account(self, supply_point: str) -> Account:
        return Account.of(supply_point, self._events(index.supply_point(supply_point)))

    def existing(self, supply_point: str) -> Account:
        account = self.account(supply_point)
        if not account.events:
            raise NoAnswer(
                "unknown_supply_point",
                supply_point=supply_point,
                position=self.position,
                hint=_hint(supply_point, self.supply_points),
            )
        return account

    def accounts(self) -> Iterator[Account]:
        """In the order of their ids."""
        for subject in self._log.subjects(index.supply_point("")):
            if events := list(self._events(subject)):
                yield Account.of(events[0].supply_point, events)

    def document(self, number: str) -> Document | None:
        """The bill or the note that has this number."""
        if re.fullmatch(rf"{NOTE_PREFIX}\d{{6,20}}", number, re.ASCII):
            return self._own_note(number)
        first = next(self._events(index.bill(number)), None)
        return first if isinstance(first, Document) else None

    def existing_document(self, number: str) -> Document:
        if (document := self.document(number)) is None:
            raise NoAnswer(
                "unknown_document",
                number=number,
                position=self.position,
                hint=_hint(number, self.numbers),
            )
        return document

    def existing_bill(self, number: str) -> BillHistory:
        document = self.existing_document(number)
        if not isinstance(document, BillIssued | BillImported):
            raise BadInput("note_is_no_bill", number=number, bill=document.bill)
        return self.account(document.supply_point).bills[number]

    def bill_count(self) -> int:
        """Count the bills, issued and imported."""
        if self._log.format() == 1:
            return sum(len(account.bills) for account in self.accounts())
        return self.last_serial(index.BILLS) + self._log.count(index.IMPORTED, self.position)

    def last_serial(self, subject: str) -> int:
        """Return the number of the last of the ledger's own bills or notes, without its prefix."""
        return _serial(self._last(subject, self.position))

    def bill_numbers(self) -> Iterator[str]:
        return self._numbers(index.BILLS, BILL_PREFIX)

    def note_numbers(self) -> Iterator[str]:
        return self._numbers(index.NOTES, NOTE_PREFIX)

    def _numbers(self, subject: str, prefix: str) -> Iterator[str]:
        """Yield those that come next. A commit follows the position read, so none is skipped."""
        for serial in count(self.last_serial(subject) + 1):
            yield numbered(prefix, serial)

    def _own_note(self, number: str) -> Document | None:
        """Notes are numbered in the order of the log, so one is found by halving it."""
        position = bisect_left(
            range(self.position),
            int(number.removeprefix(NOTE_PREFIX)),
            key=lambda upto: _serial(self._last(index.NOTES, upto)),
        )
        note = self._last(index.NOTES, position)
        return note if note and note.number == number else None

    def _last(self, subject: str, upto: int) -> BillIssued | NoteIssued | None:
        last = self._log.last(subject, upto)
        return last.data if last and isinstance(last.data, BillIssued | NoteIssued) else None

    def _events(self, subject: str) -> Iterator[AccountEvent]:
        return _private(self._log.about(subject, self.position))


def _private(envelopes: Iterable[Envelope]) -> Iterator[AccountEvent]:
    return (envelope.data for envelope in envelopes if isinstance(envelope, PrivateEnvelope))


def _serial(document: BillIssued | NoteIssued | None) -> int:
    return int(document.number.partition("-")[2]) if document else 0


def _hint(typed: str, known: Lookalikes) -> Message | None:
    like = known.like(typed) if index.is_possible(typed) else None
    return Message("did_you_mean_id", id=like) if like not in (None, typed) else None
