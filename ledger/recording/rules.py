"""What a price's rule must satisfy, so that every rule on record can be billed."""

from collections.abc import Iterator

from events.prices import Price
from events.rules import Count, Reference
from events.units import Measure, Unit
from ledger.intake.faults import Objection, under


def of_rule(price: Price) -> Iterator[Objection]:
    rule, measure = price.charged_by, price.charged_in.measure
    if (price.unit is Unit.MULTIPLE) != bool(rule.multiple_of):
        yield ("multiple_of",), "goes with `unit: multiple`, and with no other unit"
    if rule.plus and (price.unit.measure is not Measure.KWH or rule.period):
        yield ("plus",), "is only for a price per kWh or MWh that has no `period`"
    if not rule.period and (rule.months or rule.only_if):
        yield ("period",), "is missing; `months` and `only_if` are judged over one"
    metered = measure in (Measure.KWH, Measure.M3)
    if rule.period and metered and not (rule.count and rule.count.measure is measure):
        yield ("count",), f"must be of {measure.lower()}, since the price is in {price.charged_in}"
    for name, count in rule.counts.items():
        yield from under((name,), _of_count(count, is_judged=bool(rule.period)))
    if rule.multiple_of:
        yield from under(("multiple_of",), _of_reference(rule.multiple_of, bool(rule.period)))


def _of_count(count: Count, *, is_judged: bool) -> Iterator[Objection]:
    if count.measure and not is_judged:
        yield ("of",), f"{count.of} can be counted only over a `period`"
    if count.peaks and count.measure not in (Measure.KWH, Measure.M3):
        yield ("peaks",), "is only for a count of kwh or m3"
    if count.below and (count.above or count.up_to):
        yield ("below",), "cannot stand beside `above` or `up_to`"
    for name, factors in count.products.items():
        if 0 in factors or (1 in factors and len(factors) > 1):
            yield (name,), "has a factor of 0 or 1; write a decimal with a point, as in 1.05"


def _of_reference(reference: Reference, is_judged: bool) -> Iterator[Objection]:
    if bool(reference.attribute) == bool(reference.component):
        yield (), "needs either `attribute` or `component`"
    if reference.attribute and (reference.when or reference.reached or reference.less_own):
        yield ("attribute",), "takes no `when`, `reached` or `less_own`"
    if reference.unit is Unit.MULTIPLE:
        yield ("unit",), "must be a unit of money"
    if ladder := reference.reached:
        if not is_judged:
            yield ("reached",), "is judged over a `period`, and the rule has none"
        if ladder.steps[-1].up_to or not all(step.up_to for step in ladder.steps[:-1]):
            yield ("reached", "steps"), "must each have `up_to`, except for the last"
