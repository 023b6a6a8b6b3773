"""A rule in words."""

from events.conditions import describe
from events.prices import Price
from events.refusals import listing
from events.rules import Count, Product, Reference, spelled
from events.units import Unit


def explain(price: Price) -> str | None:
    """How the figure is charged, where that is not plain from its unit."""
    rule = price.charged_by
    if price.charged_in is Unit.EACH and not rule.period:
        return "for each service that the request lists"
    months = f" ending in month {listing(map(str, rule.months), 'or')}" if rule.months else ""
    parts = [
        f"times {_rate(rule.multiple_of)}" if rule.multiple_of else None,
        rule.plus and f"plus the month's {rule.plus}, weighted by consumption",
        _per(rule.count) if rule.count else None,
        rule.period and f"judged over each {rule.period}{months}",
        f"only if there is {_counted(rule.only_if)}" if rule.only_if else None,
    ]
    return ", ".join(filter(None, parts)) or None


def _per(count: Count) -> str:
    each = " ".join(filter(None, ["started" if count.started else "", count.unit]))
    return f"per {each} of {_counted(count)}" if each else f"for {_counted(count)}"


def _counted(count: Count) -> str:
    days = "highest day" if count.peaks == 1 else f"{count.peaks} highest days"
    words = {
        "above": "above",
        "up_to": "up to",
        "below": "short of",
        "times": "×",
        "divided_by": "/",
    }
    clauses = [f"{words[n]} {_product(p)}" for n, p in count.products.items() if p]
    cut = count.above or count.up_to or count.below
    scaled = bool(count.times) + bool(count.divided_by)
    source = f"{count.of} of the {days}" if count.peaks else count.of
    if cut and scaled:
        return f"({' '.join([source, *clauses[:-scaled]])}) {' '.join(clauses[-scaled:])}"
    return " ".join([source, *clauses])


def _product(factors: Product) -> str:
    text = " × ".join(map(spelled, factors))
    return f"({text})" if len(factors) > 1 else text


def _rate(reference: Reference) -> str:
    text = f"{reference.attribute or reference.component} in {reference.unit}"
    if reference.when:
        text += f" for {describe(reference.when)}"
    if ladder := reference.reached:
        text += f" for the {ladder.attribute} that the {ladder.of} reached"
    return f"{text} less the customer's own" if reference.less_own else text
