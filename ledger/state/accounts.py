"""The accounts at one position, read through the index and never all held at once."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import count

from events.accounts import AccountEvent, BillImported, BillIssued, Document, NoteIssued
from events.envelope import Envelope, PrivateEnvelope
from events.messages import Message
from events.numbering import (
    BILL_PREFIX,
    NOTE_PREFIX,
    NewNumber,
    OwnNumber,
    numbered,
    serial_of,
    stem_of,
)
from events.refusals import BadInput, NoAnswer
from ledger.state.lookalikes import Lookalikes
from ledger.store import index
from ledger.store.log import EventLog
from projections.accounts.account import Account, BillHistory

_SUBJECTS = {BILL_PREFIX: index.BILLS, NOTE_PREFIX: index.NOTES}


class AccountRepository:
    """Finds accounts and documents as they stood at `position`."""

    def __init__(self, log: EventLog, position: int) -> None:
        self._log, self.position = log, position
        self.supply_points = Lookalikes(log, index.supply_point(""))
        self.customers = Lookalikes(log, index.customer(""))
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
        """Return the bill or the note that has this number."""
        if isinstance(first := next(self._events(index.bill(number)), None), Document):
            return first
        own = OwnNumber.read(number)
        is_note = own and own.prefix == NOTE_PREFIX and str(own) == number
        return self._own_note(own) if own and is_note else None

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

    def has_customer(self, customer: str) -> bool:
        subject = index.customer(customer)
        return index.is_possible(subject) and bool(self._log.last_position(subject, self.position))

    def supply_points_of(self, customer: str) -> list[str]:
        points = dict.fromkeys(e.supply_point for e in self._events(index.customer(customer)))
        if not points:
            hint = _hint(customer, self.customers)
            raise NoAnswer("unknown_customer", customer=customer, position=self.position, hint=hint)
        return list(points)

    def events_of(self, supply_points: Iterable[str]) -> list[AccountEvent]:
        """Read several accounts' events, in the order of the log."""
        subjects = map(index.supply_point, supply_points)
        found = (each for subject in subjects for each in self._log.about(subject, self.position))
        return list(_private(sorted(found, key=lambda envelope: envelope.position)))

    def bill_count(self) -> int:
        """Count the bills, issued and imported."""
        if self._log.format() == 1:
            return sum(len(account.bills) for account in self.accounts())
        return self.last_serial(index.BILLS) + self._log.count(index.IMPORTED, self.position)

    def last_serial(self, subject: str) -> int:
        """Count the ledger's own bills, or its notes, of all series."""
        return _serial(self._last(subject, self.position))

    def new_numbers(self, prefix: str, series: str | None) -> Iterator[NewNumber]:
        """Yield those that come next. A commit follows the position read, so none is skipped."""
        stem, last = stem_of(prefix, series), self.last_serial(_SUBJECTS[prefix])
        named = self.named_series(prefix)
        if series and stem not in named and (taken := self.numbers.starting_with(stem)):
            raise BadInput("series_taken", number=taken)
        used = named.get(stem, 0) if series else last - sum(named.values())
        for step in count(1):
            is_told = not series and used == last
            yield NewNumber(numbered(stem, used + step), None if is_told else last + step)

    def named_series(self, prefix: str) -> dict[str, int]:
        """Count the documents of each named series, by what their numbers start with."""
        found = {}
        for subject in self._log.subjects(index.number_series(prefix), are_few=True):
            if last := self._last(subject, self.position):
                found[subject.removeprefix(index.number_series(""))] = serial_of(last.number, None)
        return found

    def _own_note(self, number: OwnNumber) -> Document | None:
        """Find a note whose number tells its serial, by halving the log."""
        position = bisect_left(
            range(self.position),
            number.place,
            key=lambda upto: _serial(self._last(index.NOTES, upto)),
        )
        note = self._last(index.NOTES, position)
        return note if note and note.number == str(number) else None

    def _last(self, subject: str, upto: int) -> BillIssued | NoteIssued | None:
        last = self._log.last(subject, upto)
        return last.data if last and isinstance(last.data, BillIssued | NoteIssued) else None

    def _events(self, subject: str) -> Iterator[AccountEvent]:
        return _private(self._log.about(subject, self.position))


def _private(envelopes: Iterable[Envelope]) -> Iterator[AccountEvent]:
    return (envelope.data for envelope in envelopes if isinstance(envelope, PrivateEnvelope))


def _serial(document: BillIssued | NoteIssued | None) -> int:
    return serial_of(document.number, document.serial) if document else 0


def _hint(typed: str, known: Lookalikes) -> Message | None:
    like = known.like(typed) if index.is_possible(typed) else None
    return Message("did_you_mean_id", id=like) if like not in (None, typed) else None
