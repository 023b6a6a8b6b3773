"""Telling from which day two states of a party's acts can differ, without reading any price."""

from dataclasses import dataclass
from datetime import date

from events.acts import Annulment, PricingAct, Series, Tax
from projections.acts.lineage import Lineage


@dataclass(frozen=True)
class Additions:
    """Acts that were added to a party's, and that change no tariff before a known day."""

    numbers: frozenset[str]
    first_day: date


def additions(old: Lineage, new: Lineage) -> Additions | None:
    """Return what `new` adds to `old`, or None if it may differ in any other way or on any day.

    An annulment, a correction and an act with no first day can all reach back. So can any act where
    a decision has a gap, since whether it ever limited a price list depends on its days after that.
    """
    before, after = old.register.records, new.register.records
    if len(old.acts) < len(before) or len(new.acts) < len(after):
        return None
    if not before.items() <= after.items():
        return None
    numbers, starts = frozenset(after.keys() - before.keys()), [date.max]
    for act in (after[number].act for number in numbers):
        if isinstance(act, Annulment) or act.start is None:
            return None
        starts += [] if isinstance(act, Tax | Series) else [act.start]
    for lineage in (old, new):
        if any(len(lineage.standing(act).days) > 1 for act in lineage.of_kind(PricingAct)):
            return None
    return Additions(numbers, min(starts))
