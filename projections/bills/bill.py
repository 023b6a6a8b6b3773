"""A whole bill: its lines, the VAT on them and the totals."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from events.bills import Computed, Line, TaxLine
from events.messages import Message
from events.metering import register_for
from events.notices import Notice, Warned
from events.numbers import cents, exact_sum
from events.refusals import BadInput
from events.requests import BillRequest
from events.units import Measure
from projections.bills.accruing import accruing_charges
from projections.bills.charges import Charge
from projections.bills.context import BillContext
from projections.bills.double_charges import double_charges
from projections.bills.eligibility import breaches
from projections.bills.period_end import PeriodEndCharges, period_end_charges
from projections.bills.services import service_charges
from projections.prices.law import Law
from projections.prices.selection import refuse_doubts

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
    running, period_end = list(accruing_charges(context)), period_end_charges(context)
    charges = [*running, *period_end.charges, *service_charges(context)]
    doubts = [term.doubt for charge in charges for term in charge.terms if term.doubt]
    if request.strict:
        refuse_doubts(doubts)
        _refuse_incomplete(period_end, has_charges=bool(charges))
    lines = [(charge, charge.line()) for charge in charges]
    taxes = [
        _tax_line(rate, [pair for pair in lines if pair[1].vat_rate == rate])
        for rate in sorted({line.vat_rate for _, line in lines})
    ]
    net, vat = exact_sum(tax.net for tax in taxes), exact_sum(tax.vat for tax in taxes)
    warnings = [
        *law.cautions,
        *context.warnings,
        *doubts,
        *period_end.warnings(),
        *breaches(context),
    ]
    warnings += period_end.unpriced or _unbilled_quantities(context)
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
        uncertain=bool(doubts or period_end.unpriced),
        hypothetical=law.hypothetical,
        not_judged=tuple(period_end.not_judged),
        notices=tuple(dict.fromkeys([*warnings, *_billed_twice(running)])),
    )


def _refuse_incomplete(period_end: PeriodEndCharges, *, has_charges: bool) -> None:
    if period_end.unpriced or (period_end.not_judged and not has_charges):
        raise BadInput("too_incomplete_for_strict", reasons=period_end.warnings())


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


def _unbilled_quantities(context: BillContext) -> Iterator[Message]:
    meter = context.meter
    for measure in (Measure.KWH, Measure.M3):
        given = meter.consumption.has(register_for(measure), context.request.period)
        if given and measure not in meter.consulted:
            yield Message("quantity_not_billed", unit=measure.value)


def _billed_twice(charges: Sequence[Charge]) -> Iterator[Message]:
    for measure in (Measure.KWH, Measure.M3):
        commodities = sorted({c.term.commodity for c in charges if c.term.measure is measure})
        if len(commodities) > 1:
            yield Message(
                "billed_as_several_commodities", unit=measure.value, commodities=commodities
            )
    yield from double_charges(charges)
