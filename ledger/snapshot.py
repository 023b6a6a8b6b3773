"""The ledger at one position. It reads the events of a party only when asked about it."""

from collections.abc import Iterable, Sequence
from datetime import date
from functools import cached_property

from events.envelope import Envelope
from ledger.questions import AsOf
from ledger.replica import Replica
from ledger.store import index
from ledger.store.log import EventLog
from projections.acts.register import Register
from projections.prices.book import Book, Law
from projections.prices.vat import VatTable
from projections.refusals import BadInput


class Snapshot:
    def __init__(self, replica: Replica, position: int, issued_by: date | None = None) -> None:
        self._replica = replica
        self.position = position
        self.issued_by = issued_by
        self._laws: dict[tuple[str, ...], Law] = {}

    @classmethod
    def of(cls, replica: Replica, as_of: AsOf) -> "Snapshot":
        return cls(replica, _position(replica.log, as_of), as_of.issued_by)

    def book(self, party: str) -> Book:
        return self._replica.book(party, self.position, self.issued_by)

    def register(self, party: str) -> Register:
        return self.book(party).register

    def has_party(self, party: str) -> bool:
        return bool(self.register(party).namings)

    def events_of(self, party: str) -> Sequence[Envelope]:
        return self._replica.about(index.party(party), self.position)

    def parties_under(self, subject: str) -> list[str]:
        events = self._replica.about(subject, self.position)
        return sorted({envelope.data.party_id for envelope in events})

    @cached_property
    def parties(self) -> list[str]:
        return self.parties_under(index.PARTIES)

    @cached_property
    def tax_setters(self) -> list[str]:
        return self.parties_under(index.TAXES)

    @cached_property
    def vat(self) -> VatTable:
        return VatTable(self.book(party).lineage for party in self.tax_setters)

    def law(self, parties: Iterable[str]) -> Law:
        known = tuple(filter(self.has_party, dict.fromkeys(parties)))
        if known not in self._laws:
            books = {party: self.book(party) for party in known}
            setters = {s for party in known for s in self.parties_under(index.caps_on(party))}
            caps = [self.book(setter) for setter in sorted(setters)]
            self._laws[known] = Law(self.position, self.issued_by, books, self.vat, caps, self.book)
        return self._laws[known]


def _position(log: EventLog, as_of: AsOf) -> int:
    if as_of.recorded_by:
        return log.position_at(as_of.recorded_by)
    head = log.head()
    if as_of.position is None:
        return head
    refuse_past_head(as_of.position, head)
    if as_of.position and (commit := log.at(as_of.position).commit).last != as_of.position:
        raise BadInput(
            f"Position {as_of.position} is inside a commit, so the ledger never stood there. "
            f"The positions beside it are {commit.first - 1} and {commit.last}."
        )
    return as_of.position


def refuse_past_head(position: int, head: int) -> None:
    if position > head:
        raise BadInput(f"Position {position} is past the head of the ledger, which is {head}.")
