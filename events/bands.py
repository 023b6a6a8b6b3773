"""Time bands, and the hours of the week that belong to each."""

import re
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from events import limits
from events.fields import Frozen, as_list, at_most
from events.messages import InvalidValue
from events.prices import Band

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
DayKind = Literal[Weekday, "holiday", "working_holiday"]
"""A `holiday` is a day of rest. A `working_holiday` is a holiday on which people work."""

WEEKDAYS: tuple[Weekday, ...] = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
USUAL_BANDS: tuple[Band, ...] = ("VT", "NT")
"""The high and the low band, which no act needs to declare."""


def _quarter_hour(text: str) -> str:
    if not re.fullmatch(r"([01]?\d|2[0-3]):(00|15|30|45)|24:00", text, re.ASCII):
        raise InvalidValue("not_a_quarter_hour", text=text)
    return text


_Days = Annotated[tuple[DayKind, ...], at_most(limits.CHANGES_IN_A_BILL), BeforeValidator(as_list)]
_ClockTime = Annotated[str, AfterValidator(_quarter_hour)]


class Hours(Frozen):
    """Local clock hours on some days. An end that is not after the start is on the next day."""

    days: _Days = WEEKDAYS
    start: _ClockTime = Field("0:00", alias="from")
    end: _ClockTime = Field("24:00", alias="to")


class TimeBand(Frozen):
    """One of a tariff's bands."""

    name: Band
    hours: Annotated[tuple[Hours, ...], at_most(limits.CHANGES_IN_A_BILL)] = ()


def _cover_all_hours_once(bands: tuple[TimeBand, ...]) -> tuple[TimeBand, ...]:
    if len({band.name.lower() for band in bands}) < len(bands):
        raise InvalidValue("band_named_twice")
    timed = [bool(band.hours) for band in bands]
    if any(timed) and (timed[-1] or not all(timed[:-1])):
        raise InvalidValue("bands_need_hours")
    return bands


TimeBands = Annotated[
    tuple[TimeBand, ...], at_most(limits.BANDS_OF_A_TARIFF), AfterValidator(_cover_all_hours_once)
]
"""A moment is in the first band whose hours hold it, or else in the last."""
