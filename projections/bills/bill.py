"""A whole bill: its lines, the VAT on them and the totals."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from events.bills import Computed, Line, TaxLine
from events.notices import Notice, Warned
from events.numbers import cents, exact_sum
from events.requests import BillRequest
from projections.bills.accruing import accruing_charges
from projections.bills.assessment import assess
from projections.bills.charges import Charge
from projections.bills.context import BillContext
from projections.prices.law import Law

ARITHMETIC = 2
"""The version of the rules of computation. It rises when a release corrects a result."""


class Bill(Computed, Warned):
    """A computed bill, with its warnings."""

    hypothetical: bool = False
    """It takes acts as recorded that are not."""
    notices: tuple[Notice, ...]


def bill_of(law: Law, request: BillRequest) -> Bill:
    """Compute the bill for a request, or refuse it."""
    context = BillContext(law, request)
    assessment = assess(context, list(accruing_charges(context)))
    lines = [(charge, charge.line()) for charge in assessment.charges]
    taxes = tax_lines(lines)
    net, vat = exact_sum(tax.net for tax in taxes), exact_sum(tax.vat for tax in taxes)
    return Bill(
        position=law.position,
        issued_by=law.issued_by,
        arithmetic=ARITHMETIC,
        start=request.start,
        end=request.end,
        vat_date=request.vat_date,
        lines=tuple(line for _, line in lines),
        taxes=tuple(taxes),
        net=cents(net),
        vat=cents(vat),
        gross=cents(net + vat),
        uncertain=assessment.is_uncertain,
        hypothetical=law.hypothetical,
        not_judged=tuple(assessment.not_judged),
        notices=assessment.notices,
    )


def tax_lines(lines: Sequence[tuple[Charge, Line]]) -> list[TaxLine]:
    """Total the lines by their rates of VAT, from the lowest rate up."""
    return [
        _tax_line(rate, [pair for pair in lines if pair[1].vat_rate == rate])
        for rate in sorted({line.vat_rate for _, line in lines})
    ]


def _tax_line(rate: Decimal, charged: Sequence[tuple[Charge, Line]]) -> TaxLine:
    """Total the lines at one rate of VAT.

    VAT is rounded once on the net lines' sum, and once on the sum of those that include it.
    """
    percent = Fraction(charged[0][0].taxes[0].rate)
    net = exact_sum(line.amount for _, line in charged if not line.vat_included)
    gross = exact_sum(line.amount for _, line in charged if line.vat_included)
    added = Fraction(cents(net * percent / 100))
    inside = Fraction(cents(gross * percent / (100 + percent)))
    return TaxLine(
        rate=rate,
        net=cents(net + gross - inside),
        vat=cents(added + inside),
        acts=tuple(dict.fromkeys(tax.number for charge, _ in charged for tax in charge.taxes)),
    )
