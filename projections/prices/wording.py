"""What one decision, price list or cap, as amended, says about one tariff on one day."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import combinations, groupby
from operator import attrgetter
from typing import NamedTuple

from events.acts import Amendment, Annulment, PricingAct
from events.clauses import Eligibility
from events.messages import Message
from events.prices import Key
from events.rules import Rule
from events.stopping import stop_if_asked
from projections.acts.clashes import Clash
from projections.acts.families import ActFamily
from projections.acts.provisions import Provisions, Stated
from projections.prices.terms import Blank, Term


class _Change(NamedTuple):
    """One amendment, as it bears on one tariff."""

    act: Amendment
    provisions: Provisions
    issued: date
    annulment: Annulment | None


class Wording:
    """An act's prices for one tariff and day, with its amendments applied in order of issue."""

    def __init__(self, family: ActFamily, code: str, day: date) -> None:
        self.base, self._day = family.base, day
        self.description = family.index.description(code)
        self._commodity = family.index.commodity_of(code)
        self.in_force = family.amendments_on(day)
        self.entries: dict[Key, Stated | Blank] = {}
        self.optional: set[str] = set()
        self.defaults: dict[str, str] = {}
        self.eligibility: tuple[Eligibility, ...] = ()
        self.hidden_by: PricingAct | Amendment | None = None
        """The act whose text we lack, if that leaves the tariff's prices unknown."""
        self.hidden_keys: set[Key] = set()
        """The entries that such an act may have changed. A later amendment's own keys are known."""
        self.clashes: list[Clash] = []
        self._rules: dict[Key, Rule | None] = {}
        self._set_all(family.index.provisions(code))

    @property
    def covers_tariff(self) -> bool:
        return bool(self.entries or self.hidden_by or self.clashes)

    def terms(self) -> Iterator[Term]:
        """Yield the prices in force. One that states no rule keeps the rule that its key had."""
        base, commodity = self.base, self._commodity
        for key, entry in self.entries.items():
            if isinstance(entry, Stated):
                price, act = entry
                if not price.rule and (rule := self._rules.get(key)):
                    price = price.model_copy(update={"rule": rule})
                yield Term(key, price, base, act, self.in_force.valid, commodity, base.proration)

    def apply(self, changes: Sequence[_Change]) -> None:
        """Apply the amendments of one day of issue.

        Their order is unknown, so it must not matter: the one that replaces everything goes first,
        and the one whose text we lack goes last.
        """
        if len(changes) == 1 and not changes[0].annulment:
            self._amend(changes[0])
            return
        ordered = sorted(
            changes, key=lambda c: (c.provisions.is_cited_only, not c.act.replaces_all_prices)
        )
        for change in ordered:
            if change.annulment:
                self._keep_displaced(change, change.annulment.number)
        valid = [change for change in ordered if not change.annulment]
        for change in valid:
            self._amend(change)
        self.clashes += _disagreements(valid, self._day)

    def _amend(self, change: _Change) -> None:
        provisions = change.provisions
        if provisions.is_cited_only:
            if provisions.may_cover and (self.covers_tariff or change.act.tariffs):
                self.hidden_by = change.act
                self.hidden_keys = set(self.entries)
        elif change.act.replaces_all_prices:
            self._set_all(provisions)
        else:
            for key in provisions.withdrawn:
                self.entries.pop(key, None)
            self._set_some(provisions)

    def _set_all(self, provisions: Provisions) -> None:
        """Replace all entries with an act's prices."""
        self.entries, self.optional, self.hidden_by, self.hidden_keys = {}, set(), None, set()
        if provisions.is_dated:
            reason = Message("priced_on_other_days", act=provisions.act.number)
            for key, rule in provisions.first_rules.items():
                self.entries[key] = Blank(key, reason)
                if rule:
                    self._rules.setdefault(key, rule)
        self._set_some(provisions)
        if not self.entries and provisions.may_cover:
            self.hidden_by = provisions.act

    def _set_some(self, provisions: Provisions) -> None:
        """Lay an act's prices, defaults and conditions over those that stand."""
        prices, rules = provisions.on(self._day)
        self.entries.update(prices)
        self._rules.update(rules)
        self.optional |= provisions.optional
        self.eligibility = provisions.eligibility or self.eligibility
        if provisions.act.defaults:
            self.defaults.update(provisions.act.defaults)
        if self.hidden_keys:
            self.hidden_keys.difference_update(prices)

    def _keep_displaced(self, change: _Change, annulment: str) -> None:
        """Blank the figures that an annulled amendment replaced, and that may not revive."""
        reason = Message("annulled_without_revival", by=annulment, act=change.act.number)
        prices = change.provisions.figures_on(self._day)
        everything = change.act.replaces_all_prices or (
            change.act.cited_only and change.provisions.may_cover
        )
        for key in list(self.entries):
            if key in prices and prices[key] is None:
                del self.entries[key]
            elif everything or key in prices:
                self.entries[key] = Blank(key, reason)


