"""Comparing an invoice's lines with a bill's, by the sum for each component."""

from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from events.fields import Frozen, Number
from events.numbers import cents
from projections.bills.bill import Bill

_CENT = Fraction(1, 100)


class Component(NamedTuple):
    tariff: str
    name: str


class ComponentCheck(Frozen):
    """What an invoice charges for one component, and what it should. Both are net."""

    tariff: str
    component: str
    billed: Number
    net: Number
    matches: bool
    """They are within a cent for each of its lines."""


def compare_components(
    billed: Iterable[tuple[Component, Decimal]], right: Bill
) -> tuple[ComponentCheck, ...]:
    """Check each component that either side has, in the order of the right bill."""
    theirs, ours = list(billed), list(_net_lines(right))
    counts = Counter(c for c, _ in theirs) | Counter(c for c, _ in ours)
    checks = []
    for component in dict.fromkeys(c for c, _ in (*ours, *theirs)):
        stated = sum((Fraction(net) for c, net in theirs if c == component), Fraction())
        due = cents(sum((net for c, net in ours if c == component), Fraction()))
        check = ComponentCheck(
            tariff=component.tariff,
            component=component.name,
            billed=cents(stated),
            net=due,
            matches=abs(stated - Fraction(due)) <= counts[component] * _CENT,
        )
        checks.append(check)
    return tuple(checks)


def _net_lines(bill: Bill) -> Iterable[tuple[Component, Fraction]]:
    for line in bill.lines:
        with_vat = 1 + Fraction(line.vat_rate) / 100 if line.vat_included else 1
        yield Component(line.tariff, line.component), Fraction(line.amount) / with_vat
