"""A series' figures: for each day one, or one for each of its hours or quarter-hours."""

import re
from datetime import date
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from events import limits
from events.days import parse_day
from events.fields import Day, as_list
from events.messages import InvalidValue
from events.numbers import parse_number, plain
from events.periods import calendar_period

SeriesUnit = Literal["EUR/MWh", "EUR/kWh", "kWh/m3"]

_MONTH = re.compile(r"\d{4}-\d\d")
_PLAIN_FIGURES = re.compile(r"(?:-?\d{1,20}(?:\.\d{1,20})?;)+", re.ASCII)


def _figures(given: object) -> object:
    """Check one day's figures, and spell them plainly.

    They stay text, since a bill needs few of the many that an event holds.
    """
    figures = as_list(given)
    if not isinstance(figures, list | tuple):
        return figures
    joined = "".join(f"{figure};" for figure in figures)
    if _PLAIN_FIGURES.fullmatch(joined) and joined.count(";") == len(figures):
        return figures
    return [plain(parse_number(str(figure or ""))) for figure in figures]


def _by_day(given: object) -> object:
    """Key the figures by day, in order. A month, as `2022-04`, stands for each of its days."""
    if not isinstance(given, dict):
        return given
    days: dict[date, object] = {}
    for key, figures in given.items():
        if _MONTH.fullmatch(str(key)):
            named = list(calendar_period(parse_day(f"{key}-01"), months=1))
        else:
            named = [parse_day(str(key))]
        if repeated := days.keys() & named:
            raise InvalidValue("day_given_twice", day=min(repeated))
        if len(days) + len(named) > limits.PERIOD_DAYS:
            raise InvalidValue("too_many_days", most=limits.PERIOD_DAYS)
        days |= dict.fromkeys(named, figures)
    return {str(day): days[day] for day in sorted(days)}


SeriesValues = Annotated[
    dict[Day, Annotated[tuple[str, ...], BeforeValidator(_figures)]],
    Field(min_length=1),
    BeforeValidator(_by_day),
]
