"""Saying how a price is charged: the `basis` of a price and of a bill's line.

Issued bills store these messages in every line, so they are kept small.
"""

from decimal import Decimal

from events.conditions import describe
from events.messages import Message
from events.prices import Price
from events.rules import Count, Product, Reference, Rule
from events.units import Unit

_Operand = Message | Decimal | str
"""A part of a formula: a smaller formula, a number, or the name of what is counted."""

_PERIOD_CODES = {
    "month": "judged_each_month",
    "quarter": "judged_each_quarter",
    "year": "judged_each_year",
    "contract": "judged_each_contract",
}


def explain(price: Price) -> Message | None:
    """Say how the figure is charged, or return None where that is plain from its unit."""
    rule = price.charged_by
    if price.charged_in is Unit.EACH and not rule.period:
        return Message("per_service")
    clauses = (
        _multiple(rule.multiple_of) if rule.multiple_of else None,
        Message("plus_series", series=rule.plus) if rule.plus else None,
        _per(rule.count) if rule.count else None,
        _judged(rule),
        Message("only_if", quantity=_formula(rule.only_if)) if rule.only_if else None,
    )
    parts = [clause for clause in clauses if clause]
    return Message("basis", parts=parts) if len(parts) > 1 else next(iter(parts), None)


def _multiple(reference: Reference) -> Message:
    details = [Message("rate_for", when=describe(reference.when))] if reference.when else []
    if ladder := reference.reached:
        details.append(Message("rate_reached", attribute=ladder.attribute, of=ladder.of))
    if reference.less_own:
        details.append(Message("rate_less_own"))
    rate = reference.attribute or reference.component
    return Message("times_rate", rate=rate, unit=reference.unit.value, details=details)


def _per(count: Count) -> Message:
    quantity = _formula(count)
    if not count.unit:
        return Message("per_started_one" if count.started else "for_quantity", quantity=quantity)
    return Message(
        "per_started_unit" if count.started else "per_unit", unit=count.unit, quantity=quantity
    )


def _judged(rule: Rule) -> Message | None:
    if not rule.period:
        return None
    each = Message(_PERIOD_CODES[rule.period])
    return Message("judged_in_months", each=each, months=rule.months) if rule.months else each


def _formula(count: Count) -> _Operand:
    """Return what is counted, then its thresholds, then its scaling."""
    of: _Operand = count.of
    if count.peaks:
        of = Message("of_highest_days", of=of, count=count.peaks)
    if count.above:
        of = Message("part_above", of=of, bound=_product(count.above))
    if count.up_to:
        of = Message("part_up_to", of=of, bound=_product(count.up_to))
    if count.below:
        of = Message("part_short_of", of=of, bound=_product(count.below))
    if (count.above or count.up_to or count.below) and (count.times or count.divided_by):
        of = Message("bracketed", of=of)
    if count.times:
        of = Message("multiplied", of=of, by=_product(count.times))
    if count.divided_by:
        of = Message("divided", of=of, by=_product(count.divided_by))
    return of


def _product(factors: Product) -> _Operand:
    return Message("product", factors=factors) if len(factors) > 1 else factors[0]
