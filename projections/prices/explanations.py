"""Saying how a price is charged: the `basis` of a price and of a bill's line.

Issued bills store these messages in every line, so they are kept small.
"""

from decimal import Decimal

from events.conditions import describe
from events.messages import Message
from events.prices import Price
from events.relative import Relative
from events.rules import Count, Product, Reference, Rule
from events.units import Measure, Unit

_Operand = Message | Decimal | str
"""A part of a formula: a smaller formula, a number, or the name of what is counted."""

_LIMIT_CODES = {"times": "limit_times", "plus": "limit_plus", "minus": "limit_minus"}
_PERIOD_CODES = {
    "month": "judged_each_month",
    "quarter": "judged_each_quarter",
    "year": "judged_each_year",
    "contract": "judged_each_contract",
}


def explain(price: Price, working: Message | None = None) -> Message | None:
    """Say how the figure came about and is charged, or return None where both are plain."""
    rule = price.charged_by
    if price.charged_in is Unit.EACH and not rule.period:
        return Message("per_service")
    clauses = (
        _limit(price, price.relative) if price.relative else working,
        Message("limit_on_mean") if price.on_mean else None,
        Message("for_fed_in") if rule.fed_in else None,
        _multiple(rule.multiple_of) if rule.multiple_of else None,
        Message("plus_series", series=rule.plus) if rule.plus else None,
        _per(rule.count) if rule.count else None,
        _judged(rule),
        Message("only_if", quantity=_formula(rule.only_if)) if rule.only_if else None,
    )
    parts = [clause for clause in clauses if clause]
    return Message("basis", parts=parts) if len(parts) > 1 else next(iter(parts), None)


def limit_of(cap: Price, relative: Relative, reference: Message) -> Message:
    """Say what a relative cap does to its reference price."""
    money = Message("price_with_unit", price=cap.price, unit=cap.unit.value)
    figure = cap.price if cap.unit is Unit.MULTIPLE else money
    limit = Message(_LIMIT_CODES[relative.by], figure=figure, reference=reference)
    if relative.at_most is None:
        return limit
    most = Message("price_with_unit", price=relative.at_most, unit=cap.charged_in.value)
    return Message("limit_at_most", limit=limit, most=most)


def reference_details(component: str, relative: Relative, *, is_gross: bool) -> list[Message]:
    summed = [component, *relative.summed_with]
    details = (
        Message("of_components", components=summed) if relative.summed_with else None,
        Message("with_its_vat") if is_gross else None,
        Message("on_day", day=relative.on) if relative.on else None,
    )
    return list(filter(None, details))


def _limit(cap: Price, relative: Relative) -> Message:
    """Describe a relative cap as its act has it, with no tariff to work it out for."""
    details = reference_details(cap.component, relative, is_gross=relative.vat_included)
    code = "the_approved_price" if relative.of == "approved" else "the_charged_price"
    return limit_of(cap, relative, Message(code, details=details))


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
    of: _Operand = Message("peak_power") if count.measure is Measure.KW else count.of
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
