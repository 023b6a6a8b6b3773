"""VAT rates by commodity and day, from the tax acts of every party."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from itertools import combinations

from events.acts import Commodity, Tax
from events.messages import Message
from events.periods import Period, outside, union
from events.refusals import Conflict
from projections.acts.clashes import Clash
from projections.acts.lineage import Lineage
from projections.caching import cached_property

NO_TAX = Tax.model_construct(kind="tax", party="", number="", start=date.min, rate=Decimal())
"""What a charge outside VAT bears. It is no act, so nothing cites it."""


class _Rates:
    """One commodity's rates, as runs of days on which the same tax acts are in force."""

    def __init__(self, periods: dict[int, Period]) -> None:
        """Take the days of each rate, by its place among those of all commodities."""
        self.gaps = outside(union(periods.values()), Period())
        turning: dict[date, set[int]] = defaultdict(set)
        for place, period in periods.items():
            for edge in period.edges:
                turning[edge].add(place)
        self.edges = sorted(turning)
        self.in_force: list[list[int]] = [[]]
        for edge in self.edges:
            self.in_force.append(sorted(turning[edge].symmetric_difference(self.in_force[-1])))


class VatTable:
    """The VAT rates in force."""

    def __init__(self, lineages: Iterable[Lineage]) -> None:
        self.identity = object()
        """It stands for the table in a key, as a book's does."""
        self._rates = [
            (period, tax)
            for lineage in lineages
            for tax in lineage.of_kind(Tax)
            for period in lineage.standing(tax).in_force
        ]
        self._by_commodity: dict[Commodity, _Rates] = {}

    def _of(self, commodity: Commodity) -> _Rates:
        if commodity not in self._by_commodity:
            own = {
                n: days for n, (days, tax) in enumerate(self._rates) if tax.commodity == commodity
            }
            self._by_commodity[commodity] = _Rates(own)
        return self._by_commodity[commodity]

    def on(self, commodity: Commodity, day: date) -> Tax | None:
        """Return the tax act in force on the day, if any. Two of them are a conflict."""
        rates = self._of(commodity)
        places = rates.in_force[bisect_right(rates.edges, day)]
        if len(places) > 1:
            clash = _clash([self._rates[place][1] for place in places])
            raise Conflict("vat_acts_contradict", day=day, clash=clash.message)
        return self._rates[places[0]][1] if places else None

    @property
    def rates(self) -> list[Decimal]:
        """Each rate that any commodity has borne, from the lowest up."""
        return sorted({tax.rate for _, tax in self._rates})

    def gaps(self, commodity: Commodity) -> tuple[Period, ...]:
        """The days that have no rate for the commodity."""
        return self._of(commodity).gaps

    def edges(self, commodities: Iterable[Commodity]) -> set[date]:
        """The days on which a rate for one of `commodities` starts or stops."""
        return {day for each in commodities for day in self._of(each).edges}

    def edges_within(self, commodity: Commodity, period: Period) -> list[date]:
        """The same for one commodity, after the first day of `period` and up to its last."""
        edges = self._of(commodity).edges
        return edges[bisect_right(edges, period.first) : bisect_right(edges, period.last)]

    def clashes(self) -> list[tuple[Clash, Period]]:
        """Each two rates that overlap, with the days that they share."""
        return self._clashes

    @cached_property
    def _clashes(self) -> list[tuple[Clash, Period]]:
        tables = map(self._of, {tax.commodity for _, tax in self._rates})
        pairs = {pair for each in tables for run in each.in_force for pair in combinations(run, 2)}
        rates = ((self._rates[a], self._rates[b]) for a, b in sorted(pairs))
        return [
            (_clash([tax, other]), shared)
            for (days, tax), (other_days, other) in rates
            if (shared := days & other_days)
        ]


def _clash(taxes: list[Tax]) -> Clash:
    acts = sorted((tax.party, tax.number) for tax in taxes)
    names = (Message("act_of_party", number=number, party=party) for party, number in acts)
    message = Message("vat_rates_overlap", acts=names, commodity=taxes[0].commodity)
    return Clash(frozenset(acts), message)
