"""A price as an act prints it, and the key that identifies it."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Annotated, Literal, NamedTuple

from pydantic import AfterValidator, Field

from events.conditions import Condition, When, describe, meet, spell
from events.fields import Day, Frozen, Name, Number, TariffName, Text
from events.messages import InvalidValue, Message
from events.periods import Period
from events.relative import Relative
from events.rules import PLAIN, Rule
from events.units import Measure, Unit

_BAND = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,39}")


def _band(text: str) -> str:
    if not _BAND.fullmatch(name := text.strip()):
        raise InvalidValue("not_a_band", text=text)
    return name.upper() if name.upper() in ("VT", "NT") else name


Band = Annotated[str, AfterValidator(_band)]
"""A time band: `VT`, `NT`, or one that its tariff declares."""
Evidence = Literal["stated", "quoted", "reported", "inferred"]


class Key(NamedTuple):
    """What a price is the price of."""

    tariff: str
    component: str
    band: Band | None
    when: tuple[tuple[str, Condition], ...]

    @property
    def charge(self) -> Message:
        """The component with its band, as a bill line names it."""
        return Message("charge", component=self.component, band=self.band)

    @property
    def order(self) -> tuple[str, ...]:
        """What keys are sorted by, so that their order is the same in every language."""
        return self.tariff, self.component, self.band or "", spell(dict(self.when))

    def allows(self, facts: Mapping[str, Condition]) -> bool:
        """Whether nothing in `facts` rules this variant out."""
        return all(name not in facts or meet(facts[name], asked) for name, asked in self.when)

    def shares_charge(self, other: "Key") -> bool:
        """Whether both price the same thing. A price with no band covers every band."""
        return self.component == other.component and (
            self.band == other.band or None in (self.band, other.band)
        )

    def collides(self, other: "Key") -> bool:
        """Whether one customer could be charged under both for the same thing."""
        return (
            self.tariff == other.tariff
            and self.shares_charge(other)
            and self.allows(dict(other.when))
        )

    @property
    def message(self) -> Message:
        """The key as a phrase, such as "DD2 energy VT (area=ZSD)"."""
        if not self.when:
            return Message("price_key", tariff=self.tariff, charge=self.charge)
        when = describe(dict(self.when))
        return Message("price_variant", tariff=self.tariff, charge=self.charge, when=when)

    def __str__(self) -> str:
        return str(self.message)


class Keyed(Frozen):
    """The fields that name a price."""

    tariff: TariffName
    component: Name
    band: Band | None = None
    when: When = Field(default_factory=dict)
    """The attribute values that a customer must have."""

    @property
    def key(self) -> Key:
        return Key(self.tariff, self.component, self.band, tuple(sorted(self.when.items())))


class Price(Keyed):
    """One figure, with its printed digits and unit."""

    price: Number
    unit: Unit
    start: Day | None = Field(None, alias="from")
    end: Day | None = Field(None, alias="to")
    rule: Rule | None = None
    """In an amendment, a price without one keeps the rule that its key had."""
    relative: Relative | None = None
    """In a cap: the figure is no price, but changes a reference price into the limit."""
    on_mean: bool = False
    """In a decision or a cap: it limits a bill's mean price, and not each of its lines."""
    optional: bool = False
    """A customer whom no variant of this component fits is not charged it."""
    evidence: Evidence = "stated"
    reason: Text | None = None
    """Why we believe an inferred figure."""
    place: Text | None = None
    """Where the figure stands in its document."""
    printed_gross: Number | None = None
    """The figure with VAT that the document prints beside a net price. It is never billed."""

    @property
    def period(self) -> Period:
        return Period.of(self.start, self.end)

    @property
    def charged_by(self) -> Rule:
        return self.rule or PLAIN

    @property
    def charged_in(self) -> Unit:
        """The unit of the rate that is charged, which for a multiple is not its own."""
        reference = self.charged_by.multiple_of or self.relative
        return (reference and reference.unit) or self.unit

    @property
    def measure(self) -> Measure:
        """What it is charged on."""
        measure = self.charged_in.measure
        return measure.fed_in if self.charged_by.fed_in else measure

    @property
    def per_measure(self) -> Fraction:
        """The price of one kWh, m³ or month."""
        return Fraction(self.price) / self.unit.size
