"""What can be asked. The command line and HTTP both build these."""

import re
from datetime import date
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from events import limits
from events.fields import Day, Frozen, Moment, Text
from events.numbers import DecimalMark, looks_numeric, parse_number
from events.periods import Period
from events.requests import BillRequest

DateOrder = Literal["dmy", "mdy"]
Format = Literal["csv", "excel-csv", "xlsx", "parquet"]


def _position(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("must be a whole number")
    if isinstance(value, str) and looks_numeric(value):
        return parse_number(value, None)  # Else pydantic would take 1.000 for 1.
    return value


Position = Annotated[int, Field(ge=0), BeforeValidator(_position)]


def _mark(name: object) -> object:
    return {"point": ".", "comma": ","}.get(str(name), name)


def parse_settings(pairs: list[str]) -> dict[str, str]:
    settings: dict[str, str] = {}
    for pair in pairs:
        match = re.fullmatch(r"([^=:]+?) ?[=:] ?(.+)", pair)
        if match is None:
            raise ValueError(f"{pair!r} must be a name and a value, such as area=ZSD or area:ZSD")
        name, value = match.groups()
        if settings.setdefault(name, value) != value:
            raise ValueError(f"{name} is set twice, to {settings[name]!r} and to {value!r}")
    return settings


def _checked(pairs: list[str]) -> list[str]:
    parse_settings(pairs)
    return pairs


class AsRecorded(Frozen):
    position: Position | None = None
    """Answer as the ledger stood at this position."""
    recorded_by: Moment | None = None
    """Answer as the ledger stood at this time. A bare date means the end of that day."""

    @model_validator(mode="after")
    def _names_one_state(self) -> Self:
        if self.position is not None and self.recorded_by is not None:
            raise ValueError("give a position or a time of recording, not both")
        return self


class AsOf(AsRecorded):
    """Two of the three times. The third, the day of supply, belongs to the question."""

    issued_by: Day | None = None
    """Count only the acts issued by this day."""


class ListQuestion(AsOf):
    party: Text | None = None
    """Only this party's."""


class CustomerQuestion(AsOf):
    settings: Annotated[list[Text], AfterValidator(_checked)] = Field([], alias="set")
    """An attribute of the customer, as `name:value`. May be repeated."""

    @property
    def attributes(self) -> dict[str, str]:
        return parse_settings(self.settings)


class PriceQuestion(CustomerQuestion):
    on: Day
    """The day of supply."""
    strict: bool = False
    """Refuse inferred and indicative figures."""


class RangeQuestion(CustomerQuestion):
    start: Day | None = Field(None, alias="from")
    """Default: the first day that an act covers."""
    end: Day | None = Field(None, alias="to")

    @model_validator(mode="after")
    def _runs_forwards(self) -> Self:
        Period.of(self.start, self.end)
        return self

    @property
    def period(self) -> Period:
        return Period.of(self.start, self.end)


class DiffQuestion(CustomerQuestion):
    tariff: list[Text] = Field(min_length=1)
    """A tariff, or a party for all of its tariffs. May be repeated."""
    start: Day | None = Field(None, alias="from")
    """The earlier of two days."""
    end: Day | None = Field(None, alias="to")
    """The later of two days."""
    on: Day | None = None
    """One day, to compare two positions on."""
    before: Position | None = None
    """The position of the earlier side."""

    @model_validator(mode="after")
    def _has_two_sides(self) -> Self:
        self.days()
        return self

    def days(self) -> tuple[date, date]:
        if self.start and self.end and not self.on:
            return self.start, self.end
        if self.on and self.before is not None and not (self.start or self.end):
            return self.on, self.on
        raise ValueError(
            "compare two days with `from` and `to`, or two positions with `on` and `before`"
        )


class Quote(BillRequest, AsOf):
    """A bill to compute. Nothing is stored."""


class ReadingOptions(Frozen):
    """What settles the doubts that a table can leave."""

    encoding: str | None = None
    decimal: Annotated[DecimalMark, BeforeValidator(_mark)] | None = None
    dates: DateOrder | None = None
    """Whether the day or the month comes first in a date such as 03/04/2021."""
    sheet: Text | None = None
    """Which sheet of a workbook to read."""


class FileOptions(ReadingOptions):
    """What holds for every row of a usage file."""

    strict: bool = False
    vat_date: Day | None = None


class RebillOptions(FileOptions, AsOf):
    before: Position | None = None
    format: Format | None = None
    """The result's. Default: by its name."""


class RecordOptions(Frozen):
    dry_run: bool = False
    expected_position: Position | None = None
    """Refuse to record anything new unless this is the head."""
    correct: Text | None = None
    """The reason for recording, as corrections, the acts that are on record with other content."""
    series: Text | None = None
    """The series of a file of day-ahead prices."""


class InclusionQuestion(Frozen):
    event: Annotated[Position, Field(ge=1)]
    """Its position."""
    size: Position | None = None
    """The tree's. Default: the head."""


class ConsistencyQuestion(Frozen):
    since: Annotated[Position, Field(ge=1)]
    """The older tree's size."""
    size: Position | None = None


class ExportQuestion(Frozen):
    after: Position = 0
    format: Format | None = None


class FeedQuestion(Frozen):
    after: Position = 0
    """The last position that the reader has."""
    limit: int = Field(500, ge=1, le=limits.EVENTS_IN_A_PAGE)
    """How many events to return. A page runs over it rather than end inside a commit."""
