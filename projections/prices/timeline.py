"""A tariff's whole life, as runs of days on which the same acts say the same thing."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from events.acts import Amendment, Commodity, Schedule
from events.periods import Period
from events.units import Measure
from projections.acts.clashes import Clash
from projections.acts.lineage import Lineage
from projections.prices.layer import Layer, layer_of
from projections.prices.wording import Wording, wording_on


@dataclass(frozen=True)
class Span:
    period: Period
    listed: Layer | None
    """What the supplier's price lists say."""
    approved: Layer | None
    """What the regulator's decisions say."""
    lapsed: tuple[str, ...] = ()
    """The price lists that were last in force, where none is now."""

    @property
    def billed(self) -> Layer | None:
        return self.listed or self.approved

    @property
    def layers(self) -> list[Layer]:
        return [layer for layer in (self.listed, self.approved) if layer]

    @property
    def clashes(self) -> list[Clash]:
        return [clash for layer in self.layers for clash in layer.clashes]


class Timeline:
    def __init__(self, lineage: Lineage, code: str) -> None:
        self.lineage = lineage
        self.code = code
        self.tariff = f"{lineage.register.party.id}/{code}"

    @cached_property
    def bases(self) -> list[Schedule]:
        """The decisions and price lists that may concern the tariff, in order of issue."""
        return [base for base in self.lineage.of_kind(Schedule) if self._concerns(base)]

    @cached_property
    def spans(self) -> list[Span]:
        """Every day lies in exactly one."""
        spans: list[Span] = []
        lapsed: tuple[str, ...] = ()
        for period in Period().split(self._edges()):
            wordings = list(self._wordings(period.first))
            listed = layer_of([w for w in wordings if w.base.kind == "price_list"])
            approved = layer_of([w for w in wordings if w.base.kind == "decision"])
            if listed:
                lapsed = tuple(base.number for base in listed.bases)
            span = Span(period, listed, approved, () if listed else lapsed)
            if spans and (spans[-1].listed, spans[-1].approved) == (listed, approved):
                span = replace(span, period=Period(spans.pop().period.first, period.last))
            spans.append(span)
        return spans

    def during(self, period: Period) -> list[Span]:
        return [replace(s, period=shared) for s in self.spans if (shared := s.period & period)]

    @cached_property
    def commodities(self) -> frozenset[Commodity]:
        return frozenset(base.commodity_of(self.code) for base in self.bases)

    def measures_until(self, day: date) -> frozenset[Measure]:
        """All that the tariff has charged for, on any day up to `day`."""
        layers = (layer for s in self.spans if s.period.first <= day for layer in s.layers)
        return frozenset(term.price.unit.measure for layer in layers for term in layer.terms)

    def _concerns(self, base: Schedule) -> bool:
        return not base.codes or any(self.code in act.codes for act in self._family(base))

    def _family(self, base: Schedule) -> list[Schedule | Amendment]:
        return [base, *self.lineage.aimed_at(base.number, Amendment)]

    def _edges(self) -> Iterator[date]:
        for act in (act for base in self.bases for act in self._family(base)):
            for period in self.lineage.standing(act).days:
                yield from period.edges
            for price in act.prices:
                if price.tariff == self.code:
                    yield from price.period.edges

    def _wordings(self, day: date) -> Iterator[Wording]:
        for base in self.bases:
            standing = self.lineage.standing(base)
            if not standing.annulment and standing.covers(day):
                wording = wording_on(day, self.code, base, self.lineage)
                if wording.covers_tariff:
                    yield wording
