"""A limit that is worked out from the capped tariff's own prices. See docs/reference/caps.md."""

from typing import Literal

from pydantic import Field

from events.fields import Attributes, Code, Day, Frozen, Name, Number
from events.units import Unit


class Relative(Frozen):
    """How a cap's figure and a reference price together give the limit."""

    by: Literal["times", "plus", "minus"]
    """What is done to the reference price with the cap's figure."""
    on: Day | None = None
    """The reference day. Without it, the price is that of the day of supply."""
    since: Day | None = None
    """The act names all the days from this one to `on`. A price that changed on them is unclear."""
    of: Literal["approved", "charged"] = "approved"
    """Whether the price is the regulator's maximum, or what the supplier charged."""
    unit: Unit | None = None
    """Of the limit, where the cap's own figure is a factor."""
    when: Attributes = Field(default_factory=dict)
    """Take the price for a customer who has these values."""
    tariffs: tuple[Code, ...] = ()
    """The only tariffs whose prices can be the reference. With none listed, any can."""
    summed_with: tuple[Name, ...] = ()
    """The limit is on the sum with these components. They stay as they are, unless `pro_rata`."""
    pro_rata: bool = False
    """This component gets its share of the limit, in the ratio of the approved prices."""
    at_most: Number | None = None
    """A fixed figure that the limit never exceeds."""
    vat_included: bool = False
    """The figures are printed with VAT, and the reference price is taken with that of its day."""
    all_components: bool = False
    """It limits each running charge by itself: those measured as `unit` is, or else all."""
