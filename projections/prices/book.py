"""One party's tariffs, and the set of parties that a question is answered from."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from events.periods import Period
from projections.acts.clashes import Clash
from projections.acts.lineage import Lineage
from projections.prices.timeline import Timeline
from projections.prices.vat import VatTable

Vocabulary = Mapping[str, frozenset[str]]


class Book:
    """The names in a book come from all of its acts; `issued_by` limits only their effect."""

    def __init__(self, lineage: Lineage) -> None:
        self.lineage = lineage
        self.register = lineage.register
        self._timelines: dict[str, Timeline] = {}

    @cached_property
    def codes(self) -> list[str]:
        """The party's tariffs, with DMP4 before DMP10."""
        codes = {code for act in self.register.priced_acts() for code in act.codes}
        return sorted(codes, key=lambda code: (code.rstrip("0123456789"), len(code), code))

    @cached_property
    def vocabulary(self) -> Vocabulary:
        """The attributes and values that the party's acts use, in prices or defaults."""
        values = defaultdict(set)
        for act in self.register.priced_acts():
            for attributes in (act.defaults, *(price.when for price in act.prices)):
                for name, value in attributes.items():
                    values[name].add(value)
        return {name: frozenset(known) for name, known in values.items()}

    def timeline(self, code: str) -> Timeline:
        if code not in self._timelines:
            self._timelines[code] = Timeline(self.lineage, code)
        return self._timelines[code]

    def clashes(self) -> Iterator[tuple[Clash, Period]]:
        for code in self.codes:
            for span in self.timeline(code).spans:
                for clash in span.clashes:
                    yield clash, span.period


@dataclass(frozen=True)
class Law:
    """What the ledger knew at one position about the parties of one question."""

    position: int
    issued_by: date | None
    books: Mapping[str, Book]
    vat: VatTable

    def book_of(self, tariff: str) -> Book:
        return self.books[split_tariff(tariff)[0]]

    def timeline(self, tariff: str) -> Timeline:
        return self.book_of(tariff).timeline(split_tariff(tariff)[1])

    def tariffs(self) -> list[str]:
        return [f"{party}/{code}" for party, book in self.books.items() for code in book.codes]


def split_tariff(tariff: str) -> tuple[str, str]:
    party, _, code = tariff.partition("/")
    return party, code
