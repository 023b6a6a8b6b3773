"""What one party's acts say between them, gathered once for judging each new act against."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from events.acts import Activity, Amendment, Commodity, PricingAct
from events.prices import Key, Price
from events.units import Unit
from projections.acts.register import Register
from projections.prices.attributes import Vocabulary


@dataclass
class Family:
    """What a base act and its amendments price between them."""

    prices: dict[Key, list[tuple[str, Price]]] = field(default_factory=lambda: defaultdict(list))
    """The prices for each key, each with the number of its act."""
    components: dict[str, set[str]] = field(default_factory=dict)
    """The components of each tariff."""
    ruled_units: dict[Key, set[Unit]] = field(default_factory=lambda: defaultdict(set))
    """For each key, the units of those prices that state a rule."""
    cited_only: set[str] = field(default_factory=set)

    def others(self, key: Key, act: Amendment) -> Iterator[Price]:
        """Yield the prices that the family's other acts give for `key`."""
        return (price for number, price in self.prices.get(key, ()) if number != act.number)

    def first_other(self, key: Key, act: Amendment) -> Price | None:
        return next(self.others(key, act), None)

    def is_incomplete(self, act: Amendment) -> bool:
        """Tell whether another act of the family is known by citation alone."""
        return any(number != act.number for number in self.cited_only)


class PartyIndex:
    """Looks up one party's tariffs, components, attributes and earlier prices."""

    def __init__(self, register: Register) -> None:
        self.register = register
        self.vocabulary = Vocabulary(register.priced_acts())
        self.components: dict[str, set[str]] = {}
        self.commodities: dict[str, dict[Commodity, str]] = defaultdict(dict)
        """By tariff: each commodity that it was given, with the first act to give it."""
        self.activities: dict[str, dict[Activity, str]] = defaultdict(dict)
        """The same for its activity."""
        self._families: dict[str, Family] = defaultdict(Family)
        self._places = {number: place for place, number in enumerate(register.records)}
        self._by_key: dict[Key, list[tuple[str, Price]]] = defaultdict(list)
        self._by_charge: dict[tuple[str, str], list[tuple[str, Price]]] = defaultdict(list)
        self._first: dict[str, tuple[str, Price]] = {}
        for act in register.priced_acts():
            family = self.family_of(act)
            family.cited_only |= {act.number} if act.cited_only else set()
            provisions = register.index(act)
            for code in provisions.codes:
                for components in (self.components, family.components):
                    components.setdefault(code, set())
                if isinstance(act, PricingAct) and act.kind != "cap":
                    self.commodities[code].setdefault(provisions.commodity_of(code), act.number)
                    if activity := provisions.activity_of(code):
                        self.activities[code].setdefault(activity, act.number)
            for price in act.prices:
                entry, key = (act.number, price), price.key
                family.prices[key].append(entry)
                if price.rule:
                    family.ruled_units[key].add(price.unit)
                self._by_key[key].append(entry)
                self._by_charge[price.tariff, price.component].append(entry)
                self._first.setdefault(price.component, entry)
                for components in (self.components, family.components):
                    components[price.tariff].add(price.component)

    def family_of(self, act: PricingAct | Amendment) -> Family:
        return self._families[self.register.root(act).number]

    def earlier_prices(self, key: Key, act: PricingAct | Amendment) -> list[tuple[str, Price]]:
        """Return what acts recorded before `act` ask for the key, or else for its variants."""
        same = self._before(act, self._by_key.get(key, ()))
        return same or self._before(act, self._by_charge.get((key.tariff, key.component), ()))

    def first_prices(self, component: str, act: PricingAct | Amendment) -> list[tuple[str, Price]]:
        """Return the component's first price in any tariff, if it was recorded before `act`."""
        return self._before(act, [self._first[component]] if component in self._first else [])

    def _before(
        self, act: PricingAct | Amendment, entries: Sequence[tuple[str, Price]]
    ) -> list[tuple[str, Price]]:
        is_own = act.party == self.register.party.id
        place = self._places[act.number] if is_own else len(self._places)
        return list(entries[: bisect_left(entries, place, key=lambda e: self._places[e[0]])])
