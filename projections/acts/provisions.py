"""What a decision, a price list, a cap or an amendment says, sorted by tariff."""

from collections import defaultdict
from datetime import date
from typing import NamedTuple

from events.acts import MARKETS, Activity, Amendment, Commodity, PricingAct, Tariff
from events.clauses import Eligibility
from events.prices import Key, Price
from events.rules import Rule
from projections.caching import cached_property


class Stated(NamedTuple):
    """A price, and the act that states it."""

    price: Price
    act: PricingAct | Amendment


class Provisions:
    """All that one act says about one tariff."""

    def __init__(self, index: "ProvisionIndex", code: str) -> None:
        self.act = act = index.act
        self.code = code
        self.is_cited_only = act.cited_only
        self.may_cover = code in index.codes or (self.is_cited_only and not act.tariffs)
        """Whether the act lists the tariff, or is so little known that it might."""
        self.prices = [(price.key, Stated(price, act)) for price in index.prices.get(code, ())]
        self.optional = {key.component for key, stated in self.prices if stated.price.optional}
        self.withdrawn = index.withdrawn.get(code, ())
        self.eligibility = index.eligibility_for(code)
        self.is_dated = code in index.edges
        """Whether any of its prices has days of its own."""
        self._undated = None if self.is_dated else self._sorted_out(self.prices)

    def on(self, day: date) -> tuple[dict[Key, Stated], dict[Key, Rule | None]]:
        """Return the prices that hold on `day`, and the rules that they lay down."""
        return self._undated or self._sorted_out(
            [entry for first, last, entry in self._dated if first <= day <= last]
        )

    def figures_on(self, day: date) -> dict[Key, object]:
        """Return what it makes each key cost on `day`, and None for those that it withdraws."""
        return self._figures(day) if self.is_dated else self._undated_figures

    @cached_property
    def _undated_figures(self) -> dict[Key, object]:
        return self._figures(date.min)

    def _figures(self, day: date) -> dict[Key, object]:
        figures: dict[Key, object] = dict.fromkeys(self.withdrawn)
        for key, (price, _) in self.on(day)[0].items():
            figures[key] = price.unit.measure, price.per_measure.as_integer_ratio(), price.rule
        return figures

    @cached_property
    def first_rules(self) -> dict[Key, Rule | None]:
        """Each key that it prices on any day, with the first rule that it gives for it."""
        rules: dict[Key, Rule | None] = {}
        for key, stated in self.prices:
            rules[key] = rules.get(key) or stated.price.rule
        return rules

    @cached_property
    def _dated(self) -> list[tuple[date, date, tuple[Key, Stated]]]:
        periods = ((entry[1].price.period, entry) for entry in self.prices)
        return [(period.first, period.last, entry) for period, entry in periods]

    def _sorted_out(
        self, prices: list[tuple[Key, Stated]]
    ) -> tuple[dict[Key, Stated], dict[Key, Rule | None]]:
        is_base = self.act.kind != "amendment"
        return dict(prices), {key: s.price.rule for key, s in prices if is_base or s.price.rule}


class ProvisionIndex:
    """Finds what an act says of one tariff without reading what it says of the others."""

    def __init__(self, act: PricingAct | Amendment) -> None:
        self.act, self.codes = act, act.codes
        self.prices: dict[str, list[Price]] = defaultdict(list)
        self.withdrawn: dict[str, list[Key]] = defaultdict(list)
        self.edges: dict[str, set[date]] = defaultdict(set)
        """By tariff, the days on which a price with days of its own starts or stops."""
        self._described = {tariff.code: tariff for tariff in reversed(act.tariffs)}
        self._conditions: dict[str | None, list[int]] = defaultdict(list)
        self._provisions: dict[str, Provisions] = {}
        for price in act.prices:
            self.prices[price.tariff].append(price)
            if price.start or price.end:
                self.edges[price.tariff].update(price.period.edges)
        for entry in act.withdraws if isinstance(act, Amendment) else ():
            self.withdrawn[entry.tariff].append(entry.key)
        for place, condition in enumerate(act.eligibility):
            for code in set(condition.tariffs) or [None]:
                self._conditions[code].append(place)

    @cached_property
    def affected(self) -> set[str] | None:
        """The tariffs whose wording it can change; None where that may be any."""
        act = self.act
        replaces_all = isinstance(act, Amendment) and act.replaces_all_prices
        if replaces_all or act.cited_only or act.defaults or None in self._conditions:
            return None
        return {*self.prices, *self.withdrawn, *filter(None, self._conditions)}

    def provisions(self, code: str) -> Provisions:
        if code not in self._provisions:
            self._provisions[code] = Provisions(self, code)
        return self._provisions[code]

    def eligibility_for(self, code: str) -> tuple[Eligibility, ...]:
        places = sorted([*self._conditions.get(None, ()), *self._conditions.get(code, ())])
        return tuple(self.act.eligibility[place] for place in places)

    def description(self, code: str) -> Tariff:
        """What the act says of the tariff itself, which may be nothing."""
        if code not in self._described:
            self._described[code] = Tariff(code=code)
        return self._described[code]

    def commodity_of(self, code: str) -> Commodity:
        """The commodity that a decision, a price list or a cap gives the tariff."""
        assert isinstance(self.act, PricingAct)
        described = self._described.get(code)
        return MARKETS.get(code) or (described and described.commodity) or self.act.commodity

    def activity_of(self, code: str) -> Activity | None:
        """The activity that a decision or a price list gives the tariff."""
        assert isinstance(self.act, PricingAct)
        described = self._described.get(code)
        return (described and described.activity) or self.act.activity
