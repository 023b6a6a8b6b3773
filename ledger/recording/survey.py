"""What one party's acts say between them, gathered once for judging each new act against."""

from collections import defaultdict
from dataclasses import dataclass, field

from events.acts import Amendment, Commodity, Schedule
from events.prices import Key, Price
from projections.acts.register import Register
from projections.prices.attributes import Vocabulary


@dataclass
class Family:
    """A base act with its amendments."""

    prices: dict[Key, list[tuple[str, Price]]] = field(default_factory=lambda: defaultdict(list))
    """Each with the number of its act."""
    components: dict[str, set[str]] = field(default_factory=dict)
    """By tariff."""
    cited_only: set[str] = field(default_factory=set)

    def others(self, key: Key, act: Amendment) -> list[Price]:
        return [price for number, price in self.prices.get(key, ()) if number != act.number]

    def is_incomplete(self, act: Amendment) -> bool:
        return bool(self.cited_only - {act.number})


class Survey:
    def __init__(self, register: Register) -> None:
        self.register = register
        self.vocabulary = Vocabulary(register.priced_acts())
        self.components: dict[str, set[str]] = {}
        self.commodities: dict[str, dict[Commodity, str]] = defaultdict(dict)
        """By tariff: each commodity that it was given, with the first act to give it."""
        self._families: dict[str, Family] = defaultdict(Family)
        for act in register.priced_acts():
            family = self.family_of(act)
            family.cited_only |= {act.number} if act.cited_only else set()
            for code in act.codes:
                for components in (self.components, family.components):
                    components.setdefault(code, set())
                if isinstance(act, Schedule) and act.kind != "cap":
                    self.commodities[code].setdefault(act.commodity_of(code), act.number)
            for price in act.prices:
                family.prices[price.key].append((act.number, price))
                for components in (self.components, family.components):
                    components[price.tariff].add(price.component)

    def family_of(self, act: Schedule | Amendment) -> Family:
        return self._families[self.register.root(act).number]
