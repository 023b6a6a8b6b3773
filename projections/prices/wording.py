"""What one decision, price list or cap, as amended, says about one tariff on one day."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import combinations, groupby

from events.acts import Amendment, PricingAct
from events.clauses import Eligibility
from events.messages import Message
from events.prices import Key, Price
from events.rules import Rule
from projections.acts.clashes import Clash
from projections.acts.lineage import Lineage
from projections.prices.terms import Blank, Term


@dataclass
class Wording:
    """An act's prices for one tariff and day, with its amendments applied in order of issue."""

    lineage: Lineage
    base: PricingAct
    code: str
    day: date
    amended_by: tuple[str, ...]
    entries: dict[Key, Term | Blank] = field(default_factory=dict)
    optional: set[str] = field(default_factory=set)
    defaults: dict[str, str] = field(default_factory=dict)
    rules: dict[Key, Rule | None] = field(default_factory=dict)
    eligibility: tuple[Eligibility, ...] = ()
    hidden_by: PricingAct | Amendment | None = None
    """The act whose text we lack, if that leaves the tariff's prices unknown."""
    hidden_keys: set[Key] = field(default_factory=set)
    """The entries that such an act may have changed. A later amendment's own keys are known."""
    clashes: list[Clash] = field(default_factory=list)

    @property
    def covers_tariff(self) -> bool:
        return bool(self.entries or self.hidden_by or self.clashes)

    def set_all(self, act: PricingAct | Amendment) -> None:
        """Replace all entries with the prices of `act`."""
        self.entries.clear()
        self.optional.clear()
        self.hidden_by = None
        self.hidden_keys.clear()
        for price in self._prices(act):
            reason = Message("priced_on_other_days", act=act.number)
            self.entries[price.key] = Blank(price.key, reason)
            if price.rule:
                self.rules.setdefault(price.key, price.rule)
        self.set_some(act)
        if not self.entries and self._may_cover(act):
            self.hidden_by = act

    def set_some(self, act: PricingAct | Amendment) -> None:
        """Lay the prices, defaults and conditions of `act` over those that stand."""
        self.defaults.update(act.defaults)
        conditions = (c for c in act.eligibility if not c.tariffs or self.code in c.tariffs)
        self.eligibility = tuple(conditions) or self.eligibility
        for price in self._prices(act):
            if price.optional:
                self.optional.add(price.component)
            if self.day in price.period:
                self.entries[price.key] = self._term(price, act)
                self.hidden_keys.discard(price.key)

    def _term(self, price: Price, act: PricingAct | Amendment) -> Term:
        if price.rule or act is self.base:
            self.rules[price.key] = price.rule
        elif rule := self.rules.get(price.key):
            price = price.model_copy(update={"rule": rule})
        commodity = self.base.commodity_of(self.code)
        return Term(price, self.base, act, self.amended_by, commodity, self.base.proration)

    def amend(self, amendment: Amendment) -> None:
        if amendment.cited_only:
            if self._may_cover(amendment) and (self.covers_tariff or amendment.tariffs):
                self.hidden_by = amendment
                self.hidden_keys = set(self.entries)
        elif amendment.replaces_all_prices:
            self.set_all(amendment)
        else:
            for withdrawn in amendment.withdraws:
                self.entries.pop(withdrawn.key, None)
            self.set_some(amendment)

    def keep_displaced(self, amendment: Amendment, annulment: str) -> None:
        """Blank the figures that an annulled amendment replaced, and that may not revive."""
        reason = Message("annulled_without_revival", by=annulment, act=amendment.number)
        changes = self.changes(amendment)
        everything = amendment.replaces_all_prices or (
            amendment.cited_only and self._may_cover(amendment)
        )
        for key in list(self.entries):
            if key in changes and changes[key] is None:
                del self.entries[key]
            elif everything or key in changes:
                self.entries[key] = Blank(key, reason)

    def changes(self, amendment: Amendment) -> dict[Key, Price | None]:
        """The keys that it sets today, and with None, those that it withdraws."""
        return {
            **{entry.key: None for entry in amendment.withdraws if entry.tariff == self.code},
            **{price.key: price for price in self._prices(amendment) if self.day in price.period},
        }

    def _prices(self, act: PricingAct | Amendment) -> Sequence[Price]:
        return self.lineage.prices_of(act, self.code)

    def _may_cover(self, act: PricingAct | Amendment) -> bool:
        """Whether the act lists the tariff, or is so little known that it might."""
        return self.code in act.codes or (act.cited_only and not act.tariffs)


def wording_on(day: date, code: str, base: PricingAct, lineage: Lineage) -> Wording:
    """Apply to `base` the amendments that are in force on `day`."""
    amendments = [
        amendment
        for amendment in lineage.aimed_at(base.number, Amendment)
        if lineage.standing(amendment).covers(day) and lineage.displaces(amendment)
    ]
    valid = tuple(a.number for a in amendments if not lineage.annulment_of(a))
    wording = Wording(lineage, base, code, day, valid)
    wording.set_all(base)
    for issued, group in groupby(amendments, key=lineage.issue_day):
        # Within one day of issue the order is unknown, so it must not matter: the one that
        # replaces everything goes first, and the one whose text we lack goes last.
        together = sorted(group, key=lambda a: (a.cited_only, not a.replaces_all_prices))
        for amendment in together:
            if annulment := lineage.annulment_of(amendment):
                wording.keep_displaced(amendment, annulment.number)
        together = [amendment for amendment in together if amendment.number in valid]
        for amendment in together:
            wording.amend(amendment)
        for pair in combinations(together, 2):
            wording.clashes.extend(_disagreements(wording, issued, *pair))
    return wording


def _disagreements(wording: Wording, issued: date, a: Amendment, b: Amendment) -> Iterator[Clash]:
    of_a, of_b = wording.changes(a), wording.changes(b)
    keys = [
        key
        for key in of_a.keys() | of_b.keys()
        if (key in of_a or a.replaces_all_prices)
        and (key in of_b or b.replaces_all_prices)
        and _figure(of_a.get(key)) != _figure(of_b.get(key))
    ]
    subjects = [key.message for key in sorted(keys, key=lambda key: key.order)]
    subjects += [
        Message("default_of", name=name)
        for name, value in sorted(a.defaults.items())
        if b.defaults.get(name, value) != value
    ]
    first, second = sorted((a.number, b.number))
    for subject in subjects:
        yield Clash(
            frozenset({(a.party, first), (a.party, second)}),
            Message(
                "amendments_disagree", act=first, other_act=second, issued=issued, subject=subject
            ),
        )


def _figure(price: Price | None) -> object:
    return price and (price.unit.measure, price.per_measure, price.rule)
