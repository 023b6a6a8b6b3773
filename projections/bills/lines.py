"""A bill's lines: a quantity times a price, rounded to the cent."""

from fractions import Fraction

from pydantic import Field

from events.fields import Day, Frozen, Number
from events.numbers import cents, shortest
from events.prices import Band
from events.units import Measure, Unit
from projections.bills.consumption import consumed
from projections.bills.proration import PartMonth, months
from projections.bills.request import BillRequest
from projections.bills.runs import Run
from projections.refusals import BadInput


class Line(Frozen):
    tariff: str
    component: str
    band: Band | None
    start: Day = Field(serialization_alias="from")
    end: Day = Field(serialization_alias="to")
    quantity: Number
    """Months are exact fractions, shown here to ten decimals."""
    quantity_unit: Measure
    price: Number
    unit: Unit
    amount: Number
    vat_rate: Number
    vat_included: bool
    acts: tuple[str, ...]


def line_of(run: Run, request: BillRequest) -> Line:
    printed, rate = run.term.price, run.rate
    quantity = _quantity(run, request)
    converted = rate.price != printed.per_measure
    return Line(
        tariff=run.tariff,
        component=printed.component,
        band=printed.band,
        start=run.period.first,
        end=run.period.last,
        quantity=shortest(quantity),
        quantity_unit=rate.measure,
        price=shortest(rate.price * printed.unit.size) if converted else printed.price,
        unit=printed.unit,
        amount=cents(quantity * rate.price),
        vat_rate=shortest(rate.vat_rate),
        vat_included=rate.vat_included,
        acts=tuple(dict.fromkeys(run.acts)),
    )


def _quantity(run: Run, request: BillRequest) -> Fraction:
    key, rate = run.term.key, run.rate
    if rate.proration:
        try:
            return months(rate.proration, run.period, request.period)
        except PartMonth as month:
            raise BadInput(
                f"{run.tariff}: {run.term.base.number} charges {key.component} by whole calendar "
                f"months, and the bill covers only part of {month}."
            ) from None
    total = request.total(rate.measure, key.band)
    if total is None:
        raise BadInput(f"{run.tariff} {_what_is_missing(run, request)}.")
    return consumed(total, run.period, request.period)


def _what_is_missing(run: Run, request: BillRequest) -> str:
    key, measure = run.term.key, run.rate.measure
    if key.band:
        return (
            f"prices {key.component} by band, and the {key.band} quantity is missing. "
            "Give the kWh of both VT and NT; an empty band is not zero"
        )
    if measure is Measure.KWH and request.bands:
        absent = "NT" if "VT" in request.bands else "VT"
        return f"prices the sum of both bands, and the {absent} quantity is missing"
    return f"prices {key.component} per {measure}, and the quantity in {measure} is missing"
