"""The units in which meters' figures are written."""

from decimal import Decimal
from fractions import Fraction
from typing import Literal, NamedTuple

from events import limits
from events.numbers import shortest
from events.slots import QUARTERS_PER_HOUR


class MeterUnit(NamedTuple):
    symbol: str
    field: Literal["kwh", "kvarh", "m3", "gj"]
    """The quantity of a request that it measures."""
    size: Fraction
    """In kWh, kVArh, m³ or GJ. A unit of power is taken to last for a quarter-hour."""
    is_power: bool = False

    def converted(self, figure: Decimal, times: Decimal | int = 1) -> Decimal:
        """Convert a figure to the request's unit. One that is in it already keeps its digits."""
        if self.size == 1 == times:
            return figure
        return shortest(Fraction(figure) * self.size * Fraction(times), limits.DIGITS // 2)


_PREFIXES = {"": Fraction(1, 1000), "k": Fraction(1), "M": Fraction(1000), "G": Fraction(10**6)}
_BASES: dict[str, Literal["kwh", "kvarh"]] = {"W": "kwh", "VAr": "kvarh"}
_ALL = [
    *(MeterUnit(f"{p}{b}h", _BASES[b], size) for p, size in _PREFIXES.items() for b in _BASES),
    *(
        MeterUnit(f"{p}{b}", _BASES[b], size / QUARTERS_PER_HOUR, is_power=True)
        for p, size in _PREFIXES.items()
        for b in _BASES
    ),
    MeterUnit("m3", "m3", Fraction(1)),
    MeterUnit("GJ", "gj", Fraction(1)),
    MeterUnit("MJ", "gj", Fraction(1, 1000)),
]

UNITS = {unit.symbol.lower(): unit for unit in _ALL}
"""By their symbols in lower case."""
