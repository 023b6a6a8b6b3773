"""Acts and parties, in the one shape that act files and stored events share.

These models check shape only. What a new act must also satisfy is checked when it is recorded,
so that a rule added later cannot stop an old event from being read.
"""

from datetime import date
from functools import lru_cache
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from events import limits
from events.clauses import Attribute, Conversion, Eligibility, SourceConflict
from events.fields import (
    Attributes,
    Code,
    Day,
    Frozen,
    Label,
    Name,
    Qualified,
    Quantity,
    Sha256,
    TariffName,
    Text,
)
from events.messages import InvalidValue, Message
from events.periods import Period
from events.prices import Keyed, Price
from events.series import SeriesUnit, SeriesValues

Commodity = Literal["electricity", "gas", "heat", "water"]
Proration = Literal["days/365", "days/actual", "months", "months+days/365", "months+days/actual"]

DEFAULT_COMMODITY: Commodity = "electricity"

_NAME_CODES = {
    "decision": "named_decision",
    "price_list": "named_price_list",
    "cap": "named_cap",
    "amendment": "named_amendment",
    "repeal": "named_repeal",
    "annulment": "named_annulment",
    "tax": "named_tax",
    "series": "named_series",
}


class Party(Frozen):
    """A supplier, or a body that sets a tax, a levy or a cap, or publishes a series."""

    id: Code
    name: Text
    ico: Text | None = None


class Tariff(Frozen):
    """A tariff that an act covers."""

    code: TariffName
    name: Text | None = None
    commodity: Commodity | None = None
    """Where it differs from the act's."""
    conversion: Conversion | None = None
    includes: tuple[Qualified, ...] = ()
    """The tariffs whose charges are already in this one's, and so cannot join its bill."""


@lru_cache(1024)
def _undescribed(code: str) -> Tariff:
    return Tariff(code=code)


_TariffOrCode = Annotated[
    Tariff, BeforeValidator(lambda value: {"code": value} if isinstance(value, str) else value)
]


class _Act(Frozen):
    party: Code
    number: Label
    issued: Day | None = None
    title: Text | None = None
    note: Text | None = None
    """What a reader should know about how the document was read."""
    sha256: Sha256 | None = None
    """Of the source document's file."""


class _Dated(_Act):
    start: Day | None = Field(None, alias="from")
    end: Day | None = Field(None, alias="to")

    @property
    def period(self) -> Period:
        return Period.of(self.start, self.end)


class _Priced(_Dated):
    indicative: bool = False
    """The document calls its own figures approximate."""
    defaults: Attributes = Field(default_factory=dict)
    attributes: tuple[Attribute, ...] = ()
    eligibility: tuple[Eligibility, ...] = ()
    conflicts: tuple[SourceConflict, ...] = ()
    tariffs: tuple[_TariffOrCode, ...] = ()
    prices: tuple[Price, ...] = Field((), max_length=limits.PRICES_IN_AN_ACT)

    @property
    def codes(self) -> frozenset[str]:
        """The tariffs that it lists or prices."""
        return frozenset({t.code for t in self.tariffs} | {p.tariff for p in self.prices})


class PricingAct(_Priced):
    """An act that sets prices for a period: a decision, a price list or a government's cap."""

    kind: Literal["decision", "price_list", "cap"]
    commodity: Commodity = DEFAULT_COMMODITY
    proration: Proration | None = None
    vat_included: bool = False
    outside_vat: tuple[Name, ...] = ()
    """The components that bear no VAT, such as a penalty. Its amendments keep them so."""
    replaces: tuple[Text, ...] = ()
    under: tuple[Text, ...] = ()
    """The decisions that it says it follows. They appear in lineage and change no price."""
    stands_alone: bool = False
    """A cap that is known to be billed, even on days whose own prices are not on record."""

    @model_validator(mode="after")
    def _prices_what_is_outside_vat(self) -> Self:
        if unpriced := set(self.outside_vat).difference(p.component for p in self.prices):
            raise InvalidValue("outside_vat_unpriced", components=sorted(unpriced))
        return self

    @property
    def cited_only(self) -> bool:
        return not self.prices

    def tariff(self, code: str) -> Tariff:
        """What it says of a tariff, which may be nothing."""
        return next((t for t in self.tariffs if t.code == code), None) or _undescribed(code)

    def commodity_of(self, code: str) -> Commodity:
        return self.tariff(code).commodity or self.commodity


class Amendment(_Priced):
    """A change to a decision, a price list or a cap."""

    kind: Literal["amendment"]
    amends: Text
    withdraws: tuple[Keyed, ...] = ()
    replaces_all_prices: bool = False
    extends: bool = False
    """Its base act stays in force on all of this amendment's days."""

    @property
    def cited_only(self) -> bool:
        return not (
            self.prices or self.withdraws or self.extends or self.defaults or self.eligibility
        )


class Repeal(_Act):
    """Ends an act from a day on (ex nunc)."""

    kind: Literal["repeal"]
    repeals: Text
    start: Day = Field(alias="from")


class Annulment(_Act):
    """Declares that an act never had effect (ex tunc)."""

    kind: Literal["annulment"]
    issued: Day
    annuls: Text
    revives: bool = True


class Tax(_Dated):
    """A VAT rate. It holds for every party's bills."""

    kind: Literal["tax"]
    start: Day = Field(alias="from")
    commodity: Commodity = DEFAULT_COMMODITY
    rate: Quantity
    replaces: tuple[Text, ...] = ()


class Series(_Act):
    """Published figures for some days, such as spot prices. Many acts make one series."""

    kind: Literal["series"]
    name: Code
    unit: SeriesUnit
    values: SeriesValues

    @property
    def start(self) -> date:
        return min(self.values)

    @property
    def end(self) -> date:
        return max(self.values)

    @property
    def period(self) -> Period:
        return Period(self.start, self.end)


Act = Annotated[
    PricingAct | Amendment | Repeal | Annulment | Tax | Series, Field(discriminator="kind")
]


class Correction(Frozen):
    """Mends our own transcription of an act."""

    kind: Literal["correction"]
    party: Code
    corrects: Text
    reason: Text
    act: Act


def target_of(act: Act) -> str | None:
    """The number of the act that this one amends, repeals or annuls."""
    match act:
        case Amendment():
            return act.amends
        case Repeal():
            return act.repeals
        case Annulment():
            return act.annuls
    return None


def is_qualified(tariff: str) -> bool:
    """Whether the name is `party/code`. Among acts, only a cap names tariffs so."""
    return "/" in tariff


def act_name(act: Act) -> Message:
    """Return the act's kind and number as a phrase, such as "price list 2023/1"."""
    return Message(_NAME_CODES[act.kind], number=act.number)
