"""What a price's rule must satisfy, so that every rule on record can be billed."""

from collections.abc import Iterator

from events.messages import Message
from events.prices import Price
from events.rules import MEASURED, PERIODS_KWH, Count, Reference
from events.units import METERED, Measure, Unit
from ledger.intake.faults import Objection, under

_HAVE_A_DIRECTION = {Measure.KWH, Measure.KVARH, Measure.KW}


def of_rule(price: Price) -> Iterator[Objection]:
    """Object to whatever would keep a price's rule from being billed."""
    rule, measure = price.charged_by, price.charged_in.measure
    if (price.unit is Unit.MULTIPLE) != bool(rule.multiple_of):
        yield ("multiple_of",), Message("multiple_needs_unit")
    if rule.plus and (price.unit.measure is not Measure.KWH or rule.period or rule.fed_in):
        yield ("plus",), Message("plus_not_allowed")
    if not rule.period and (rule.months or rule.only_if):
        yield ("period",), Message("rule_period_missing")
    counted = rule.count.measure if rule.count else None
    if rule.period and measure in METERED and counted is not measure:
        [name] = [name for name, each in MEASURED.items() if each is measure]
        yield ("count",), Message("count_of_wrong_measure", measure=name, unit=price.charged_in)
    if measure is Measure.KW and not (rule.period and rule.count and counted in (None, measure)):
        yield (), Message("power_price_needs_rule", unit=price.charged_in)
    if rule.fed_in and (price.band or not {measure, counted} & _HAVE_A_DIRECTION):
        yield ("fed_in",), Message("fed_in_not_allowed")
    for name, count in rule.counts.items():
        yield from under((name,), _of_count(count, is_judged=bool(rule.period)))
    if rule.multiple_of:
        yield from under(("multiple_of",), _of_reference(rule.multiple_of, bool(rule.period)))


def _of_count(count: Count, *, is_judged: bool) -> Iterator[Objection]:
    if count.measure and not is_judged:
        yield ("of",), Message("count_needs_period", counted=count.of)
    if count.peaks and count.measure in (None, Measure.MONTH):
        yield ("peaks",), Message("peaks_not_allowed")
    if count.below and (count.above or count.up_to):
        yield ("below",), Message("below_not_allowed")
    for name, factors in count.products.items():
        if PERIODS_KWH in factors and not is_judged:
            yield (name,), Message("count_needs_period", counted=PERIODS_KWH)
        if 0 in factors or (1 in factors and len(factors) > 1):
            yield (name,), Message("factor_of_0_or_1")


def _of_reference(reference: Reference, is_judged: bool) -> Iterator[Objection]:
    if bool(reference.attribute) == bool(reference.component):
        yield (), Message("multiple_needs_one_base")
    if reference.attribute and (reference.when or reference.reached or reference.less_own):
        yield ("attribute",), Message("multiple_of_attribute_has_extras")
    if reference.unit is Unit.MULTIPLE:
        yield ("unit",), Message("unit_not_money")
    if ladder := reference.reached:
        if not is_judged:
            yield ("reached",), Message("ladder_needs_period")
        if ladder.steps[-1].up_to or not all(step.up_to for step in ladder.steps[:-1]):
            yield ("reached", "steps"), Message("ladder_steps_need_bounds")
