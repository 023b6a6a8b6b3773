"""Finding the decisions that once limited a price list, or were meant to, and no longer do."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from events.acts import PricingAct
from events.messages import Message
from projections.acts.families import ActFamily, Families
from projections.acts.lineage import Standing
from projections.caching import cached_property
from projections.prices.layer import Layer
from projections.prices.terms import Blank, Term


@dataclass(frozen=True)
class LostCeiling:
    """A decision that no longer limits a price list, and what became of it."""

    price_list: str
    decision: str
    fate: Message
    components: tuple[str, ...]
    """Those that no decision limits now. There may be none, where another decision took over."""

    @property
    def message(self) -> Message:
        unlimited = Message("now_unlimited", components=self.components, count=len(self.components))
        return Message(
            "was_under_decision",
            price_list=self.price_list,
            decision=self.decision,
            fate=self.fate,
            unlimited=unlimited if self.components else None,
        )


class LostCeilings:
    """Finds the decisions that one tariff's price lists have lost."""

    def __init__(self, families: Families, code: str) -> None:
        self._families, self._code = families, code
        self._once_above: dict[tuple[str, tuple[str, ...]], list[ActFamily]] = {}

    def on(self, day: date, listed: Layer, approved: Layer | None) -> Iterator[LostCeiling]:
        """Yield each decision that the lists in force on `day` have lost, the latest first."""
        entries: list[Term | Blank] = [*approved.terms, *approved.blanks] if approved else []
        limited = {entry.key.component for entry in entries}  # A blank has a warning of its own.
        for price_list in listed.bases:
            charged = [term.key.component for term in listed.terms if term.base is price_list]
            free = [] if approved and approved.unknown else [c for c in charged if c not in limited]
            for family in self._candidates(price_list, tuple(dict.fromkeys(free))):
                decision = family.base
                if decision.start and decision.start > day:
                    continue
                priced = self._components(family)
                lost = tuple(dict.fromkeys(c for c in free if c in priced or decision.cited_only))
                free = [component for component in free if component not in lost]
                if lost or (decision.number in price_list.under and family.standing.annulment):
                    fate = _fate(family.standing, day)
                    yield LostCeiling(price_list.number, decision.number, fate, lost)
                if not (free or price_list.under):
                    break

    def _candidates(self, price_list: PricingAct, free: tuple[str, ...]) -> list[ActFamily]:
        """The decisions that the list names, or that may have limited a `free` component of it."""
        if (key := (price_list.number, free)) not in self._once_above:
            above = self._families.decisions_above(price_list) if free or price_list.under else []
            self._once_above[key] = [
                family
                for family in reversed(above)
                if family in self._own
                and (
                    family.base.number in price_list.under
                    or family.base.cited_only
                    or self._components(family).intersection(free)
                )
            ]
        return self._once_above[key]

    def _components(self, family: ActFamily) -> set[str]:
        return {price.component for price in family.index.prices.get(self._code, ())}

    @cached_property
    def _own(self) -> set[ActFamily]:
        return set(self._families.concerning(self._code))


def _fate(standing: Standing, day: date) -> Message:
    if standing.annulment:
        return Message("decision_annulled", by=standing.annulment.number)
    if standing.ending and standing.ending.effective <= day:
        return Message("decision_repealed", by=standing.ending.by, first=standing.ending.effective)
    if standing.covers(day):
        return Message("decision_narrowed")
    return Message(
        "decision_ended", last=max(days.last for days in standing.days if days.last < day)
    )
