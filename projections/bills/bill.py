"""A whole bill: its lines, the VAT on them and the totals."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from events.bills import Computed, Line, TaxLine
from events.notices import Notice, Warned
from events.numbers import cents
from events.requests import BillRequest
from projections.bills.accruing import accruing_charges
from projections.bills.advances import advance_lines, odd_advances
from projections.bills.assessment import assess
from projections.bills.cap_cost import (
    ONLY_A_DIFFERENCE,
    CapCost,
    cap_cost,
    caps_reaching,
    hides_a_cost,
)
from projections.bills.charges import Charge
from projections.bills.context import BillContext
from projections.bills.sums import difference
from projections.bills.whole import with_levies_named
from projections.prices.departure import Departure
from projections.prices.law import Law
from projections.prices.vat import NO_TAX

ARITHMETIC = 2
"""The version of the rules of computation. It rises when a release corrects a result."""


class Bill(Computed, Warned):
    """A computed bill, with its warnings."""

    hypothetical: bool = False
    """It takes acts as recorded that are not."""
    cap_cost: CapCost | None = None
    """What the government's caps take off it, where that was asked."""
    notices: tuple[Notice, ...]


def bill_of(law: Law, request: BillRequest) -> Bill:
    """Compute the bill for a request, or refuse it."""
    context = BillContext(law, request)
    assessment = assess(context, list(accruing_charges(context)))
    lines = [(charge, charge.line()) for charge in assessment.charges]
    taxes = tax_lines(lines)
    net, vat = sum(_in_cents(tax.net) for tax in taxes), sum(_in_cents(tax.vat) for tax in taxes)
    advances = advance_lines(law, request)
    return Bill(
        position=law.position,
        issued_by=law.issued_by,
        arithmetic=ARITHMETIC,
        start=request.start,
        end=request.end,
        vat_date=request.vat_date,
        lines=tuple(line for _, line in lines),
        taxes=tuple(taxes),
        net=_in_euros(net),
        vat=_in_euros(vat),
        gross=_in_euros(net + vat),
        uncertain=assessment.is_uncertain,
        hypothetical=law.hypothetical,
        not_judged=tuple(assessment.not_judged),
        advance_lines=advances,
        notices=(*assessment.notices, *dict.fromkeys(odd_advances(request, advances))),
    )


def with_cap_cost(law: Law, request: BillRequest) -> Bill:
    """Compute the bill, and again without all of its caps and without each."""
    bill, law = bill_of(law, request), law.for_bills(request.whole)
    lenient = with_levies_named(law, request).model_copy(update={"whole": False, "strict": False})
    caps = caps_reaching(law, lenient.all_tariffs, request.period)

    def without(*lifted: str) -> Bill:
        return bill_of(law.departing(Departure(frozenset(lifted))), lenient)

    uncapped, each = without(*caps), {cap: difference(without(cap), bill).net for cap in caps}
    unknown = list(filter(hides_a_cost, uncapped.notices))
    notices = dict.fromkeys([*bill.notices, *unknown, ONLY_A_DIFFERENCE])
    cost = cap_cost(bill, uncapped, each, complete=not unknown)
    return bill.model_copy(update={"cap_cost": cost, "notices": tuple(notices)})


def tax_lines(lines: Sequence[tuple[Charge, Line]]) -> list[TaxLine]:
    """Total the lines by their rates of VAT, from the lowest rate up."""
    by_rate: dict[Decimal, list[tuple[Charge, Line]]] = {}
    for pair in lines:
        by_rate.setdefault(pair[1].vat_rate, []).append(pair)
    return [_tax_line(rate, by_rate[rate]) for rate in sorted(by_rate)]


def _tax_line(rate: Decimal, charged: Sequence[tuple[Charge, Line]]) -> TaxLine:
    """Total the lines at one rate of VAT.

    VAT is rounded once on the net lines' sum, and once on the sum of those that include it.
    """
    percent, per = charged[0][0].taxes[0].rate.as_integer_ratio()
    sums = {False: 0, True: 0}
    for _, line in charged:
        sums[line.vat_included] += _in_cents(line.amount)
    net, gross = sums[False], sums[True]
    added = _share(net, percent, 100 * per)
    inside = _share(gross, percent, 100 * per + percent)
    taxes = (tax for charge, _ in charged for tax in charge.taxes if tax is not NO_TAX)
    return TaxLine(
        rate=rate,
        net=_in_euros(net + gross - inside),
        vat=_in_euros(added + inside),
        acts=tuple({tax.number: None for tax in taxes}),
    )


def _share(amount: int, numerator: int, denominator: int) -> int:
    """Take a share of an amount in cents, rounded to the cent."""
    return amount and _in_cents(cents(Fraction(amount * numerator, 100 * denominator)))


def _in_cents(rounded: Decimal) -> int:
    numerator, denominator = rounded.as_integer_ratio()
    return 100 * numerator // denominator


def _in_euros(whole_cents: int) -> Decimal:
    return Decimal(f"{whole_cents}E-2")
