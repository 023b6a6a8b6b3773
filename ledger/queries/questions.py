"""What can be asked. The command line and HTTP both build these."""

import re
from datetime import date
from typing import Annotated, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from events import limits
from events.fields import Day, Frozen, Text
from events.messages import InvalidValue
from events.periods import Period
from events.requests import Advance, BillRequest
from ledger.state.as_of import AsOf, Position


def parse_settings(pairs: list[str]) -> dict[str, str]:
    settings: dict[str, str] = {}
    for pair in pairs:
        match = re.fullmatch(r"([^=:]+?) ?[=:] ?(.+)", pair)
        if match is None:
            raise InvalidValue("setting_malformed", text=pair)
        name, value = match.groups()
        if settings.setdefault(name, value) != value:
            raise InvalidValue("setting_repeated", name=name, first=settings[name], second=value)
    return settings


def _checked(pairs: list[str]) -> list[str]:
    parse_settings(pairs)
    return pairs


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


def _advance(text: str) -> Advance:
    day, has_day, gross = text.rpartition("=")
    if not gross.strip() or (has_day and not day.strip()):
        raise InvalidValue("advance_malformed", text=text)
    return Advance.model_validate({"gross": gross} | ({"day": day} if has_day else {}))


class TypedAdvances(Frozen):
    """Advances as the command line takes them: `DAY=GROSS`, or a total alone."""

    advance: list[Annotated[Advance, BeforeValidator(_advance)]] = Field([])


class TypedBands(Frozen):
    """The kWh of named bands as the command line takes them: `NAME=Q`."""

    band: Annotated[list[Text], AfterValidator(_checked)] = Field([])

    @property
    def bands(self) -> dict[str, str]:
        return parse_settings(self.band)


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
        raise InvalidValue("diff_needs_two_sides")


class Quote(BillRequest, AsOf):
    """A bill to compute. Nothing is stored."""

    cap_cost: bool = False
    """Also give the amounts without the government's caps, and what each cap takes off."""


class FeedQuestion(Frozen):
    after: Position = 0
    """The last position that the reader has."""
    limit: int = Field(500, ge=1, le=limits.EVENTS_IN_A_PAGE)
    """How many events to return. A page runs over it rather than end inside a commit."""
