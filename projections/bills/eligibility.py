"""Warnings where the inputs show that the customer may not have a tariff."""

from collections.abc import Iterator, Mapping
from datetime import date
from itertools import pairwise

from events.clauses import Eligibility
from events.conditions import undecided
from events.messages import Message, Param
from events.periods import Period
from projections.bills.context import BillContext
from projections.prices.span import Span


def breaches(context: BillContext) -> Iterator[Message]:
    """Warn of each condition of a tariff that the customer's attributes or changes break."""
    for selection in (each for each in context.selections if each.span.has_conditions):
        for condition, known in _conditions(selection.span, selection.known):
            if broken := [name for name in undecided(condition.requires, known) if name in known]:
                yield Message(
                    "not_eligible",
                    tariff=selection.tariff,
                    attributes=broken,
                    **_quoting(condition),
                )
    if context.request.changes:
        yield from _early_changes(context)


def _early_changes(context: BillContext) -> Iterator[Message]:
    request = context.request
    since = dict.fromkeys(request.tariffs, request.tariff_since)
    for old, new in pairwise(request.phases(Period(last=request.end))):
        day, last = new.period.first, Period(old.period.last, old.period.last)
        for tariff in (tariff for tariff in old.tariffs if tariff not in new.tariffs):
            [span], began = context.law.spans(tariff, last), since[tariff]
            for condition, _ in _conditions(span, new.attributes):
                if began and day in request.period and _is_early(began, day, condition):
                    yield Message(
                        "tariff_left_early",
                        tariff=tariff,
                        day=day,
                        began=began,
                        **_quoting(condition),
                    )
        since |= {tariff: day for tariff in new.tariffs if tariff not in old.tariffs}


def _is_early(began: date, day: date, condition: Eligibility) -> bool:
    whole_months = (day.year - began.year) * 12 + day.month - began.month - (day.day < began.day)
    return condition.keep_months is not None and whole_months < condition.keep_months


def _conditions(
    span: Span, attributes: Mapping[str, str]
) -> Iterator[tuple[Eligibility, Mapping[str, str]]]:
    for layer in span.layers:
        known = {**layer.defaults, **attributes}
        yield from ((c, known) for c in layer.eligibility if not undecided(c.when, known))


def _quoting(condition: Eligibility) -> dict[str, Param]:
    """Return the condition's own words and its place, as a message's parameters."""
    place = Message("at_place", place=condition.place) if condition.place else None
    return {"about": condition.about, "place": place}
