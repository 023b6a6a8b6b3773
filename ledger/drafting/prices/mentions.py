"""One figure with all that the text around it says, the nearest words prevailing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TypeVar

from events.acts import Commodity
from events.messages import Message
from events.prices import Band
from ledger.drafting.slovak.facts import METERED, Facts, Nature, Per
from ledger.drafting.slovak.figures import Figure
from ledger.drafting.slovak.text import Days

T = TypeVar("T")

UNCLEAN = Message("draft_table_unreliable")

# Not prices, but orders of magnitude: they tell a kWh from a MWh, and a fee from either.
_MOST_FOR_A_KWH = Decimal("1.2")
_LEAST_FOR_A_MWH = Decimal("0.8")


@dataclass(eq=False)
class Mention:
    figure: Figure
    tariffs: tuple[str, ...]
    service: str | None
    is_total: bool
    band: Band | None
    per: Per | None
    has_vat: bool | None
    days: Days
    when: dict[str, str]
    is_money: bool
    is_unit_stated: bool
    commodity: Commodity = "electricity"
    label: str = ""
    """Of its row, or the words before it in its sentence."""
    column: str = ""
    title: str = ""
    table: int | None = None
    gross: Figure | None = None
    is_former: bool = False
    """It is quoted as the price before this act."""
    doubts: list[Message] = field(default_factory=list)

    @property
    def subject(self) -> tuple[object, ...]:
        """What it is the price of, on whatever days."""
        what = self.service, self.is_total, self.band, self.per, self.figure.multiplier
        return self.commodity, self.tariffs, *what, self.is_former, *sorted(self.when.items())

    @property
    def fits_its_unit(self) -> bool:
        return _fits(self.per, self.figure.value)


def spoil(odd: int, count: int) -> bool:
    """With a fifth of a table out of joint, the rest is not to be trusted either."""
    return odd * 5 >= count


def mention_of(figure: Figure, layers: Sequence[Facts]) -> Mention:
    """`layers` start with the figure's own words."""
    per, is_stated = _per(figure.value, layers)
    topic = _first(layer for layer in layers if layer.service or layer.is_total)
    service = _first(layer.service for layer in layers)
    return Mention(
        figure=figure,
        tariffs=_first(layer.tariffs or None for layer in layers) or (),
        service=None if topic and topic.is_total else service,
        is_total=bool(topic and topic.is_total),
        band=_first(layer.band for layer in layers) if per in METERED else None,
        per=per,
        has_vat=_first(layer.has_vat for layer in layers),
        days=_first(layer.days for layer in layers) or Days(),
        when={name: value for layer in reversed(layers) for name, value in layer.when.items()},
        is_money=figure.is_money or any(layer.is_money for layer in layers),
        is_unit_stated=is_stated,
    )


def _per(value: Decimal, layers: Sequence[Facts]) -> tuple[Per | None, bool]:
    nature: Nature | None = None
    for depth, layer in enumerate(layers):
        nature = nature or layer.nature
        named = [
            p for p in layer.per if not depth or nature in (None, _nature_of(p)) or p == "foreign"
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
    if per == "kWh":
        return abs(value) <= _MOST_FOR_A_KWH
    return per != "MWh" or not 0 < abs(value) < _LEAST_FOR_A_MWH


def _first(values: Iterable[T | None]) -> T | None:
    return next((value for value in values if value is not None), None)
