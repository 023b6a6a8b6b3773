"""The live projection: the events read so far, by subject, and the books built from them."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Protocol

from events.envelope import Envelope, PublicEnvelope
from ledger.store import index
from ledger.store.history import Reader
from projections.acts.lineage import Lineage
from projections.acts.register import Register
from projections.caching import Memo
from projections.prices.book import Book
from projections.prices.vat import VatTable

_SUBJECTS_KEPT = 2048
_BOOKS_KEPT = 256
_PRICES_KEPT = 25_000
_CAPS = index.caps_on("")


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
        self._event_at = (
            lru_cache(_SUBJECTS_KEPT)(source.at) if isinstance(source, Reader) else None
        )
        self._register = lru_cache(_BOOKS_KEPT)(self._fold)
        self._issue_days = lru_cache(_BOOKS_KEPT)(self._gather_issue_days)
        self._book = lru_cache(_BOOKS_KEPT)(self._build)
        self.memo = Memo(_PRICES_KEPT)
        """What the rules have worked out from the books. A weight is about one price's worth."""

    def __reduce__(self) -> tuple[type["EventCache"], tuple[Source]]:
        """Another process gets the source, and reads from it anew."""
        return EventCache, (self._source,)

    def about(self, subject: str, position: int) -> Sequence[PublicEnvelope]:
        """It takes no lock, so a read that waits for the store holds up no other."""
        trail = self._trail(subject)
        upto, events = trail.known
        if upto < position:
            found = self._read(subject, after=upto, upto=position)
            events = events + [e for e in found if isinstance(e, PublicEnvelope)]
            trail.known = position, events
        return events[: bisect_right(events, position, key=lambda e: e.position)]

    def _read(self, subject: str, after: int, upto: int) -> Iterable[Envelope]:
        """Read a subject's events. A cap is filed under each party that it names, but read once."""
        if self._event_at and isinstance(self._source, Reader) and subject.startswith(_CAPS):
            rows = self._source.filed([subject], upto, after)
            return map(self._event_at, sorted(position for _, position, _ in rows))
        return self._source.about(subject, upto=upto, after=after)

    def book(self, party: str, position: int, issued_by: date | None = None) -> Book:
        """Return a party's book, which all questions that count the same acts of it share.

        Its key is the party's last event, and the last of its days of issue up to `issued_by`.
        """
        last = self._last_event(party, position)
        if issued_by and issued_by < (days := self._issue_days(party, last))[-1]:
            return self._book(party, last, days[bisect_right(days, issued_by) - 1])
        return self._book(party, last, None)

    def issue_days(self, party: str, position: int) -> Sequence[date]:
        """Return the values of `issued_by` from which more of a party's acts count, in order."""
        return self._issue_days(party, self._last_event(party, position))

    def vat(self, books: Sequence[Book]) -> VatTable:
        """Return the rates in the books of the parties that set taxes."""
        key = "vat", *(book.identity for book in books)
        known: VatTable | None = self.memo.get(key)
        weight = 1 + sum(len(book.lineage.acts) for book in books)
        return known or self.memo.put(key, VatTable(book.lineage for book in books), weight)

    def _last_event(self, party: str, position: int) -> int:
        events = self.about(index.party(party), position)
        return events[-1].position if events else 0

    def _fold(self, party: str, position: int) -> Register:
        events = self.about(index.party(party), position)
        return Register.of(envelope.data for envelope in events)

    def _gather_issue_days(self, party: str, position: int) -> list[date]:
        register = self._register(party, position)
        return sorted({date.min, *map(register.counts_from, register.acts())})

    def _build(self, party: str, position: int, issued_by: date | None) -> Book:
        return Book(Lineage(self._register(party, position), issued_by))
