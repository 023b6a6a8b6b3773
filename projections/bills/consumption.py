"""Sharing a period's consumption among its days."""

from fractions import Fraction

from events.numbers import round_half_away
from events.periods import Period

QUANTITY_PLACES = 3


def consumed(total: Fraction, part: Period, whole: Period) -> Fraction:
    """The difference of two rounded running totals, so that the parts add up to the whole."""

    def after(days: int) -> Fraction:
        if days == whole.days:
            return total
        return Fraction(round_half_away(total * days / whole.days, QUANTITY_PLACES))

    before = (part.first - whole.first).days
    return after(before + part.days) - after(before)
