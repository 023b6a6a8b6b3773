"""A whole bill: its lines, the VAT on them and the totals."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from pydantic import Field

from events.fields import Day, Frozen, Number
from events.numbers import cents
from events.units import Measure
from projections.bills.lines import Line, line_of
from projections.bills.request import BillRequest
from projections.bills.runs import Run, runs_of
from projections.prices.book import Law
from projections.prices.selection import refuse_doubts

# Rises when a release corrects a result.
ARITHMETIC = 1


class TaxLine(Frozen):
    rate: Number
    net: Number
    vat: Number
    acts: tuple[str, ...]


class Bill(Frozen):
    position: int
    issued_by: Day | None
    arithmetic: int
    """The version of the rules by which it was computed."""
    start: Day = Field(serialization_alias="from")
    end: Day = Field(serialization_alias="to")
    vat_date: Day | None
    lines: tuple[Line, ...]
    taxes: tuple[TaxLine, ...]
    net: Number
    vat: Number
    gross: Number
    warnings: tuple[str, ...]


def bill_of(law: Law, request: BillRequest) -> Bill:
    found = runs_of(law, request)
    lines = [line_of(run, request) for run in found.runs]
    if request.strict:
        refuse_doubts(found.doubts)
    taxes = [
        _tax_line(
            rate, [pair for pair in zip(found.runs, lines, strict=True) if pair[1].vat_rate == rate]
        )
        for rate in sorted({line.vat_rate for line in lines})
    ]
    net, vat = _sum(tax.net for tax in taxes), _sum(tax.vat for tax in taxes)
    warnings = [*found.warnings, *found.doubts, *_unused(request, lines)]
    return Bill(
        position=law.position,
        issued_by=law.issued_by,
        arithmetic=ARITHMETIC,
        start=request.start,
        end=request.end,
        vat_date=request.vat_date,
        lines=tuple(lines),
        taxes=tuple(taxes),
        net=cents(net),
        vat=cents(vat),
        gross=cents(net + vat),
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _tax_line(rate: Decimal, charged: Sequence[tuple[Run, Line]]) -> TaxLine:
    """VAT is rounded once on the net lines' sum, and once on the sum of those that include it."""
    percent = charged[0][0].rate.vat_rate
    net = _sum(line.amount for _, line in charged if not line.vat_included)
    gross = _sum(line.amount for _, line in charged if line.vat_included)
    added = Fraction(cents(net * percent / 100))
    inside = Fraction(cents(gross * percent / (100 + percent)))
    return TaxLine(
        rate=rate,
        net=cents(net + gross - inside),
        vat=cents(added + inside),
        acts=tuple(dict.fromkeys(tax.number for run, _ in charged for tax in run.taxes)),
    )


def _sum(amounts: Iterable[Decimal]) -> Fraction:
    return sum(map(Fraction, amounts), Fraction())


def _unused(request: BillRequest, lines: Sequence[Line]) -> Iterator[str]:
    billed = {line.quantity_unit for line in lines}
    for measure in (Measure.KWH, Measure.M3):
        if measure not in billed and request.total(measure):
            yield f"No tariff of the bill has a price per {measure}, so none is billed."
