"""Units of price, and the measure that each one is billed by."""

from enum import StrEnum
from fractions import Fraction


class Measure(StrEnum):
    """What a bill line counts."""

    KWH = "kWh"
    M3 = "m3"
    MONTH = "month"
    ITEM = "item"
    DAY = "day"
    KW = "kW"
    KVARH = "kVArh"
    FED_IN_KWH = "kWh fed in"
    FED_IN_KVARH = "kVArh fed in"

    @property
    def fed_in(self) -> "Measure":
        """The same measure for what flows into the grid, where that is metered apart."""
        return _FED_IN.get(self, self)


_FED_IN = {Measure.KWH: Measure.FED_IN_KWH, Measure.KVARH: Measure.FED_IN_KVARH}

CONSUMED = frozenset({Measure.KWH, Measure.M3})
"""The measures of consumption itself. A tariff that ever prices one must always do so."""
METERED = frozenset({*CONSUMED, Measure.KVARH, *_FED_IN.values()})
"""Those that a meter adds up."""

KWH_IN_A_GJ = Fraction(2500, 9)


OTHER_SPELLINGS = {
    "m³": "m3",
    **dict.fromkeys(("deň", "den"), "day"),
    **dict.fromkeys(("mesiac", "mes.", "mes"), "month"),
    "rok": "year",
}
"""What else may follow the slash of a unit."""


class Unit(StrEnum):
    """What a printed price is for."""

    PER_KWH = "EUR/kWh"
    PER_MWH = "EUR/MWh"
    PER_GJ = "EUR/GJ"
    PER_M3 = "EUR/m3"
    PER_KVARH = "EUR/kVArh"
    PER_MVARH = "EUR/MVArh"
    PER_KW = "EUR/kW"
    PER_MW = "EUR/MW"
    PER_DAY = "EUR/day"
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

    @property
    def line_unit(self) -> tuple[str, Fraction]:
        """What a bill line's quantity is in, and how many of the measure one of that holds.

        It is the measure itself, except that no decimal tells the kWh in a GJ.
        """
        return ("GJ", self.size) if self is Unit.PER_GJ else (self.measure.value, Fraction(1))

    @property
    def base_quantity(self) -> Fraction:
        """How much of a bill line's quantity the price is for."""
        return self.size / self.line_unit[1]

    @classmethod
    def _missing_(cls, value: object) -> "Unit | None":
        """Accept other spellings, such as `€ / MWh`, `EUR/m³` or `€/mesiac`."""
        money, slash, per = "".join(str(value).replace("€", "EUR").lower().split()).partition("/")
        spelling = money + slash + OTHER_SPELLINGS.get(per, per)
        return next((unit for unit in cls if unit.lower() == spelling), None)


_SIZES = {
    Unit.PER_KWH: (Measure.KWH, Fraction(1)),
    Unit.PER_MWH: (Measure.KWH, Fraction(1000)),
    Unit.PER_M3: (Measure.M3, Fraction(1)),
    Unit.PER_GJ: (Measure.KWH, KWH_IN_A_GJ),
    Unit.PER_KVARH: (Measure.KVARH, Fraction(1)),
    Unit.PER_MVARH: (Measure.KVARH, Fraction(1000)),
    Unit.PER_KW: (Measure.KW, Fraction(1)),
    Unit.PER_MW: (Measure.KW, Fraction(1000)),
    Unit.PER_DAY: (Measure.DAY, Fraction(1)),
    Unit.PER_MONTH: (Measure.MONTH, Fraction(1)),
    Unit.PER_YEAR: (Measure.MONTH, Fraction(12)),
    Unit.EACH: (Measure.ITEM, Fraction(1)),
    Unit.MULTIPLE: (Measure.ITEM, Fraction(1)),
}
