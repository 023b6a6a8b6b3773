"""Days as small integers, and the months that have passed by each, as exact integers too."""

from datetime import date
from math import lcm
from typing import get_args

import numpy as np
from numpy.typing import NDArray

from events.acts import Proration
from events.periods import DAY, Period

Ints = NDArray[np.int64]

HORIZON = Period(date(1900, 1, 1), date(2099, 12, 31))
"""The kernel bills these days. Day 0 is the first, and a period's `stop` is the day after it."""

MONTH = lcm(28, 29, 30, 31, 365, 366)
"""The units in one month. Any day is a whole number of them, under every proration rule."""
LONGEST_DAY = MONTH // 28


def number_of(day: date) -> int:
    return (day - HORIZON.first).days


def day_of(number: int) -> date:
    return HORIZON.first + DAY * number


def bounds_of(period: Period) -> tuple[int, int]:
    return number_of(period.first), number_of(period.last) + 1


def _calendar() -> tuple[Ints, Ints, Ints]:
    """For each day and the one after the last: its month's start and end, and its year's length."""
    days = np.datetime64(HORIZON.first) + np.arange(HORIZON.days + 1)
    month, year = days.astype("datetime64[M]"), days.astype("datetime64[Y]")
    start, end, new_year, next_year = (
        (edge.astype("datetime64[D]") - days[0]).astype(np.int64)
        for edge in (month, month + 1, year, year + 1)
    )
    return start, end, next_year - new_year


MONTH_START, _MONTH_END, _YEAR_LENGTH = _calendar()
NEXT_WHOLE_MONTH = np.where(np.arange(len(MONTH_START)) == MONTH_START, MONTH_START, _MONTH_END)


def _before(each_day: Ints) -> Ints:
    return np.cumsum(each_day) - each_day


def _by_days(rule: Proration) -> Ints:
    return _before(
        12 * MONTH // (_YEAR_LENGTH if "actual" in rule else np.full_like(_YEAR_LENGTH, 365))
    )


_RULES: tuple[Proration, ...] = get_args(Proration)
_BY_MONTHS = _before(MONTH // (_MONTH_END - MONTH_START))

OFFSETS = {rule: place * len(MONTH_START) for place, rule in enumerate(_RULES)}
BY_DAYS = np.concatenate([_by_days(rule) for rule in _RULES])
"""At a rule's offset plus a day: the units before that day, all counted by the rule's day rule."""
BY_MONTHS_INSTEAD = np.concatenate([(_BY_MONTHS - _by_days(r)) * ("months" in r) for r in _RULES])
"""What to add to that where the days are counted as whole calendar months."""
