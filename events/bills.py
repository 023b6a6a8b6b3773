"""The parts of a bill, as it is answered and as it is stored once issued."""

from typing import ClassVar

from pydantic import AliasChoices, Field, computed_field

from events.fields import Day, Frozen, Number
from events.notices import Coded, Notice, Sentence
from events.periods import Period
from events.prices import Band
from events.units import Unit


class Dated(Frozen):
    """Something that covers a run of days, both ends included."""

    start: Day = Field(validation_alias=AliasChoices("from", "start"), serialization_alias="from")
    end: Day = Field(validation_alias=AliasChoices("to", "end"), serialization_alias="to")

    @property
    def period(self) -> Period:
        return Period(self.start, self.end)


class Amounts(Frozen):
    net: Number
    vat: Number
    gross: Number


class Line(Dated):
    """One charge of a bill, rounded to the cent."""

    tariff: str
    component: str
    band: Band | None = None
    quantity: Number
    """An exact fraction, shown to ten decimals."""
    quantity_unit: str
    price: Number
    unit: Unit
    amount: Number
    vat_rate: Number
    vat_included: bool
    acts: tuple[str, ...]
    basis: Sentence | None = None
    """The rule in words, where there is one."""

    @computed_field  # type: ignore[prop-decorator]
    @property
    def basis_notice(self) -> Notice | None:
        """The same rule, with its code and parameters."""
        return self.basis


class TaxLine(Frozen):
    """The net amount and the VAT of a bill or a note at one rate."""

    rate: Number | None = None
    """Null only in a note on an imported bill, whose split by rate is unknown."""
    net: Number
    vat: Number
    acts: tuple[str, ...] = ()


class NotJudged(Dated, Coded):
    """A charge that may be due, but is not on this bill."""

    sentence_field: ClassVar[str] = "reason"

    tariff: str
    component: str
    reason: Sentence


class Computed(Dated, Amounts):
    """A bill's figures, and all that is needed besides its request to compute them again."""

    position: int
    issued_by: Day | None = None
    arithmetic: int
    """The version of the rules by which it was computed."""
    vat_date: Day | None = None
    lines: tuple[Line, ...]
    taxes: tuple[TaxLine, ...]
    not_judged: tuple[NotJudged, ...]
    uncertain: bool
    """It rests on an inferred or indicative figure, or leaves consumption with no charge."""
