"""What a user can say about how a file is to be read."""

from typing import Annotated, Literal

from pydantic import BeforeValidator

from events.fields import Day, Frozen, Text
from events.numbers import DecimalMark

DateOrder = Literal["dmy", "mdy"]


def _mark(name: object) -> object:
    return {"point": ".", "comma": ","}.get(str(name), name)


class ReadingOptions(Frozen):
    """The user's answers to what a table can leave in doubt, such as its decimal mark."""

    encoding: str | None = None
    decimal: Annotated[DecimalMark, BeforeValidator(_mark)] | None = None
    dates: DateOrder | None = None
    """Whether the day or the month comes first in a date such as 03/04/2021."""
    sheet: Text | None = None
    """Which sheet of a workbook to read."""


class FileOptions(ReadingOptions):
    """How to read a usage file, and the billing options that hold for each of its rows."""

    strict: bool = False
    whole: bool = False
    """Join the levies and the excise to each row's supply."""
    vat_date: Day | None = None
    no_vat: bool = False
    """The seller is not registered for VAT."""
