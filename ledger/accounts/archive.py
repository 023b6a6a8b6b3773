"""The accounts at one position, read through the index and never all held at once."""

from collections.abc import Iterable, Iterator
from itertools import count

from events.accounts import AccountEvent, BillImported, BillIssued, NoteIssued
from events.envelope import Envelope, PrivateEnvelope
from ledger.store import index
from ledger.store.log import EventLog
from projections.accounts.account import Account
from projections.refusals import NoAnswer

BILL_PREFIX, NOTE_PREFIX = "B-", "N-"


def numbered(prefix: str, number: int) -> str:
    return f"{prefix}{number:06}"


class Archive:
    def __init__(self, log: EventLog, position: int) -> None:
        self._log, self.position = log, position

    def account(self, supply_point: str) -> Account:
        return Account.of(supply_point, self._events(index.supply_point(supply_point)))

    def existing(self, supply_point: str) -> Account:
        account = self.account(supply_point)
        if not account.events:
            raise NoAnswer(
                f"No bill for {supply_point!r} is on record at position {self.position}."
            )
        return account

    def accounts(self) -> Iterator[Account]:
        """In the order of their ids."""
        for subject in self._log.subjects(index.supply_point("")):
            if events := list(self._events(subject)):
                yield Account.of(events[0].supply_point, events)

    def bill(self, number: str) -> BillIssued | BillImported | None:
        events = self._events(index.bill(number))
        return next((e for e in events if isinstance(e, BillIssued | BillImported)), None)

    def holder_of(self, number: str) -> Account:
        if (bill := self.bill(number)) is None:
            raise NoAnswer(f"No bill {number!r} is on record at position {self.position}.")
        return self.account(bill.supply_point)

    def notes(self, after: int = 0) -> Iterator[NoteIssued]:
        events = _private(self._log.about(index.NOTES, self.position, after))
        return (event for event in events if isinstance(event, NoteIssued))

    def bill_numbers(self) -> Iterator[str]:
        return self._numbers(index.BILLS, BILL_PREFIX)

    def note_numbers(self) -> Iterator[str]:
        return self._numbers(index.NOTES, NOTE_PREFIX)

    def _numbers(self, subject: str, prefix: str) -> Iterator[str]:
        """Those that come next. A commit follows the position that it read, so none is skipped."""
        last = self._log.last(subject, self.position)
        used = last.data.number if last and isinstance(last.data, BillIssued | NoteIssued) else "0"
        return (numbered(prefix, n) for n in count(int(used.removeprefix(prefix)) + 1))

    def _events(self, subject: str) -> Iterator[AccountEvent]:
        return _private(self._log.about(subject, self.position))


def _private(envelopes: Iterable[Envelope]) -> Iterator[AccountEvent]:
    return (envelope.data for envelope in envelopes if isinstance(envelope, PrivateEnvelope))
