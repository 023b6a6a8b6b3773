"""What an act says besides its prices."""

from pydantic import Field

from events.conditions import Range, When
from events.fields import Code, Day, Frozen, Name, Number, Qualified, Quantity, Text
from events.periods import Period


class Attribute(Frozen):
    """An input that the act leaves to the customer's contract."""

    name: Name
    about: Text | None = None
    values: tuple[Text, ...] = ()
    unit: Text | None = None
    """An attribute with a unit is a number, and never a negative one."""
    above: Number | None = None
    up_to: Number | None = None

    @property
    def range(self) -> Range:
        return Range(above=self.above, up_to=self.up_to)


class Conversion(Frozen):
    """How metered gas is converted to kWh.

    Metered m³ times `factor` is the volume, and that times the month's mean calorific value is kWh.
    """

    factor: Name
    calorific_value: Qualified


class ApprovedFor(Frozen):
    """The capacity and the yearly volume for which a two-part heat price was approved."""

    kw: Quantity
    kwh: Quantity = Field(gt=0)


class Eligibility(Frozen):
    """Who may have a tariff. A breach changes no price, and the bill warns of it."""

    about: Text
    tariffs: tuple[Code, ...] = ()
    """With none listed, all of the act's."""
    when: When = Field(default_factory=dict)
    requires: When = Field(default_factory=dict)
    keep_months: int | None = Field(None, ge=1)
    """How long a customer keeps the tariff before changing to another."""
    place: Text | None = None


class SourceConflict(Frozen):
    """A place where the document contradicts itself, and the days that it leaves in doubt."""

    about: Text
    start: Day | None = Field(None, alias="from")
    end: Day | None = Field(None, alias="to")

    @property
    def period(self) -> Period | None:
        return Period.of(self.start, self.end) if self.start or self.end else None
