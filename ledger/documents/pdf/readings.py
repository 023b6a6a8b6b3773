"""What was consumed, and the meter readings behind it."""

from collections.abc import Iterator
from fractions import Fraction

from events.messages import Message
from events.metering import REGISTER_OF, Quantities, band_of
from events.numbers import shortest
from events.periods import DAY
from events.units import KWH_IN_A_GJ, Measure
from ledger.documents.content import DocumentContent
from ledger.documents.pdf.pages import Pages
from ledger.documents.pdf.tables import Column, table
from ledger.documents.pdf.wording import NO_BREAK, day, figure, label, unit
from projections.metering.readings import consumption_between

_MEASURE_OF = {register: measure for measure, register in REGISTER_OF.items()}
_COLUMNS = (
    "pdf_read_on",
    "pdf_opening_reading",
    "pdf_read_on",
    "pdf_closing_reading",
    "pdf_consumption",
)


def consumption_of(content: DocumentContent) -> str | None:
    """Word the whole period's consumption, where the request gives it as a total."""
    given = content.request.given() if _request_stands(content) else {}
    totals = (_quantity(given[r], r, content.request) for r in given if not band_of(r))
    return ", ".join(totals) or None


def draw_readings(pages: Pages, content: DocumentContent) -> None:
    if _request_stands(content) and (rows := list(_rows(content))):
        columns = [Column(label(code), 80) for code in _COLUMNS]
        with table(pages, label("pdf_readings"), columns, rows=2) as readings:
            for row in rows:
                readings.row(row)


def _request_stands(content: DocumentContent) -> bool:
    """Say whether the document bills the request, rather than taking something back."""
    return not (content.document.cancels or content.document.reverses)


def _rows(content: DocumentContent) -> Iterator[list[str]]:
    """Yield a row for each register from one reading to the next, if it counted a billed day."""
    by_day = {reading.day: reading for reading in content.request.readings}
    counted = list(consumption_between(content.request.readings))
    in_bands = {each.period for each in counted if band_of(each.register)}
    for each in counted:
        register, period = each.register, each.period
        if not period & content.request.period or (register == "kwh" and period in in_bands):
            continue
        before, after = by_day[period.first - DAY], by_day[period.last]
        code = "pdf_new_meter" if before.new_meter else "pdf_meter"
        name = str(Message(code, band=band_of(register)))
        size = _unit(register, after)[1]
        yield [
            name if each.multiplier == 1 else f"{name} × {figure(shortest(each.multiplier))}",
            day(before.day),
            figure(shortest(each.opening / size)),
            day(after.day),
            figure(shortest(each.closing / size)),
            _quantity(each.used, register, after),
        ]


def _quantity(value: Fraction, register: str, source: Quantities) -> str:
    name, size = _unit(register, source)
    return f"{figure(shortest(value / size))}{NO_BREAK}{unit(name)}"


def _unit(register: str, source: Quantities) -> tuple[str, Fraction]:
    """Return the unit in which `source` gives a register, and its size."""
    if register == "kwh" and source.gj is not None:
        return "GJ", KWH_IN_A_GJ
    return _MEASURE_OF.get(register, Measure.KWH).value, Fraction(1)
