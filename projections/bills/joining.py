"""What can go wrong where several tariffs are on one bill. The bulk kernel asks here too."""

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations

from events.messages import Message
from events.periods import Period
from events.refusals import BadInput
from events.units import Measure
from projections.bills.charges import Charge
from projections.prices.law import split_tariff
from projections.prices.selection import Selection


def refuse_joining(selection: Selection, joined: Collection[str]) -> None:
    """Refuse a tariff beside one that it includes."""
    for tariff in selection.described:
        for included in filter(joined.__contains__, tariff.includes):
            raise BadInput("tariff_included_already", tariff=selection.tariff, included=included)


def joint_warnings(charges: Sequence[Charge]) -> dict[Message, list[Period]]:
    """Warn where one consumption may be billed twice, with the days on which it is.

    A warning that is about the bill as a whole has no days.
    """
    if len({(charge.term.tariff, charge.term.commodity) for charge in charges}) < 2:
        return {}
    return {warning: [] for warning in _mixed_commodities(charges)} | _double_charges(charges)


def _mixed_commodities(charges: Sequence[Charge]) -> Iterator[Message]:
    for measure in (Measure.KWH, Measure.M3):
        commodities = sorted({c.term.commodity for c in charges if c.term.measure is measure})
        if len(commodities) > 1:
            yield Message(
                "billed_as_several_commodities", unit=measure.value, commodities=commodities
            )


def _double_charges(charges: Sequence[Charge]) -> dict[Message, list[Period]]:
    """Find where two of a party's tariffs meter the same component."""
    alike: dict[tuple[str, str, Measure, str], dict[str, list[Period]]] = {}
    for charge in charges:
        if (term := charge.term).measure not in (Measure.MONTH, Measure.DAY):
            key = split_tariff(term.tariff)[0], term.key.component, term.measure, term.commodity
            alike.setdefault(key, {}).setdefault(term.tariff, []).append(charge.period)
    found: dict[Message, list[Period]] = {}
    for (_, component, measure, _), days in alike.items():
        for one, other in combinations(sorted(days), 2):
            if shared := [both for a in days[one] for b in days[other] if (both := a & b)]:
                warning = Message(
                    "charged_twice", tariffs=(one, other), component=component, unit=measure.value
                )
                found.setdefault(warning, []).extend(shared)
    return found
