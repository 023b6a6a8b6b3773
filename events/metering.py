"""The forms in which a request can give consumption."""

import re
from datetime import datetime
from fractions import Fraction
from typing import Annotated, Literal, Self, get_args

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PlainSerializer,
    PlainValidator,
    WithJsonSchema,
    model_validator,
)

from events import limits
from events.days import parse_clock_time
from events.fields import Day, Frozen, Quantity, as_list, at_most
from events.messages import InvalidValue
from events.periods import Period
from events.prices import Band
from events.units import Measure

MeterRegister = Literal["kwh", "kwh_vt", "kwh_nt", "m3"]
Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]

REGISTERS: tuple[MeterRegister, ...] = get_args(MeterRegister)
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)
BANDS: dict[Band, MeterRegister] = {"VT": "kwh_vt", "NT": "kwh_nt"}


def register_for(measure: Measure, band: Band | None = None) -> MeterRegister:
    """Name the meter register that holds this measure in this band."""
    if measure is Measure.M3:
        return "m3"
    return BANDS[band] if band else "kwh"


class Quantities(Frozen):
    """A figure for each of the meter's registers that is known."""

    kwh: Quantity | None = None
    kwh_vt: Quantity | None = None
    kwh_nt: Quantity | None = None
    m3: Quantity | None = None

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        if self.kwh is not None and (self.kwh_vt, self.kwh_nt) != (None, None):
            raise InvalidValue("total_and_bands")
        return self

    def given(self) -> dict[MeterRegister, Fraction]:
        """Return the registers that have a figure. Where both bands do, `kwh` is their sum."""
        values = {register: getattr(self, register) for register in REGISTERS}
        found = {r: Fraction(value) for r, value in values.items() if value is not None}
        if "kwh_vt" in found and "kwh_nt" in found:
            found["kwh"] = found["kwh_vt"] + found["kwh_nt"]
        return found


class DayRange(Frozen):
    """A period as a request gives it."""

    start: Day = Field(alias="from")
    end: Day = Field(alias="to")
    """The last day, which is included."""

    @model_validator(mode="after")
    def _runs_forwards(self) -> Self:
        if Period(self.start, self.end).days > limits.PERIOD_DAYS:
            raise InvalidValue("period_too_long", most=limits.PERIOD_DAYS)
        return self

    @property
    def period(self) -> Period:
        return Period(self.start, self.end)


class Total(Quantities, DayRange):
    """What was consumed on a run of days."""


class Reading(Quantities):
    """The meter's registers at the end of a day."""

    day: Day
    new_meter: Quantities | None = None
    """The meter was changed at this reading, and the new one starts from these."""


class Weight(Frozen):
    """How much of a total falls on one day, relative to the other days."""

    day: Day
    weight: Quantity


_ClockTime = Annotated[
    datetime,
    PlainValidator(lambda given: parse_clock_time(str(given))),
    PlainSerializer(datetime.isoformat, return_type=str, when_used="json"),
    WithJsonSchema({"type": "string", "examples": ["2025-10-26T02:15+01:00"]}),
]


class Interval(Frozen):
    """One hour or quarter-hour."""

    start: _ClockTime
    kwh: Quantity
    band: Band | None = None


def _quarter_hour(text: str) -> str:
    if not re.fullmatch(r"([01]?\d|2[0-3]):(00|15|30|45)|24:00", text, re.ASCII):
        raise InvalidValue("not_a_quarter_hour", text=text)
    return text


_Weekdays = Annotated[
    tuple[Weekday, ...], at_most(limits.CHANGES_IN_A_BILL), BeforeValidator(as_list)
]


class Hours(Frozen):
    """Local clock hours in each week. An end that is not after the start is on the next day."""

    days: _Weekdays = WEEKDAYS
    start: Annotated[str, AfterValidator(_quarter_hour)] = Field(alias="from")
    end: Annotated[str, AfterValidator(_quarter_hour)] = Field(alias="to")


_FEW_ENOUGH = at_most(limits.ENTRIES_IN_A_BILL)


class Metering(Total):
    """A period, with all that is known of the consumption in and around it."""

    totals: Annotated[tuple[Total, ...], _FEW_ENOUGH] = ()
    readings: Annotated[tuple[Reading, ...], _FEW_ENOUGH] = ()
    weights: Annotated[tuple[Weight, ...], _FEW_ENOUGH] = ()
    """They share a total among its days, in place of the even split."""
    intervals: Annotated[tuple[Interval, ...], _FEW_ENOUGH] = ()
    low_band: Annotated[tuple[Hours, ...], at_most(limits.CHANGES_IN_A_BILL)] = ()
    """The hours of NT, for intervals that have no band."""
