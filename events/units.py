"""Units of price, and the measure that each one is billed by."""

import re
from enum import StrEnum
from fractions import Fraction


class Measure(StrEnum):
    """What a bill line counts."""

    KWH = "kWh"
    M3 = "m3"
    MONTH = "month"
    ITEM = "item"


class Unit(StrEnum):
    """What a printed price is for."""

    PER_KWH = "EUR/kWh"
    PER_MWH = "EUR/MWh"
    PER_M3 = "EUR/m3"
    PER_MONTH = "EUR/month"
    PER_YEAR = "EUR/year"
    EACH = "EUR"
    MULTIPLE = "multiple"

    @property
    def measure(self) -> Measure:
        return _SIZES[self][0]

    @property
    def size(self) -> Fraction:
        """How many of its measure one of this unit holds."""
        return _SIZES[self][1]

    @classmethod
    def _missing_(cls, value: object) -> "Unit | None":
        """Accept other spellings, such as `€ / MWh`, `EUR/m³` or `€/mesiac`."""
        spelling = "".join(str(value).replace("€", "EUR").replace("³", "3").lower().split())
        spelling = re.sub(r"/mes(?:iac|\.)?$", "/month", spelling).replace("/rok", "/year")
        return next((unit for unit in cls if unit.lower() == spelling), None)


_SIZES = {
    Unit.PER_KWH: (Measure.KWH, Fraction(1)),
    Unit.PER_MWH: (Measure.KWH, Fraction(1000)),
    Unit.PER_M3: (Measure.M3, Fraction(1)),
    Unit.PER_MONTH: (Measure.MONTH, Fraction(1)),
    Unit.PER_YEAR: (Measure.MONTH, Fraction(12)),
    Unit.EACH: (Measure.ITEM, Fraction(1)),
    Unit.MULTIPLE: (Measure.ITEM, Fraction(1)),
}
