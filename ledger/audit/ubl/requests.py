"""Working out from an invoice's lines the request for its right bill."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from events.metering import register_for
from events.numbers import plain, shortest
from events.periods import DAY, Period
from events.refusals import BadInput
from events.units import Measure
from ledger.audit.ubl.names import LineMeaning, SupplierNames
from ledger.audit.ubl.reading import StatedLine
from projections.audit.components import Component
from projections.prices.law import Law
from projections.prices.terms import Term

_UNITS = {
    "KWH": (Measure.KWH, Fraction(1)),
    "MWH": (Measure.KWH, Fraction(1000)),
    "GV": (Measure.KWH, Fraction(2500, 9)),
    "K3": (Measure.KVARH, Fraction(1)),
    "MTQ": (Measure.M3, Fraction(1)),
}

Json = dict[str, object]


class MatchedLine(NamedTuple):
    stated: StatedLine
    meaning: LineMeaning
    term: Term
    """A price of the component that it charges."""
    days: Period

    @property
    def component(self) -> Component:
        return Component(self.term.tariff, self.meaning.component)


def matched(
    line: StatedLine, meaning: LineMeaning, law: Law, tariffs: Sequence[str], days: Period
) -> MatchedLine | None:
    """Find the one tariff that has the line's component. Return None if there is none."""
    terms = {
        tariff: term
        for tariff in tariffs
        if meaning.tariff in (None, tariff)
        for span in law.spans(tariff)
        for term in (span.billed.terms if span.billed else ())
        if term.key.component == meaning.component
    }
    if len(terms) > 1:
        raise BadInput("line_fits_two_tariffs", name=line.name, tariffs=terms)
    return MatchedLine(line, meaning, terms.popitem()[1], line.days or days) if terms else None


def fields_of(
    lines: Sequence[MatchedLine], days: Period, names: SupplierNames | None, law: Law
) -> Json:
    """Return a request's consumption, customer and services, as far as the lines tell them."""
    starts = sorted({days.first, *(line.days.first for line in lines if line.days.first in days)})
    phases = [(day, _customer_on(day, lines, days, names, law)) for day in starts]
    changes = [{"from": day, **now} for (_, was), (day, now) in pairwise(phases) if now != was]
    services = [
        {"component": line.meaning.component, "day": line.days.first, "count": int(count)}
        for line in lines
        if line.term.is_one_off and (count := line.stated.quantity or 0) > 0
    ]
    totals = [
        total for register in _by_register(lines, days).items() for total in _totals(*register)
    ]
    own = {"from": days.first, "to": days.last, "changes": changes, "services": services}
    return own | phases[0][1] | _consumption(totals, days)


def _customer_on(
    day: date, lines: Sequence[MatchedLine], days: Period, names: SupplierNames | None, law: Law
) -> Json:
    """Our own documents give each line's tariff, and the attributes on its first day."""
    attributes = dict(names.attributes if names else {})
    for line in sorted(lines, key=lambda each: each.days.first):
        if line.days.first <= max(day, min(each.days.first for each in lines)):
            own = (pair for pair in line.stated.properties if pair[0] in law.vocabulary.domains)
            attributes.update(() if names else own)
        if line.meaning.sets and line.stated.quantity is not None:
            attributes[line.meaning.sets] = plain(line.stated.quantity)
    if names:
        return {"tariffs": names.tariffs, "set": attributes}
    held: dict[str, list[Period]] = {}
    for line in lines:
        held.setdefault(line.term.tariff, []).append(line.days if line.term.runs_daily else days)
    tariffs = [tariff for tariff, own in held.items() if any(day in each for each in own)]
    return {"tariffs": tariffs or list(held), "set": attributes}


Running = dict[date, Fraction]
"""The consumption up to the end of some days."""


def _by_register(lines: Sequence[MatchedLine], days: Period) -> dict[str, list[Running]]:
    """Gather, for each component whose lines cover all the days, its running totals."""
    parts: dict[tuple[str, str], list[tuple[Period, Fraction]]] = {}
    for line in lines:
        measure, size = _UNITS.get(line.stated.unit or "", (None, Fraction()))
        quantity, is_plain = line.stated.quantity, line.term.runs_daily and not line.term.rule.count
        # A negative price is written as a negative quantity.
        quantity = quantity and (abs(quantity) if line.term.per_measure < 0 else quantity)
        if measure and is_plain and quantity is not None and quantity >= 0:
            register = register_for(measure, line.meaning.band)
            register = "fed_in_kwh" if line.term.rule.fed_in else register
            key = register, line.meaning.component
            parts.setdefault(key, []).append((line.days, Fraction(quantity) * size))
    found: dict[str, list[Running]] = {}
    for (register, _), own in parts.items():
        periods, quantities = zip(*sorted(own), strict=True)
        is_unbroken = all(a.last + DAY == b.first for a, b in pairwise(periods))
        if is_unbroken and (periods[0].first, periods[-1].last) == (days.first, days.last):
            ends = (period.last for period in periods)
            found.setdefault(register, []).append(
                dict(zip(ends, accumulate(quantities), strict=True))
            )
    return found


def _totals(register: str, components: list[Running]) -> Iterator[tuple[str, date, Fraction]]:
    """Merge the components that agree with most others, as if they were readings of one meter."""
    [(usual, _)] = Counter(max(each.values()) for each in components).most_common(1)
    merged: Running = {}
    for each in reversed([each for each in components if max(each.values()) == usual]):
        merged |= each
    before = Fraction()
    for day, running in sorted(merged.items()):
        yield register, day, running - before
        before = running


def _consumption(totals: Sequence[tuple[str, date, Fraction]], days: Period) -> Json:
    """Write the parts as a request's `totals`, and their sums as its own quantities."""
    sums: dict[str, Fraction] = {}
    parts, starts = [], dict[str, date]()
    for register, last, quantity in totals:
        first, starts[register] = starts.get(register, days.first), last + DAY
        parts.append({"from": first, "to": last, register: shortest(quantity)})
        sums[register] = sums.get(register, Fraction()) + quantity
    if any(register.startswith("kwh_") for register in sums):
        sums.pop("kwh", None)
    if "m3" in sums and "kwh" in sums:
        del sums["m3"]
        parts = [part for part in parts if "m3" not in part]
    return {"totals": parts} | {register: shortest(total) for register, total in sums.items()}
