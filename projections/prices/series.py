"""One series, such as a market's spot prices, as the acts in force give it day by day."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import combinations

from events.acts import Series
from events.messages import Message
from events.periods import Period, union
from events.refusals import Conflict, NoAnswer
from projections.acts.clashes import Clash
from projections.acts.lineage import Lineage
from projections.caching import cached_property


@dataclass(frozen=True)
class SeriesDay:
    """One day of a series."""

    act: Series
    figures: tuple[Decimal, ...]


class SeriesTable:
    """The acts that give one series' figures, by day."""

    def __init__(self, lineage: Lineage, party: str, name: str) -> None:
        self.name = f"{party}/{name}"
        self._by_day: dict[date, list[Series]] = defaultdict(list)
        for act in lineage.of_kind(Series):
            if act.name == name and not (standing := lineage.standing(act)).annulment:
                for day in filter(standing.covers, act.values):
                    self._by_day[day].append(act)

    @cached_property
    def days(self) -> tuple[Period, ...]:
        return _runs(list(self._by_day))

    def during(self, period: Period, *units: str) -> dict[date, SeriesDay]:
        """Every day of `period`, in one of `units`, or a refusal."""
        if missing := _runs([day for day in period if day not in self._by_day]):
            raise NoAnswer("series_not_on_record", series=self.name, days=missing[:5])
        found = {}
        for day in period:
            for clash in self._clashes_on(day):
                raise Conflict("series_acts_contradict", day=day, clash=clash.message)
            act = self._by_day[day][0]
            if act.unit not in units:
                raise Conflict(
                    "series_in_other_unit",
                    act=act.number,
                    series=self.name,
                    unit=act.unit,
                    needed=str(units[0]),
                )
            found[day] = SeriesDay(act, figures_on(act, day))
        return found

    def clashes(self) -> Iterator[tuple[Clash, Period]]:
        return ((c, Period(day, day)) for day in self._by_day for c in self._clashes_on(day))

    def _clashes_on(self, day: date) -> Iterator[Clash]:
        if len(acts := self._by_day[day]) == 1:
            return
        given = [(act, (act.unit, figures_on(act, day))) for act in acts]
        if len({figures for _, figures in given}) == 1:
            return
        for (a, of_a), (b, of_b) in combinations(given, 2):
            if of_a != of_b:
                yield Clash(
                    frozenset({(a.party, a.number), (b.party, b.number)}),
                    Message(
                        "series_figures_differ", act=a.number, other_act=b.number, series=self.name
                    ),
                )


def figures_on(act: Series, day: date) -> tuple[Decimal, ...]:
    return tuple(map(Decimal, act.values[day]))


def _runs(days: list[date]) -> tuple[Period, ...]:
    return union(Period(day, day) for day in days)
