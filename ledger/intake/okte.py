"""OKTE's day-ahead results, as its JSON or its workbook gives them, as an act of a series."""

import json
import re
from collections.abc import Mapping
from datetime import date, timedelta
from typing import Annotated

from pydantic import BaseModel, Field

from events import limits
from events.days import ZONE
from events.faults import Fault
from events.fields import Day, Moment, Number, at_most
from events.messages import Message, message_of
from events.numbers import plain
from events.slots import by_day, lengths_of
from ledger.intake.document import Document
from ledger.intake.faults import FileFaults
from ledger.intake.shapes import Shape
from ledger.intake.sizes import refuse_too_many_values
from ledger.intake.tables.table import heading


class _MarketPeriod(BaseModel):
    """One row of the results. Its other keys, such as the volumes traded, are ignored."""

    day: Day = Field(alias="deliveryDay")
    period: int
    start: Moment = Field(alias="deliveryStart")
    end: Moment = Field(alias="deliveryEnd")
    price: Number


class _Publication(BaseModel):
    """What a row says of itself, even before it has a price."""

    day: Day = Field(alias="deliveryDay")
    status: str | None = Field(None, alias="publicationStatus")


_ROWS = Shape[tuple[_MarketPeriod, ...]](
    Annotated[tuple[_MarketPeriod, ...], at_most(limits.VALUES_IN_A_FILE)]
)
_PUBLICATIONS = Shape[tuple[_Publication, ...]](
    Annotated[tuple[_Publication, ...], at_most(limits.VALUES_IN_A_FILE)]
)
_EMPTY_REPLY = re.compile(r"\s*\[\s*]\s*")
_FINAL = re.compile(r"(?:final|finaln[aey]|konecn[aey])(?:_vysledky|_results)?")


def is_day_ahead(text: str) -> bool:
    has_rows = text.lstrip().startswith("[") and '"deliveryDay"' in text
    return has_rows or bool(_EMPTY_REPLY.fullmatch(text))


def why_not_final(day: date, status: str | None) -> Message | None:
    """Object to a publication status other than final. Older results have none."""
    if not status or _FINAL.fullmatch(heading(status)):
        return None
    return Message("market_results_not_final", day=day, status=status)


def series_document(
    name: str, series: str | None, values: Mapping[date, list[str]], unit: str, suffix: str = ""
) -> Document:
    """Make an act file with one act, numbered after the series and its days."""
    party, _, own_name = (series or "").partition("/")
    if not (values and own_name):
        cause = Message("series_name_needed" if values else "market_results_empty")
        raise FileFaults(Fault(name, 0, "", cause))
    act = {"kind": "series", "party": party, "name": own_name, "unit": unit}
    number = f"{own_name} {min(values)}..{max(values)}{suffix}"
    by_text = {str(day): figures for day, figures in values.items()}
    return Document(name, {"acts": [act | {"number": number, "values": by_text}]})


def day_ahead_document(name: str, text: str, series: str | None) -> Document:
    """Turn the rows of OKTE's JSON into an act file."""

    def unreadable(cause: Message) -> FileFaults:
        return FileFaults(Fault(name, 0, "", cause))

    refuse_too_many_values(name, text)
    document = Document(name)
    given = _parsed(name, text)
    for each in _PUBLICATIONS.fit(given, Document(name), ("rows",)) or ():
        if cause := why_not_final(each.day, each.status):
            raise unreadable(cause)
    if (rows := _ROWS.fit(given, document, ("rows",))) is None:
        raise FileFaults(*document.faults)
    try:
        days = by_day([(row.start, row) for row in rows])
    except ValueError as error:
        raise unreadable(message_of(error)) from None
    for day_rows in days.values():
        for number, row in enumerate(day_rows, 1):
            if not _agrees(row, number, len(day_rows)):
                raise unreadable(Message("market_period_disagrees", number=row.period, day=row.day))
    values = {day: [plain(row.price) for row in found] for day, found in days.items()}
    return series_document(name, series, values, "EUR/MWh")


def _parsed(name: str, text: str) -> object:
    try:
        return json.loads(text, parse_float=str, parse_int=str)
    except json.JSONDecodeError as error:
        raise FileFaults(Fault(name, error.lineno, "", _json_cause(error))) from None
    except RecursionError:
        cause = Message("nested_too_deep", most=limits.NESTING)
        raise FileFaults(Fault(name, 0, "", cause)) from None


def _json_cause(error: json.JSONDecodeError) -> Message:
    if error.pos >= len(error.doc.rstrip()) or error.msg.startswith("Unterminated"):
        return Message("json_cut_short")
    return Message("json_invalid_at", column=error.colno)


def _agrees(row: _MarketPeriod, number: int, count: int) -> bool:
    """Tell whether a row's day, number and length suit its place among the day's `count` rows."""
    day = row.start.astimezone(ZONE).date()
    length = timedelta(hours=lengths_of(day)[0]) / count
    return (row.day, row.period, row.end - row.start) == (day, number, length)
