"""One party's tariffs and series, and all that one question is answered from."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from events.acts import Amendment, Schedule, Series, is_qualified
from events.periods import Period
from projections.acts.clashes import Clash
from projections.acts.lineage import Lineage
from projections.prices.attributes import Vocabulary
from projections.prices.series import SeriesTable
from projections.prices.timeline import Span, Timeline
from projections.prices.vat import VatTable


class Book:
    """The names in a book come from all of its acts; `issued_by` limits only their effect."""

    def __init__(self, lineage: Lineage) -> None:
        self.lineage = lineage
        self.register = lineage.register
        self._timelines: dict[str, Timeline] = {}

    @cached_property
    def _named(self) -> set[str]:
        return {code for act in self.register.priced_acts() for code in act.codes}

    @cached_property
    def codes(self) -> list[str]:
        """The party's tariffs, with DMP4 before DMP10."""
        own = (code for code in self._named if not is_qualified(code))
        return sorted(own, key=lambda code: (code.rstrip("0123456789"), len(code), code))

    @cached_property
    def capped(self) -> list[str]:
        """The tariffs, of any party, that this party's caps name."""
        return sorted(filter(is_qualified, self._named))

    def has_tariff(self, code: str) -> bool:
        return code in self._named and not is_qualified(code)

    def timeline(self, code: str) -> Timeline:
        if code not in self._timelines:
            self._timelines[code] = Timeline(self.lineage, code)
        return self._timelines[code]

    def series(self) -> list[SeriesTable]:
        names = sorted({(act.party, act.name) for act in self.lineage.of_kind(Series)})
        return [SeriesTable(self.lineage, *name) for name in names]

    def clashes(self) -> Iterator[tuple[Clash, Period]]:
        for code in (*self.codes, *self.capped):
            for span in self.timeline(code).spans:
                for clash in span.clashes:
                    yield clash, span.period
        for table in self.series():
            yield from table.clashes()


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
    any_book: Callable[[str], Book]
    """Any party's book at the same position. A series is large, so it is read only on demand."""

    @property
    def cautions(self) -> tuple[str, ...]:
        supposed = "This answer is hypothetical: it takes acts as recorded that are not."
        return (supposed,) if self.hypothetical else ()

    def book_of(self, tariff: str) -> Book:
        return self.books[split_tariff(tariff)[0]]

    def has_tariff(self, tariff: str) -> bool:
        party, code = split_tariff(tariff)
        return party in self.books and self.books[party].has_tariff(code)

    def timeline(self, tariff: str) -> Timeline:
        return self.book_of(tariff).timeline(split_tariff(tariff)[1])

    def caps_on(self, tariff: str) -> list[Timeline]:
        return [book.timeline(tariff) for book in self.cap_setters if tariff in book.capped]

    def spans(self, tariff: str, period: Period | None = None) -> list[Span]:
        return self.timeline(tariff).during(period or Period(), self.caps_on(tariff))

    def vat_edges(self, tariff: str) -> set[date]:
        """The days on which a VAT rate that the tariff may bear starts or stops."""
        timelines = (self.timeline(tariff), *self.caps_on(tariff))
        return self.vat.edges({each for timeline in timelines for each in timeline.commodities})

    def series(self, name: str) -> SeriesTable:
        party, own_name = split_tariff(name)
        return SeriesTable(self.any_book(party).lineage, party, own_name)

    def tariffs(self) -> list[str]:
        return [f"{party}/{code}" for party, book in self.books.items() for code in book.codes]

    def priced_acts(self) -> Iterator[Schedule | Amendment]:
        for book in self.books.values():
            yield from book.register.priced_acts()
        for book in self.cap_setters:
            acts = book.register.priced_acts()
            yield from (act for act in acts if book.register.root(act).kind == "cap")

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return Vocabulary(self.priced_acts())


def split_tariff(tariff: str) -> tuple[str, str]:
    party, _, code = tariff.partition("/")
    return party, code
