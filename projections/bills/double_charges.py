"""Tariffs on one bill that look like alternatives, and so charge twice for one consumption."""

from collections.abc import Iterable
from itertools import combinations

from events.messages import Message
from events.periods import Period
from events.units import Measure
from projections.bills.charges import Charge
from projections.prices.law import split_tariff


def double_charges(charges: Iterable[Charge]) -> dict[Message, list[Period]]:
    """Warnings with their days, where two of a party's tariffs meter the same component."""
    alike: dict[tuple[str, str, Measure, str], dict[str, list[Period]]] = {}
    for charge in charges:
        if (term := charge.term).measure is not Measure.MONTH:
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
