"""One party's tariffs and series."""

from collections.abc import Iterator
from functools import cached_property

from events.acts import Series, is_qualified
from events.periods import Period
from projections.acts.clashes import Clash
from projections.acts.lineage import Lineage
from projections.prices.series import SeriesTable
from projections.prices.timeline import Timeline


class Book:
    """One party's tariffs and series, with a timeline for each tariff.

    Its names come from all of the party's acts; `issued_by` limits only their effect.
    """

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
