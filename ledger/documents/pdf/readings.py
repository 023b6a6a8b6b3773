"""What was consumed, and the meter readings behind it."""

from collections.abc import Iterator
from fractions import Fraction

from events.messages import Message
from events.metering import BANDS, MeterRegister
from events.numbers import shortest
from events.periods import DAY
from ledger.documents.content import DocumentContent
from ledger.documents.pdf.pages import Pages
from ledger.documents.pdf.tables import Column, table
from ledger.documents.pdf.wording import NO_BREAK, day, figure, label
from projections.metering.readings import consumption_between

_BAND_OF = {register: band for band, register in BANDS.items()}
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
    return ", ".join(_quantity(given[r], r) for r in given if r not in _BAND_OF) or None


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
    in_bands = {period for register, period, _ in counted if register in _BAND_OF}
    for register, period, used in counted:
        if not period & content.request.period or (register == "kwh" and period in in_bands):
            continue
        before, after = by_day[period.first - DAY], by_day[period.last]
        closing = after.given()[register]
        code = "pdf_new_meter" if before.new_meter else "pdf_meter"
        yield [
            str(Message(code, band=_BAND_OF.get(register))),
            day(before.day),
            figure(shortest(closing - used)),
            day(after.day),
            figure(shortest(closing)),
            _quantity(used, register),
        ]


def _quantity(value: Fraction, register: MeterRegister) -> str:
    return f"{figure(shortest(value))}{NO_BREAK}{'m³' if register == 'm3' else 'kWh'}"
