"""How a price becomes a charge, where that is more than months or consumption times the figure.

A rule has three independent parts: what is counted, the period that it is judged over, and where
the rate comes from. docs/reference/rules.md shows them at work.
"""

from collections.abc import Iterator
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, PlainSerializer, PlainValidator, WithJsonSchema

from events.fields import (
    Attributes,
    Frozen,
    Name,
    Qualified,
    Text,
    as_list,
    checked_name,
    clean_text,
)
from events.numbers import parse_number, plain
from events.units import Measure, Unit

MEASURED = {
    "kwh": Measure.KWH,
    "m3": Measure.M3,
    "months": Measure.MONTH,
    "kW": Measure.KW,
    "kVArh": Measure.KVARH,
}
"""What a count can be of, besides an attribute. No attribute's name has a capital."""

PERIODS_KWH = "kWh"
"""As a factor in a count: the period's consumption."""


def _factor(given: object) -> Decimal | str:
    text = plain(given) if isinstance(given, Decimal) else clean_text(str(given))
    return text if text[0].isalpha() else parse_number(text)


def _spelt(factor: Decimal | str) -> str:
    return factor if isinstance(factor, str) else plain(factor)


Factor = Annotated[
    Decimal | str,
    PlainValidator(_factor),
    PlainSerializer(_spelt, return_type=str, when_used="json"),
    WithJsonSchema({"type": "string", "description": "A number, or a numeric attribute's name."}),
]
Product = Annotated[tuple[Factor, ...], BeforeValidator(as_list)]


def _counted(given: object) -> object:
    return checked_name(given) if isinstance(given, str) and given not in MEASURED else given


class Count(Frozen):
    """A quantity: cut at its thresholds, then scaled, then perhaps rounded up."""

    of: Annotated[str, BeforeValidator(_counted)]
    """A numeric attribute, or the period's `kwh`, `m3`, `months`, `kVArh` or peak `kW`."""
    peaks: int | None = Field(None, ge=1)
    """Count the period's highest days, each against the thresholds, instead of its total."""
    above: Product = ()
    up_to: Product = ()
    below: Product = ()
    """Count what is missing to this."""
    times: Product = ()
    divided_by: Product = ()
    started: bool = False
    """A started unit counts as a whole one."""
    unit: Text | None = None
    """What the result is in, for the bill to show."""

    @property
    def measure(self) -> Measure | None:
        return MEASURED.get(self.of)

    @property
    def products(self) -> dict[str, Product]:
        return {n: getattr(self, n) for n in ("above", "up_to", "below", "times", "divided_by")}

    @property
    def attributes(self) -> Iterator[str]:
        if not self.measure:
            yield self.of
        factors = (factor for product in self.products.values() for factor in product)
        yield from (f for f in factors if isinstance(f, str) and f != PERIODS_KWH)


class LadderStep(Frozen):
    """One value of a ladder's attribute, and the consumption up to which it applies."""

    value: Text
    up_to: Product = ()
    """The last step has no bound."""


class Ladder(Frozen):
    """The values of an attribute, such as a tariff group, in order of rising consumption.

    The value reached is the first, from the customer's own upwards, whose bound is not exceeded.
    """

    attribute: Name
    of: Literal["kwh", "m3"]
    steps: tuple[LadderStep, ...] = Field(min_length=2)


class Reference(Frozen):
    """A rate that stands elsewhere: in an attribute, or in another component of the tariff."""

    unit: Unit
    attribute: Name | None = None
    component: Name | None = None
    when: Attributes = Field(default_factory=dict)
    """Take the component's rate for a customer who has these values."""
    reached: Ladder | None = None
    less_own: bool = False
    """Less the rate that this customer pays for the component."""


class Rule(Frozen):
    """How a price is charged. With no field set, it is multiplied by months or consumption."""

    count: Count | None = None
    """Without a period it multiplies the months or the consumption; with one it is the quantity."""
    period: Literal["month", "quarter", "year", "contract"] | None = None
    """The charge is judged over each such period, and falls on its last day."""
    months: tuple[Annotated[int, Field(ge=1, le=12)], ...] = ()
    """Only the periods that end in these months."""
    only_if: Count | None = None
    """Nothing is charged unless this is above zero."""
    multiple_of: Reference | None = None
    """The price is not money, but how many times this rate is charged."""
    plus: Qualified | None = None
    """A series whose monthly mean, weighted by consumption, is added to the price."""
    fed_in: bool = False
    """It is the price of what flows into the grid, and its counts are of that too."""

    @property
    def counts(self) -> dict[str, Count]:
        named = {"count": self.count, "only_if": self.only_if}
        return {name: count for name, count in named.items() if count}

    @property
    def attributes(self) -> Iterator[str]:
        """The numeric attributes that it reads."""
        for count in self.counts.values():
            yield from count.attributes
        if reference := self.multiple_of:
            steps = reference.reached.steps if reference.reached else ()
            factors = [reference.attribute, *(f for step in steps for f in step.up_to)]
            yield from (factor for factor in factors if isinstance(factor, str))


PLAIN = Rule.model_construct()