class Wordings:
    """Gives one act's wording for one tariff, day after day.

    Where amendments have only been added since the day before, it applies only those. So a wording
    holds only until the next one is asked for.
    """

    def __init__(self, family: ActFamily, code: str) -> None:
        self._family, self._code = family, code
        lineage = family.lineage
        self._changes = {
            act.number: _Change(
                act, each.provisions(code), lineage.issue_day(act), lineage.annulment_of(act)
            )
            for each in family.amendments_affecting(code)
            if isinstance(act := each.act, Amendment)
        }
        self._edges = family.price_edges.get(code, ())
        self._last: tuple[Wording, int, list[_Change]] | None = None

    def on(self, day: date) -> Wording:
        in_force, run = self._family.amendments_on(day), bisect_right(self._edges, day)
        changes = list(filter(None, map(self._changes.get, in_force.applied)))
        if self._last and self._last[1] == run and _continues(changes, self._last[2]):
            wording, _, done = self._last
            wording.in_force = in_force
        else:
            wording, done = Wording(self._family, self._code, day), []
        for _, together in groupby(changes[len(done) :], key=attrgetter("issued")):
            wording.apply(list(together))
        self._last = wording, run, changes
        return wording


def _continues(changes: list[_Change], done: list[_Change]) -> bool:
    """Whether `changes` are those that are `done`, and then only ones that were issued later."""
    if changes[: len(done)] != done:
        return False
    return len(done) in (0, len(changes)) or changes[len(done)].issued > done[-1].issued


def _disagreements(changes: Sequence[_Change], day: date) -> Iterator[Clash]:
    """Yield all that amendments with one day of issue say differently."""
    figures = [change.provisions.figures_on(day) for change in changes]
    if _are_unanimous(changes, figures):
        return
    for (a, of_a), (b, of_b) in combinations(
        zip((c.act for c in changes), figures, strict=True), 2
    ):
        stop_if_asked()
        keys = [
            key
            for key in of_a.keys() | of_b.keys()
            if (key in of_a or a.replaces_all_prices)
            and (key in of_b or b.replaces_all_prices)
            and of_a.get(key) != of_b.get(key)
        ]
        subjects = [key.message for key in sorted(keys, key=lambda key: key.order)]
        subjects += [
            Message("default_of", name=name)
            for name, value in sorted(a.defaults.items())
            if b.defaults.get(name, value) != value
        ]
        first, second = sorted((a.number, b.number))
        for subject in subjects:
            message = Message(
                "amendments_disagree",
                act=first,
                other_act=second,
                issued=changes[0].issued,
                subject=subject,
            )
            yield Clash(frozenset({(a.party, first), (a.party, second)}), message)


def _are_unanimous(changes: Sequence[_Change], figures: Sequence[dict[Key, object]]) -> bool:
    """Tell without comparing each two of them that no two disagree."""
    prices: dict[Key, object] = {}
    defaults: dict[str, str] = {}
    for change, own in zip(changes, figures, strict=True):
        prices.update(own)
        defaults.update(change.act.defaults)
    return all(
        (own == prices if change.act.replaces_all_prices else own.items() <= prices.items())
        and change.act.defaults.items() <= defaults.items()
        for change, own in zip(changes, figures, strict=True)
    )
