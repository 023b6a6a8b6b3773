"""The parts of a bill, as it is answered and as it is stored once issued."""

from fractions import Fraction
from typing import ClassVar

from pydantic import AliasChoices, Field, computed_field

from events.fields import Day, Frozen, Number
from events.notices import Coded, Notice, Sentence
from events.numbers import cents, exact_sum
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


class AdvanceLine(Amounts):
    """An advance that a document deducts. One that a note takes back is negative."""

    day: Day | None = None
    rate: Number
    number: str | None = None


class Payable(Amounts):
    """The amounts of a whole supply, and what is left of them after the advances."""

    advance_lines: tuple[AdvanceLine, ...] = ()

    @computed_field  # type: ignore[prop-decorator]
    @property
    def advances(self) -> Amounts:
        """The sum of `advance_lines`."""
        lines = self.advance_lines
        net, vat = exact_sum(line.net for line in lines), exact_sum(line.vat for line in lines)
        return Amounts(net=cents(net), vat=cents(vat), gross=cents(net + vat))

    @computed_field  # type: ignore[prop-decorator]
    @property
    def due(self) -> Number:
        """`gross` less the advances. If it is negative, the customer gets it back."""
        if not self.advance_lines:
            return self.gross
        return cents(Fraction(self.gross) - exact_sum(line.gross for line in self.advance_lines))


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
    outside_vat: bool = False
    """It bears no VAT at all. Its `vat_rate` is then zero."""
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


class Computed(Dated, Payable):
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
