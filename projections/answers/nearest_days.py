"""The days nearest to a refused one on which a tariff has a price."""

from collections.abc import Iterable
from datetime import date

from events.periods import Period
from projections.answers.tariff_history import TariffHistory


def nearest_priced_days(history: TariffHistory, day: date) -> list[date]:
    """Return the last day with a price before `day` and the first after it, where there are any."""
    priced = [Period.of(each.start, each.end) for each in history.periods if each.prices]
    before = [days.last for days in priced if days.last < day]
    after = [days.first for days in priced if days.first > day]
    return [*before[-1:], *after[:1]]


def closest_day(periods: Iterable[Period], day: date) -> date | None:
    """Return the day of `periods` that is closest to `day`, which may be `day` itself."""
    closest = (min(max(day, days.first), days.last) for days in periods)
    return min(closest, key=lambda each: abs(each - day), default=None)
