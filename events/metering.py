"""The forms in which a request can give consumption."""

from collections.abc import Mapping
from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from operator import add
from typing import Annotated, Literal, Self, get_args

from pydantic import (
    AfterValidator,
    Field,
    PlainSerializer,
    PlainValidator,
    WithJsonSchema,
    model_validator,
)

from events import limits
from events.bands import USUAL_BANDS, Hours
from events.days import parse_clock_time
from events.fields import Day, Frozen, Label, Quantity, at_most
from events.messages import InvalidValue
from events.periods import Period
from events.prices import Band
from events.units import KWH_IN_A_GJ, Measure

MeterRegister = Literal["kwh", "kwh_vt", "kwh_nt", "m3"]

REGISTERS: tuple[MeterRegister, ...] = get_args(MeterRegister)
"""The usual registers, which are all that the bulk kernel knows."""
INTERVAL_REGISTERS = ("kwh", "fed_in_kwh", "kvarh", "fed_in_kvarh")
FURTHER_QUANTITIES = ("gj", *INTERVAL_REGISTERS[1:], "peak_kw")
"""The other single figures that a total can have."""
SINGLE_QUANTITIES = (*REGISTERS, *FURTHER_QUANTITIES)
BAND_PREFIX = "kwh_"

SUBSTITUTED, PRELIMINARY, INVALID = "substituted", "preliminary", "invalid"
"""The statuses of a figure that have a meaning. Any other counts as preliminary."""
SHARED = "shared"
"""The status of a figure that includes energy shared with another supply point."""

REGISTER_OF = {
    Measure.KWH: "kwh",
    Measure.M3: "m3",
    Measure.FED_IN_KWH: "fed_in_kwh",
    Measure.KVARH: "kvarh",
    Measure.FED_IN_KVARH: "fed_in_kvarh",
}


def register_for(measure: Measure, band: Band | None = None) -> str:
    """Name the meter register that holds this measure in this band. Only kWh have bands."""
    if band and measure is Measure.KWH:
        return register_of_band(band)
    return REGISTER_OF.get(measure, "kwh")


def register_of_band(band: Band) -> str:
    return BAND_PREFIX + band.lower()


def band_of(register: str) -> Band | None:
    """Name the band that a register counts, if it counts only one."""
    if not register.startswith(BAND_PREFIX):
        return None
    band = register.removeprefix(BAND_PREFIX)
    return band.upper() if band.upper() in USUAL_BANDS else band


class Quantities(Frozen):
    """A figure for each of the meter's registers that is known."""

    kwh: Quantity | None = None
    kwh_vt: Quantity | None = None
    kwh_nt: Quantity | None = None
    m3: Quantity | None = None
    gj: Quantity | None = None
    """The consumption in GJ, in place of `kwh`."""
    bands: Annotated[dict[Band, Quantity], at_most(limits.BANDS_OF_A_TARIFF)] | None = None
    """The kWh of each named time band. With `kwh_vt` and `kwh_nt`, they are all that was taken."""
    fed_in_kwh: Quantity | None = None
    """The energy fed into the grid."""
    kvarh: Quantity | None = None
    """The reactive energy taken from the grid."""
    fed_in_kvarh: Quantity | None = None
    """The reactive energy fed into the grid."""

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        usual = (self.kwh_vt is not None) + (self.kwh_nt is not None)
        if self.kwh is not None and (usual or self.bands):
            raise InvalidValue("total_and_bands")
        if self.gj is not None and (self.kwh is not None or usual or self.bands):
            raise InvalidValue("gj_and_kwh")
        if self.bands and len(self.in_bands()) < usual + len(self.bands):
            raise InvalidValue("band_named_twice")
        return self

    def in_bands(self) -> Mapping[str, Decimal]:
        """Return the figure of each band's register."""
        usual = {"kwh_vt": self.kwh_vt, "kwh_nt": self.kwh_nt}
        named = {register_of_band(band): kwh for band, kwh in (self.bands or {}).items()}
        return {register: kwh for register, kwh in usual.items() if kwh is not None} | named

    def given(self) -> dict[str, Fraction]:
        """Return the registers that have a figure. Where several bands do, `kwh` is their sum."""
        found: dict[str, Fraction] = {}
        if self.kwh is None:
            found = {register: Fraction(kwh) for register, kwh in self.in_bands().items()}
        if len(found) > 1:
            found["kwh"] = reduce(add, found.values())
        if self.gj is not None:
            found["kwh"] = Fraction(self.gj) * KWH_IN_A_GJ
        for register in REGISTER_OF.values():
            if (value := getattr(self, register)) is not None:
                found[register] = Fraction(value)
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

    peak_kw: Quantity | None = None
    """The highest mean power of a quarter-hour on those days."""


def _above_zero(number: Decimal) -> Decimal:
    if not number:
        raise InvalidValue("multiplier_of_zero")
    return number


Multiplier = Annotated[Quantity, AfterValidator(_above_zero)]


class Reading(Quantities):
    """The meter's registers at the end of a day."""

    day: Day
    new_meter: Quantities | None = None
    """The meter was changed at this reading, and the new one starts from these."""
    multiplier: Multiplier | None = None
    """What this meter's figures are multiplied by. At a change, it is the old meter's."""
    status: Label | None = None
    """Where the figures are not simply measured: `substituted`, `preliminary` or `invalid`."""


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
    kwh: Quantity | None = None
    band: Band | None = None
    fed_in_kwh: Quantity | None = None
    kvarh: Quantity | None = None
    fed_in_kvarh: Quantity | None = None
    status: Label | None = None
    """Where the figures are not simply measured: `substituted`, `preliminary` or `invalid`."""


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
