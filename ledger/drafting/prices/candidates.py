"""One figure with all that the text around it says, the nearest words prevailing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TypeVar

from events.acts import Commodity
from events.messages import Message
from events.prices import Band
from ledger.drafting.slovak.changes import Role
from ledger.drafting.slovak.customers import Condition, VolumeBand
from ledger.drafting.slovak.facts import METERED, Nature, Per, PriceFacts
from ledger.drafting.slovak.figures import PrintedFigure
from ledger.drafting.slovak.text import StatedPeriod

T = TypeVar("T")

UNRELIABLE_TABLE = Message("draft_table_unreliable")

# Not prices, but orders of magnitude: they tell a kWh from a MWh, and a fee from either.
_MOST_FOR_A_KWH = Decimal("1.2")
_LEAST_FOR_A_MWH = Decimal("0.8")


@dataclass(eq=False)
class PriceCandidate:
    """A figure that may be a price, with what the text around it says of it."""

    figure: PrintedFigure
    tariffs: tuple[str, ...]
    service: str | None
    is_total: bool
    band: Band | None
    per: Per | None
    has_vat: bool | None
    days: StatedPeriod
    when: dict[str, Condition]
    is_money: bool
    is_unit_stated: bool
    commodity: Commodity = "electricity"
    label: str = ""
    """The label of its row, or the words before it in its sentence."""
    column: str = ""
    title: str = ""
    table: int | None = None
    gross: PrintedFigure | None = None
    role: Role | None = None
    volume: VolumeBand | None = None
    doubts: list[Message] = field(default_factory=list)

    @property
    def is_former(self) -> bool:
        """It is quoted as the price before this act."""
        return self.role == "earlier"

    @property
    def subject(self) -> tuple[object, ...]:
        """What it is the price of, on whatever days."""
        what = self.service, self.is_total, self.band, self.per, self.figure.multiplier
        return self.commodity, self.tariffs, *what, self.is_former, *sorted(self.when.items())

    @property
    def fits_its_unit(self) -> bool:
        return _fits(self.per, self.figure.value)


def is_unreliable(odd: int, count: int) -> bool:
    """Tell whether so much of a table is odd, a fifth or more, that the rest is in doubt too."""
    return odd * 5 >= count


def candidate_of(figure: PrintedFigure, nearby: Sequence[PriceFacts]) -> PriceCandidate:
    """Combine the facts around a figure. `nearby` starts with its own words, which prevail."""
    per, is_stated = _per(figure.value, nearby)
    topic = _first(facts for facts in nearby if facts.service or facts.is_total)
    service = _first(facts.service for facts in nearby)
    return PriceCandidate(
        figure=figure,
        tariffs=_first(facts.tariffs or None for facts in nearby) or (),
        service=None if topic and topic.is_total else service,
        is_total=bool(topic and topic.is_total),
        band=_first(facts.band for facts in nearby) if per in METERED else None,
        per=per,
        has_vat=_first(facts.has_vat for facts in nearby),
        days=_first(facts.days for facts in nearby) or StatedPeriod(),
        when={name: value for facts in reversed(nearby) for name, value in facts.when.items()},
        is_money=figure.is_money or any(facts.is_money for facts in nearby),
        is_unit_stated=is_stated,
        role=_first(facts.role for facts in nearby),
        volume=_first(facts.volume for facts in nearby),
    )


def _per(value: Decimal, nearby: Sequence[PriceFacts]) -> tuple[Per | None, bool]:
    """Return what a figure is charged per, and whether that is stated rather than guessed."""
    nature: Nature | None = None
    for depth, facts in enumerate(nearby):
        nature = nature or facts.nature
        named = [
            p for p in facts.per if not depth or nature in (None, _nature_of(p)) or p == "foreign"
        ]
        if "kWh" in named and "MWh" in named:
            break
        if named:
            return "foreign" if "foreign" in named else named[0], True
    else:
        if nature != "variable":
            return "month" if nature else None, False
    return "kWh" if _fits("kWh", value) else "MWh", False


def _nature_of(per: Per) -> Nature:
    return "variable" if per in METERED else "fixed"


def _fits(per: Per | None, value: Decimal) -> bool:
    """Tell whether a value is of a plausible size for its unit."""
    if per == "kWh":
        return abs(value) <= _MOST_FOR_A_KWH
    return per != "MWh" or not 0 < abs(value) < _LEAST_FOR_A_MWH


def _first(values: Iterable[T | None]) -> T | None:
    return next((value for value in values if value is not None), None)
