"""Each decision, price list or cap with its amendments, and the tariffs that they concern."""

from bisect import bisect_right
from collections import defaultdict
from datetime import date
from typing import NamedTuple

from events.acts import Amendment, PricingAct, is_qualified
from projections.acts.lineage import Lineage
from projections.acts.provisions import ProvisionIndex
from projections.caching import cached_property


class AmendmentsInForce(NamedTuple):
    """The numbers of an act's amendments on one day, in order of issue."""

    applied: list[str]
    """They include those that were annulled with no revival of what they had replaced."""
    valid: tuple[str, ...]
    acts: tuple[str, ...]
    """The valid ones, after the act itself."""


class ActFamily:
    """One decision, price list or cap, and its amendments. All of its tariffs share it."""

    def __init__(self, lineage: Lineage, base: PricingAct, place: int) -> None:
        """`place` is its rank among the party's acts, in order of issue."""
        self.lineage, self.base, self.place = lineage, base, place
        self.standing = lineage.standing(base)
        self.index = lineage.register.index(base)
        amendments = lineage.aimed_at(base.number, Amendment)
        self.amendments = [lineage.register.index(amendment) for amendment in amendments]
        self._in_force: dict[int, AmendmentsInForce] = {}

    @cached_property
    def edges(self) -> list[date]:
        """The days on which the act or one of its amendments starts or stops, in order."""
        standings = (self.lineage.standing(each.act) for each in (self.index, *self.amendments))
        return sorted({edge for each in standings for days in each.days for edge in days.edges})

    @cached_property
    def price_edges(self) -> dict[str, list[date]]:
        """The same for the prices that have days of their own, by tariff."""
        found: dict[str, set[date]] = defaultdict(set)
        for each in (self.index, *self.amendments):
            for code, edges in each.edges.items():
                found[code] |= edges
        return {code: sorted(edges) for code, edges in found.items()}

    def amendments_on(self, day: date) -> AmendmentsInForce:
        if (run := bisect_right(self.edges, day)) not in self._in_force:
            applied = [number for first, last, number in self._runs if first <= day <= last]
            valid = tuple([number for number in applied if number not in self._annulled])
            self._in_force[run] = AmendmentsInForce(applied, valid, (self.base.number, *valid))
        return self._in_force[run]

    def was_above(self, price_list: PricingAct) -> bool:
        """Whether a price list names this decision, or shares a day with it."""
        is_named = self.base.number in price_list.under
        if self.base.start is None:
            return is_named and bool(self.standing.annulment)
        first, last = price_list.start or date.min, price_list.end or date.max
        return is_named or any(d.first <= last and first <= d.last for d in self.standing.days)

    def amendments_affecting(self, code: str) -> list[ProvisionIndex]:
        """Return those that can change the tariff's wording, in no particular order."""
        return [*self._by_tariff.get(None, ()), *self._by_tariff.get(code, ())]

    @cached_property
    def _runs(self) -> list[tuple[date, date, str]]:
        return [
            (days.first, days.last, each.act.number)
            for each in self.amendments
            if self.lineage.displaces(each.act)
            for days in self.lineage.standing(each.act).days
        ]

    @cached_property
    def _annulled(self) -> set[str]:
        return {each.act.number for each in self.amendments if self.lineage.annulment_of(each.act)}

    @cached_property
    def _by_tariff(self) -> dict[str | None, list[ProvisionIndex]]:
        by_tariff = defaultdict(list)
        for amendment in self.amendments:
            for code in [None] if amendment.affected is None else amendment.affected:
                by_tariff[code].append(amendment)
        return by_tariff


class Families:
    """Finds a party's acts by the tariff that they concern."""

    def __init__(self, lineage: Lineage) -> None:
        self.lineage = lineage
        self._by_tariff: dict[str | None, list[ActFamily]] = defaultdict(list)
        self._all = [
            ActFamily(lineage, act, n) for n, act in enumerate(lineage.of_kind(PricingAct))
        ]
        self._above: dict[str, list[ActFamily]] = {}
        for family in self._all:
            own = family.index.codes
            for code in own.union(*(each.codes for each in family.amendments)) if own else [None]:
                self._by_tariff[code].append(family)

    def concerning(self, code: str) -> list[ActFamily]:
        """Return those that name the tariff, or name none at all, in order of issue."""
        found = self._by_tariff.get(code, [])
        if None in self._by_tariff:
            found = sorted([*found, *self._by_tariff[None]], key=lambda family: family.place)
        is_capped = is_qualified(code)
        return [family for family in found if (family.base.kind == "cap") == is_capped]

    def decisions_above(self, price_list: PricingAct) -> list[ActFamily]:
        """Return the decisions that a list names or shares a day with, in order of issue."""
        if price_list.number not in self._above:
            decisions = (family for family in self._all if family.base.kind == "decision")
            self._above[price_list.number] = [d for d in decisions if d.was_above(price_list)]
        return self._above[price_list.number]

    def naming(self, code: str) -> list[PricingAct]:
        """Return the acts that name the tariff, or whose amendments do, whenever issued."""
        return list(self._on_record.get(code, {}).values())

    @cached_property
    def _on_record(self) -> dict[str, dict[str, PricingAct]]:
        register = self.lineage.register
        found: dict[str, dict[str, PricingAct]] = defaultdict(dict)
        for act in register.priced_acts():
            if isinstance(base := register.root(act), PricingAct):
                for code in register.index(act).codes:
                    found[code][base.number] = base
        return found
