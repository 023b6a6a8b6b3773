"""All that one question is answered from: its parties' books, the caps on them, and VAT."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from events.acts import Amendment, PricingAct, market
from events.messages import Message
from events.periods import Period
from projections.caching import Memo, cached_property
from projections.prices.attributes import Vocabulary
from projections.prices.book import Book
from projections.prices.departure import AS_IT_STANDS, Departure
from projections.prices.references import with_references
from projections.prices.series import SeriesTable
from projections.prices.span import Span, touching
from projections.prices.timeline import Timeline
from projections.prices.vat import VatTable


@dataclass(frozen=True)
class Law:
    """What the ledger knew at one position about the parties of one question."""

    position: int
    issued_by: date | None
    hypothetical: bool
    books: Mapping[str, Book]
    vat: VatTable
    cap_setters: Sequence[Book]
    """The books of the parties that have capped a tariff in `books`."""
    referred: Sequence[Book]
    """The books of the other parties whose prices those caps may be worked out from."""
    with_levies: Callable[[], "Law"]
    """The same law, with the books of the parties that set levies too."""
    any_book: Callable[[str], Book]
    """Any party's book at the same position. A series is large, so it is read only on demand."""
    memo: Memo
    """What has been worked out from any law of this ledger. Each key names its books."""
    identity: Hashable
    """It is equal for laws that have the same books, caps and VAT, and so give the same figures."""
    departure: Departure = AS_IT_STANDS

    def departing(self, departure: Departure) -> "Law":
        """Return the same law, applied in another way."""
        if departure == self.departure:
            return self
        return replace(self, departure=departure, identity=(self.identity, departure))

    def for_bills(self, whole: bool) -> "Law":
        """Return the law that a bill for its tariffs is computed from."""
        return self.with_levies().departing(self.departure) if whole else self

    @property
    def cautions(self) -> tuple[Message, ...]:
        """The warnings that every answer from this law carries."""
        return (Message("hypothetical"),) if self.hypothetical else ()

    def book_of(self, tariff: str) -> Book:
        return self.books[split_tariff(tariff)[0]]

    def book_behind(self, act: PricingAct) -> Book:
        """Return the book of an act that prices or caps one of the tariffs, or is referred to."""
        others = (
            b for b in (*self.cap_setters, *self.referred) if b.register.party.id == act.party
        )
        return self.books.get(act.party) or next(others)

    def has_tariff(self, tariff: str) -> bool:
        party, code = split_tariff(tariff)
        return party in self.books and self.books[party].has_tariff(code)

    def timeline(self, tariff: str) -> Timeline:
        return self.book_of(tariff).timeline(split_tariff(tariff)[1])

    def caps_on(self, tariff: str) -> list[Timeline]:
        """Return the timelines of the caps that name the tariff, or address its market."""
        if not self.cap_setters:
            return []
        own = self.timeline(tariff)
        markets = [market(c, own.activity) for c in sorted(own.commodities)] if own.activity else []
        names = tariff, *markets
        return [book.timeline(n) for n in names for book in self.cap_setters if book.caps(n)]

    def spans(self, tariff: str, period: Period | None = None) -> list[Span]:
        period, frozen = period or Period(), self.departure.for_tariff(tariff).frozen
        if not frozen or period.last <= frozen[1]:
            return self._spans(tariff, period)
        *earlier, last = self._spans(tariff, Period(last=frozen[1]))
        spans = [*earlier, replace(last, period=Period(last.period.first))]
        return [span.on(period) for span in touching(spans, period)]

    def _spans(self, tariff: str, period: Period) -> list[Span]:
        spans = self.timeline(tariff).during(period, self.caps_on(tariff))
        party, code = split_tariff(tariff)
        return [with_references(s, party, code, self.any_book) if s.caps else s for s in spans]

    def whole_spans(self, tariff: str, period: Period) -> list[Span]:
        """The spans that have a day in `period`, uncut. They are the same objects each time."""
        if not (self.cap_setters or self.departure.frozen):
            return touching(self.timeline(tariff).spans, period)
        if (spans := self.memo.get(key := (self.identity, "spans", tariff))) is None:
            spans = self.spans(tariff)
            self.memo.put(key, spans, weight=len(spans))
        return touching(spans, period)

    def vat_edges(self, tariff: str) -> set[date]:
        """The days on which a VAT rate that the tariff may bear starts or stops."""
        timelines = (self.timeline(tariff), *self.caps_on(tariff))
        return self.vat.edges({each for timeline in timelines for each in timeline.commodities})

    def series(self, name: str) -> SeriesTable:
        party, own_name = split_tariff(name)
        return self.any_book(party).series_table(party, own_name)

    def tariffs(self) -> list[str]:
        return [f"{party}/{code}" for party, book in self.books.items() for code in book.codes]

    def priced_acts(self) -> Iterator[PricingAct | Amendment]:
        for book in (*self.books.values(), *self.referred):
            yield from book.register.priced_acts()
        for book in self.cap_setters:
            acts = book.register.priced_acts()
            yield from (act for act in acts if book.register.root(act).kind == "cap")

    def check(self, settings: Iterable[tuple[str, str]]) -> None:
        """Refuse the attributes that no act uses, and the values that an attribute cannot have."""
        if settings := list(settings):
            self.vocabulary.check(settings)

    @cached_property
    def vocabulary(self) -> Vocabulary:
        own = (book.vocabulary for book in (*self.books.values(), *self.referred))
        return Vocabulary.merged([*own, *(book.vocabulary_of_caps for book in self.cap_setters)])


def split_tariff(tariff: str) -> tuple[str, str]:
    party, _, code = tariff.partition("/")
    return party, code
