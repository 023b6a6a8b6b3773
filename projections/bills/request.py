"""What a bill is asked for."""

from decimal import Decimal
from fractions import Fraction
from typing import Self

from pydantic import Field, model_validator

from events.fields import Day, Frozen, Quantity, Text
from events.periods import Period
from events.prices import Band
from events.units import Measure


class BillRequest(Frozen):
    tariffs: tuple[Text, ...] = Field(min_length=1)
    """Each as `party/tariff`. Several make one bill."""
    start: Day = Field(alias="from")
    end: Day = Field(alias="to")
    """The last day billed."""
    kwh: Quantity | None = None
    kwh_vt: Quantity | None = None
    kwh_nt: Quantity | None = None
    m3: Quantity | None = None
    attributes: dict[Text, Text] = Field(default_factory=dict, alias="set")
    strict: bool = False
    """Refuse inferred and indicative figures."""
    vat_date: Day | None = None
    """Apply this day's VAT rate to the whole bill."""

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        Period(self.start, self.end)
        if self.kwh is not None and self.bands:
            raise ValueError("give the total kWh or the VT and NT quantities, not both")
        if len(set(self.tariffs)) < len(self.tariffs):
            raise ValueError("a tariff is named twice, and would be billed twice")
        return self

    @property
    def period(self) -> Period:
        return Period(self.start, self.end)

    @property
    def bands(self) -> dict[Band, Decimal]:
        given: dict[Band, Decimal | None] = {"VT": self.kwh_vt, "NT": self.kwh_nt}
        return {band: kwh for band, kwh in given.items() if kwh is not None}

    def total(self, measure: Measure, band: Band | None = None) -> Fraction | None:
        """The quantity that a price applies to, or None if it was not given."""
        if measure is Measure.M3:
            parts = [self.m3]
        elif band:
            parts = [self.bands.get(band)]
        else:
            parts = [self.kwh_vt, self.kwh_nt] if self.bands else [self.kwh]
        known = [Fraction(part) for part in parts if part is not None]
        return sum(known, Fraction()) if len(known) == len(parts) else None
