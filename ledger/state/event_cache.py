"""The live projection: the events read so far, by subject, and the books built from them."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Protocol

from events.envelope import Envelope, PublicEnvelope
from ledger.store import index
from projections.acts.lineage import Lineage
from projections.acts.register import Register
from projections.prices.book import Book

_SUBJECTS_KEPT = 2048
_BOOKS_KEPT = 256


@dataclass
class _Trail:
    """One subject's events up to a position. Threads replace the two together."""

    known: tuple[int, list[PublicEnvelope]]


class Source(Protocol):
    def about(self, subject: str, upto: int, after: int = 0) -> Iterable[Envelope]: ...


class Excerpt:
    """Some of the log's events, held in memory where the store is out of reach."""

    def __init__(self, envelopes: Iterable[Envelope]) -> None:
        self._by_subject: dict[str, list[Envelope]] = {}
        public = (envelope for envelope in envelopes if isinstance(envelope, PublicEnvelope))
        for envelope in sorted(public, key=lambda envelope: envelope.position):
            for subject in index.subjects(envelope.data):
                self._by_subject.setdefault(subject, []).append(envelope)

    def about(self, subject: str, upto: int, after: int = 0) -> Sequence[Envelope]:
        return [e for e in self._by_subject.get(subject, ()) if after < e.position <= upto]


class EventCache:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._trail = lru_cache(_SUBJECTS_KEPT)(lambda _subject: _Trail((0, [])))
        self._book = lru_cache(_BOOKS_KEPT)(self._build)

    def about(self, subject: str, position: int) -> Sequence[PublicEnvelope]:
        """It takes no lock, so a read that waits for the store holds up no other."""
        trail = self._trail(subject)
        upto, events = trail.known
        if upto < position:
            found = self._source.about(subject, upto=position, after=upto)
            events = events + [e for e in found if isinstance(e, PublicEnvelope)]
            trail.known = position, events
        return events[: bisect_right(events, position, key=lambda e: e.position)]

    def book(self, party: str, position: int, issued_by: date | None = None) -> Book:
        """Other parties' commits do not change a book, so its key is the party's last event."""
        events = self.about(index.party(party), position)
        return self._book(party, events[-1].position if events else 0, issued_by)

    def _build(self, party: str, position: int, issued_by: date | None) -> Book:
        events = self.about(index.party(party), position)
        return Book(Lineage(Register.of(envelope.data for envelope in events), issued_by))
