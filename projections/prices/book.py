"""One party's tariffs and series."""

from collections.abc import Iterator
from datetime import date

from events.acts import MARKETS, Act, Series, activities_in, is_qualified, parties_referred_to
from events.periods import Period
from projections.acts.additions import Additions, additions
from projections.acts.clashes import Clash
from projections.acts.families import Families
from projections.acts.lineage import Lineage
from projections.caching import cached_property
from projections.prices.attributes import Vocabulary
from projections.prices.series import SeriesTable
from projections.prices.timeline import Timeline


class Book:
    """One party's tariffs and series, with a timeline for each tariff.

    Its names come from all of the party's acts; `issued_by` limits only their effect. All values
    of `issued_by` that select the same acts share one book, so it does not know which was asked.
    """

    def __init__(self, lineage: Lineage) -> None:
        self.lineage = lineage
        self.register = lineage.register
        self.identity = object()
        """It stands for the book in a key, which must not keep the book itself in memory."""
        self._timelines: dict[str, Timeline] = {}
        self._series: dict[str, SeriesTable] = {}

    @cached_property
    def _named(self) -> set[str]:
        register = self.register
        return set().union(*(register.index(act).codes for act in register.priced_acts()))

    @cached_property
    def _families(self) -> Families:
        return Families(self.lineage)

    @cached_property
    def codes(self) -> list[str]:
        """The party's tariffs, with DMP4 before DMP10."""
        own = (code for code in self._named if not is_qualified(code))
        return sorted(own, key=lambda code: (code.rstrip("0123456789"), len(code), code))

    @cached_property
    def capped(self) -> list[str]:
        """The tariffs, of any party, and the markets that this party's caps name."""
        return sorted(filter(is_qualified, self._named))

    @property
    def caps_a_market(self) -> bool:
        return not self._named.isdisjoint(MARKETS)

    @cached_property
    def declares_activity(self) -> bool:
        """Whether laws that name no party can reach, or could once reach, any of its tariffs."""
        return any(map(activities_in, self._all_wordings))

    @cached_property
    def parties_referred_to(self) -> frozenset[str]:
        """Those whose prices its tariffs' caps are, or once were, worked out from."""
        return frozenset().union(*map(parties_referred_to, self._all_wordings))

    @property
    def _all_wordings(self) -> Iterator[Act]:
        return (each.act for record in self.register.records.values() for each in record.wordings)

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return Vocabulary(self.register.priced_acts())

    @cached_property
    def vocabulary_of_caps(self) -> Vocabulary:
        register = self.register
        return Vocabulary(a for a in register.priced_acts() if register.root(a).kind == "cap")

    def has_tariff(self, code: str) -> bool:
        return code in self._named and not is_qualified(code)

    def caps(self, tariff: str) -> bool:
        """Whether one of this party's caps names the tariff, given as `party/code`, or market."""
        return tariff in self._named and is_qualified(tariff)

    def timeline(self, code: str) -> Timeline:
        if code not in self._timelines:
            self._timelines[code] = Timeline(self._families, code)
        return self._timelines[code]

    def first_difference(self, earlier: "Book", added: Additions | None, code: str) -> date:
        """Return a day before which a tariff's spans are those of the book that lacks `added`."""
        if added is None or code not in earlier._named:
            return date.min
        kept = sum(base.number not in added.numbers for base in self.timeline(code).bases)
        return added.first_day if kept == len(earlier.timeline(code).bases) else date.min

    def inherit(self, earlier: "Book") -> None:
        """Take over those of an earlier book's spans that the acts added since cannot change."""
        if added := additions(earlier.lineage, self.lineage):
            for code, timeline in list(earlier._timelines.items()):
                self.timeline(code).inherit(timeline, self.first_difference(earlier, added, code))

    def series(self) -> list[SeriesTable]:
        names = sorted({act.name for act in self.lineage.of_kind(Series)})
        return [self.series_table(self.register.party.id, name) for name in names]

    def series_table(self, party: str, name: str) -> SeriesTable:
        """Return a series of this book's `party`, who need not be on record."""
        if name not in self._series:
            self._series[name] = SeriesTable(self.lineage, party, name)
        return self._series[name]

    def clashes(self) -> Iterator[tuple[Clash, Period]]:
        for code in (*self.codes, *self.capped):
            for span in self.timeline(code).spans:
                for clash in span.clashes:
                    yield clash, span.period
        for table in self.series():
            yield from table.clashes()
