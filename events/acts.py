"""Acts and parties, in the one shape that act files and stored events share.

These models check shape only. What a new act must also satisfy is checked when it is recorded,
so that a rule added later cannot stop an old event from being read.
"""

from datetime import date
from functools import lru_cache
from typing import Annotated, Literal, Self, get_args

from pydantic import BeforeValidator, Field, model_validator

from events import limits
from events.bands import TimeBands
from events.clauses import ApprovedFor, Attribute, Conversion, Eligibility, SourceConflict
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
    Url,
)
from events.messages import InvalidValue, Message
from events.periods import Period
from events.prices import Keyed, Price
from events.series import SeriesUnit, SeriesValues

Commodity = Literal["electricity", "gas", "heat", "water"]
Activity = Literal["supply", "distribution", "transmission", "levy"]
Proration = Literal["days/365", "days/actual", "months", "months+days/365", "months+days/actual"]

DEFAULT_COMMODITY: Commodity = "electricity"
ANY_PARTY = "*"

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
    activity: Activity | None = None
    """Where it differs from the act's."""
    reference_tariff: TariffName | None = None
    """The tariff whose earlier prices its caps are worked out from, where that is not itself."""
    approved_for: ApprovedFor | None = None
    conversion: Conversion | None = None
    bands: TimeBands = ()
    """Its time bands, where they are other than VT and NT, or where the act sets their hours."""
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
    url: Url | None = None
    """Where the source document is published."""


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
    activity: Activity | None = None
    """What its tariffs are for. Only with one are they reached by laws that name no party."""
    proration: Proration | None = None
    vat_included: bool = False
    outside_vat: tuple[Name, ...] = ()
    """The components that bear no VAT, such as a penalty. Its amendments keep them so."""
    replaces: tuple[Text, ...] = ()
    under: tuple[Text, ...] = ()
    """The decisions that it says it follows. They appear in lineage and change no price."""
    stands_alone: bool = False
    """A cap that is known to be billed, even on days whose own prices are not on record."""
    introduces: bool = False
    """Its tariffs did not exist before it, so earlier days cost nothing and are no gap."""
    abolishes: bool = False
    """Its tariffs end with it, so later days cost nothing and are no gap."""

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
    changes_no_price: bool = False
    """Its text is known, and leaves the prices as they are."""

    @property
    def cited_only(self) -> bool:
        changes = self.prices, self.withdraws, self.extends, self.defaults, self.eligibility
        return not (any(changes) or self.changes_no_price)


class Repeal(_Act):
    """Ends an act from a day on (ex nunc)."""

    kind: Literal["repeal"]
    repeals: Text
    start: Day = Field(alias="from")
    abolishes: bool = False
    """The repealed act's tariffs end with it, so later days cost nothing and are no gap."""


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


def market(commodity: Commodity, activity: Activity) -> str:
    """Return the name by which a cap addresses every party's tariffs of one kind."""
    return f"{ANY_PARTY}/{commodity}-{activity}"


MARKETS: dict[str, Commodity] = {
    market(commodity, activity): commodity
    for commodity in get_args(Commodity)
    for activity in get_args(Activity)
}
"""All such names, each with its commodity."""


def activities_in(act: Act) -> set[Activity]:
    """Return the activities that an act declares for any of its tariffs."""
    if not isinstance(act, PricingAct):
        return set()
    return {each for each in (act.activity, *(t.activity for t in act.tariffs)) if each}


def parties_referred_to(act: Act) -> set[str]:
    """Return the other parties whose tariffs an act names as `reference_tariff`."""
    names = (t.reference_tariff for t in act.tariffs) if isinstance(act, PricingAct) else ()
    return {name.partition("/")[0] for name in names if name and is_qualified(name)} - {act.party}


def act_name(act: Act) -> Message:
    """Return the act's kind and number as a phrase, such as "price list 2023/1"."""
    return Message(_NAME_CODES[act.kind], number=act.number)
