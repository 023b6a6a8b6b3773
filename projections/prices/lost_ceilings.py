"""Finding the decisions that once limited a price list, or were meant to, and no longer do."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from events.acts import PricingAct
from events.messages import Message
from projections.acts.lineage import Lineage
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


def lost_ceilings(
    lineage: Lineage,
    code: str,
    day: date,
    bases: Sequence[PricingAct],
    listed: Layer,
    approved: Layer | None,
) -> Iterator[LostCeiling]:
    """Each decision among `bases` that the lists in force on `day` have lost, the latest first."""
    entries: list[Term | Blank] = [*approved.terms, *approved.blanks] if approved else []
    limited = {entry.key.component for entry in entries}  # A blank has a warning of its own.
    for price_list in listed.bases:
        charged = [term.key.component for term in listed.terms if term.base is price_list]
        free = [] if approved and approved.unknown else [c for c in charged if c not in limited]
        for decision in reversed(bases):
            if decision.kind != "decision" or not _was_above(decision, price_list, day, lineage):
                continue
            priced = {price.component for price in lineage.prices_of(decision, code)}
            lost = tuple(dict.fromkeys(c for c in free if c in priced or decision.cited_only))
            free = [component for component in free if component not in lost]
            if lost or (decision.number in price_list.under and lineage.annulment_of(decision)):
                fate = _fate(decision, day, lineage)
                yield LostCeiling(price_list.number, decision.number, fate, lost)


def _was_above(decision: PricingAct, price_list: PricingAct, day: date, lineage: Lineage) -> bool:
    """Whether the list names the decision, or shared a day with it, up to `day`."""
    standing = lineage.standing(decision)
    if decision.start is None:
        return decision.number in price_list.under and bool(standing.annulment)
    return decision.start <= day and (
        decision.number in price_list.under
        or any(days & price_list.period for days in standing.days)
    )


def _fate(decision: PricingAct, day: date, lineage: Lineage) -> Message:
    standing = lineage.standing(decision)
    if standing.annulment:
        return Message("decision_annulled", by=standing.annulment.number)
    if standing.ending and standing.ending.effective <= day:
        return Message("decision_repealed", by=standing.ending.by, first=standing.ending.effective)
    if standing.covers(day):
        return Message("decision_narrowed")
    return Message(
        "decision_ended", last=max(days.last for days in standing.days if days.last < day)
    )
