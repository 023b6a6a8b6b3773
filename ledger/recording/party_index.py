"""What one party's acts say between them, gathered once for judging each new act against."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import takewhile

from events.acts import Amendment, Commodity, PricingAct
from events.prices import Key, Price
from projections.acts.register import Register
from projections.prices.attributes import Vocabulary


@dataclass
class Family:
    """What a base act and its amendments price between them."""

    prices: dict[Key, list[tuple[str, Price]]] = field(default_factory=lambda: defaultdict(list))
    """The prices for each key, each with the number of its act."""
    components: dict[str, set[str]] = field(default_factory=dict)
    """The components of each tariff."""
    cited_only: set[str] = field(default_factory=set)

    def others(self, key: Key, act: Amendment) -> list[Price]:
        """Return the prices that the family's other acts give for `key`."""
        return [price for number, price in self.prices.get(key, ()) if number != act.number]

    def is_incomplete(self, act: Amendment) -> bool:
        """Tell whether another act of the family is known by citation alone."""
        return bool(self.cited_only - {act.number})


class PartyIndex:
    """Looks up one party's tariffs, components, attributes and earlier prices."""

    def __init__(self, register: Register) -> None:
        self.register = register
        self.vocabulary = Vocabulary(register.priced_acts())
        self.components: dict[str, set[str]] = {}
        self.commodities: dict[str, dict[Commodity, str]] = defaultdict(dict)
        """By tariff: each commodity that it was given, with the first act to give it."""
        self._families: dict[str, Family] = defaultdict(Family)
        self._places = {number: place for place, number in enumerate(register.records)}
        self._by_key: dict[Key, list[tuple[str, Price]]] = defaultdict(list)
        self._by_charge: dict[tuple[str, str], list[tuple[str, Price]]] = defaultdict(list)
        self._first: dict[str, tuple[str, Price]] = {}
        for act in register.priced_acts():
            family = self.family_of(act)
            family.cited_only |= {act.number} if act.cited_only else set()
            for code in act.codes:
                for components in (self.components, family.components):
                    components.setdefault(code, set())
                if isinstance(act, PricingAct) and act.kind != "cap":
                    self.commodities[code].setdefault(act.commodity_of(code), act.number)
            for price in act.prices:
                entry = act.number, price
                family.prices[price.key].append(entry)
                self._by_key[price.key].append(entry)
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
        self, act: PricingAct | Amendment, entries: Iterable[tuple[str, Price]]
    ) -> list[tuple[str, Price]]:
        is_own = act.party == self.register.party.id
        place = self._places[act.number] if is_own else len(self._places)
        return list(takewhile(lambda entry: self._places[entry[0]] < place, entries))
