"""Derived figures, shortened for the eye. No amount is computed from what this gives."""

from decimal import Decimal
from fractions import Fraction

from api.messages.words import Words
from events.numbers import round_half_away

MARK = "\N{ALMOST EQUAL TO}"

_MOST_PLACES_KEPT = 7
_PLACES_BELOW_ONE, _PLACES_FROM_ONE = 6, 4


class RoundingWords(Words):
    """Rounds a figure that has more decimals than acts print, and marks it: `≈ 0.180672`."""

    def number(self, value: Decimal | int, *, signed: bool = False) -> str:
        if -int(Decimal(value).as_tuple().exponent) <= _MOST_PLACES_KEPT:
            return super().number(value, signed=signed)
        places = _PLACES_BELOW_ONE if -1 < value < 1 else _PLACES_FROM_ONE
        rounded = round_half_away(Fraction(value), places)
        mark = "" if rounded == value else f"{MARK}\N{NO-BREAK SPACE}"
        return mark + super().number(rounded, signed=signed)
