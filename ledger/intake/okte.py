"""OKTE's day-ahead results, as its JSON gives them, turned into an act of a series."""

import json
from datetime import timedelta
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


class _MarketPeriod(BaseModel):
    """One row of the results. Its other keys, such as the volumes traded, are ignored."""

    day: Day = Field(alias="deliveryDay")
    period: int
    start: Moment = Field(alias="deliveryStart")
    end: Moment = Field(alias="deliveryEnd")
    price: Number


_ROWS = Shape[tuple[_MarketPeriod, ...]](
    Annotated[tuple[_MarketPeriod, ...], at_most(limits.VALUES_IN_A_FILE)]
)


def is_day_ahead(text: str) -> bool:
    return text.lstrip().startswith("[") and '"deliveryDay"' in text


def day_ahead_document(name: str, text: str, series: str | None) -> Document:
    """Turn the rows into an act file with one act, numbered after the series and its days."""

    def unreadable(cause: Message, line: int = 0) -> FileFaults:
        return FileFaults(Fault(name, line, "", cause))

    party, _, own_name = (series or "").partition("/")
    if not own_name:
        raise unreadable(Message("series_name_needed"))
    refuse_too_many_values(name, text)
    document = Document(name)
    try:
        rows = _ROWS.fit(json.loads(text, parse_float=str, parse_int=str), document, ("rows",))
    except json.JSONDecodeError as error:
        raise unreadable(_json_cause(error), error.lineno) from None
    except RecursionError:
        raise unreadable(Message("nested_too_deep", most=limits.NESTING)) from None
    try:
        days = by_day([(row.start, row) for row in rows or ()])
    except ValueError as error:
        raise unreadable(message_of(error)) from None
    for day_rows in days.values():
        for number, row in enumerate(day_rows, 1):
            if not _agrees(row, number, len(day_rows)):
                raise unreadable(Message("market_period_disagrees", number=row.period, day=row.day))
    values = {str(day): [plain(row.price) for row in found] for day, found in days.items()}
    act = {"kind": "series", "party": party, "name": own_name, "unit": "EUR/MWh", "values": values}
    acts = [act | {"number": f"{own_name} {min(values)}..{max(values)}"}] if values else []
    document.root = {"acts": acts}
    return document


def _json_cause(error: json.JSONDecodeError) -> Message:
    if error.pos >= len(error.doc.rstrip()) or error.msg.startswith("Unterminated"):
        return Message("json_cut_short")
    return Message("json_invalid_at", column=error.colno)


def _agrees(row: _MarketPeriod, number: int, count: int) -> bool:
    """Tell whether a row's day, number and length suit its place among the day's `count` rows."""
    day = row.start.astimezone(ZONE).date()
    length = timedelta(hours=lengths_of(day)[0]) / count
    return (row.day, row.period, row.end - row.start) == (day, number, length)
