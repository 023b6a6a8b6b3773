"""The ledger at one position. It reads the events of a party only when asked about it."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date
from functools import partial

from events.acts import ANY_PARTY
from events.envelope import PublicEnvelope
from events.kinds import PartyRegistered, PublicEvent
from events.refusals import BadInput
from ledger.state.as_of import AsRecorded
from ledger.state.event_cache import EventCache
from ledger.store import index
from ledger.store.log import EventLog
from projections.acts.lineage import Lineage
from projections.acts.register import Register
from projections.caching import cached_property
from projections.prices.book import Book
from projections.prices.law import Law, split_tariff
from projections.prices.vat import VatTable

_PARTIES_SIFTED = 50


class LedgerView:
    """It is a `LawState`, where the methods that derive other states are described."""

    def __init__(
        self,
        cache: EventCache,
        position: int,
        issued_by: date | None = None,
        supposed: Sequence[PublicEvent] | None = None,
    ) -> None:
        """`supposed` are events that are not on record, to be taken as if they came next."""
        self._cache = cache
        self.position, self.issued_by, self.supposed = position, issued_by, supposed
        self._books: dict[str, Book] = {}
        self._laws: dict[tuple[str, ...], Law] = {}
        self._changes: dict[tuple[str, ...], int] = {}
        self._revisions: dict[str, set[int]] = {}
        self._has_other_books = False

    def __reduce__(self) -> tuple[type["LedgerView"], tuple[object, ...]]:
        """Another process gets what names the state, and works the rest out anew."""
        assert not self._has_other_books
        return LedgerView, (self._cache, self.position, self.issued_by, self.supposed)

    def at(
        self, position: int, issued_by: date | None, supposed: Sequence[PublicEvent] | None = None
    ) -> "LedgerView":
        return LedgerView(self._cache, position, issued_by, supposed)

    def as_issued_by(self, day: date | None) -> "LedgerView":
        return self.at(self.position, day, self.supposed)

    def with_books(self, books: Mapping[str, Book]) -> "LedgerView":
        other = self.as_issued_by(self.issued_by)
        other._books, other._has_other_books = self._books | dict(books), True
        return other

    def book(self, party: str) -> Book:
        if party not in self._books:
            book = self._cache.book(party, self.position, self.issued_by)
            if extra := self._supposed_by_party.get(party):
                book = Book(Lineage(book.register.after(extra), self.issued_by))
            if not book.register.namings:
                return book  # Users can type any name, so an unknown party's book is not kept.
            self._books[party] = book
        return self._books[party]

    @cached_property
    def _supposed_by_party(self) -> dict[str, list[PublicEvent]]:
        found: dict[str, list[PublicEvent]] = {}
        for event in self.supposed or ():
            found.setdefault(event.party_id, []).append(event)
        return found

    @cached_property
    def _supposed_under(self) -> dict[str, set[str]]:
        """The parties of the supposed events, by the subjects that those would be filed under."""
        found: dict[str, set[str]] = {}
        for event in self.supposed or ():
            for subject in index.subjects(event):
                found.setdefault(subject, set()).add(event.party_id)
        return found

    def register(self, party: str) -> Register:
        return self.book(party).register

    def has_party(self, party: str) -> bool:
        return bool(self.register(party).namings)

    def events_of(self, party: str) -> Sequence[PublicEnvelope]:
        return self._cache.about(index.party(party), self.position)

    def parties_under(self, subject: str) -> list[str]:
        recorded = {each.data.party_id for each in self._cache.about(subject, self.position)}
        return sorted(recorded.union(self._supposed_under.get(subject, ())))

    @cached_property
    def parties(self) -> list[str]:
        return self.parties_under(index.PARTIES)

    @cached_property
    def suppliers(self) -> dict[str, str]:
        """The parties' names by id. Where they are few, those with no tariff are left out."""
        events = (envelope.data for envelope in self._cache.about(index.PARTIES, self.position))
        named = {e.party.id: e.party.name for e in events if isinstance(e, PartyRegistered)}
        ids = sorted(named, key=lambda party: named[party].casefold())
        few = len(ids) <= _PARTIES_SIFTED
        return {party: named[party] for party in ids if not few or self.book(party).codes}

    @cached_property
    def tax_setters(self) -> list[str]:
        return self.parties_under(index.TAXES)

    @cached_property
    def vat(self) -> VatTable:
        return self._cache.vat([self.book(party) for party in self.tax_setters])

    def law(self, parties: Iterable[str]) -> Law:
        known = tuple(filter(self.has_party, dict.fromkeys(parties)))
        if known not in self._laws:
            groups = known, self._cap_setters(known), self._referred_to(known)
            books, cap_setters, referred = (list(map(self.book, each)) for each in groups)
            self._laws[known] = Law(
                position=self.position,
                issued_by=self.issued_by,
                hypothetical=self.supposed is not None,
                books=dict(zip(known, books, strict=True)),
                vat=self.vat,
                cap_setters=cap_setters,
                referred=referred,
                with_levies=partial(self._law_with_levies, known),
                any_book=self.book,
                memo=self._cache.memo,
                identity=(
                    len(books),
                    self.vat.identity,
                    *(b.identity for b in books + cap_setters + referred),
                ),
            )
        return self._laws[known]

    def _law_with_levies(self, parties: Iterable[str]) -> Law:
        return self.law([*parties, *self._levy_setters])

    def issue_days(self, law: Law) -> list[date]:
        """Return the values of `issued_by` from which more of a law's recorded acts count."""
        parties = {*self._pricing(law.books), *self.tax_setters}
        return sorted({day for p in parties for day in self._cache.issue_days(p, self.position)})

    def parties_behind(self, tariffs: Iterable[str]) -> list[str]:
        parties = [split_tariff(tariff)[0] for tariff in tariffs]
        if any(self.book(party).declares_activity for party in parties):
            parties += self._levy_setters
        shared = (*self.tax_setters, *self._series_publishers)
        return list(dict.fromkeys([*self._pricing(parties), *shared]))

    def parties_reading(self, party: str) -> list[str]:
        in_markets = self.parties if self.book(party).caps_a_market else ()
        referring = self.parties_under(index.referring_to(party))
        return [*referring, *(each for each in in_markets if self.book(each).declares_activity)]

    def last_change(self, tariffs: Iterable[str]) -> int:
        key = tuple(tariffs)
        if key not in self._changes:
            parties = self.parties_behind(key)
            positions = [trail[-1].position for trail in map(self.events_of, parties) if trail]
            positions += [self.position + 1 for e in self.supposed or () if e.party_id in parties]
            self._changes[key] = max(positions, default=0)
        return self._changes[key]

    def before_revisions(self, tariffs: Iterable[str]) -> list[int]:
        found = {p for party in self.parties_behind(tariffs) for p in self._before_revisions(party)}
        return sorted(found, reverse=True)

    def _before_revisions(self, party: str) -> set[int]:
        if party not in self._revisions:
            events = [(e.commit.first - 1, e.data) for e in self.events_of(party)]
            events += [(self.position, e) for e in self.supposed or () if e.party_id == party]
            is_revision = self.register(party).is_revision
            self._revisions[party] = {before for before, event in events if is_revision(event)}
        return self._revisions[party]

    @cached_property
    def _series_publishers(self) -> list[str]:
        return self.parties_under(index.SERIES)

    @cached_property
    def _levy_setters(self) -> list[str]:
        return self.parties_under(index.LEVIES)

    def _pricing(self, parties: Collection[str]) -> list[str]:
        """The parties, and all others whose acts go into their prices."""
        return [*parties, *self._cap_setters(parties), *self._referred_to(parties)]

    def _cap_setters(self, parties: Collection[str]) -> list[str]:
        is_in_market = any(self.book(party).declares_activity for party in parties)
        named = [*parties, ANY_PARTY] if is_in_market else parties
        return sorted({s for party in named for s in self.parties_under(index.caps_on(party))})

    def _referred_to(self, parties: Collection[str]) -> list[str]:
        others = {other for party in parties for other in self.book(party).parties_referred_to}
        return sorted(filter(self.has_party, others.difference(parties)))


def position_for(log: EventLog, as_of: AsRecorded) -> int:
    if as_of.recorded_by:
        return log.position_at(as_of.recorded_by)
    head = log.head()
    if as_of.position is None:
        return head
    refuse_past_head(as_of.position, head)
    if as_of.position and (commit := log.at(as_of.position).commit).last != as_of.position:
        raise BadInput(
            "position_inside_commit",
            position=as_of.position,
            before=commit.first - 1,
            after=commit.last,
        )
    return as_of.position


def refuse_past_head(position: int, head: int) -> None:
    if position > head:
        raise BadInput("position_past_head", position=position, head=head)
