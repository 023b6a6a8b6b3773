"""Mentions as an act file's prices."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal

from events.acts import Commodity
from events.messages import Message
from events.prices import Band
from events.units import Unit
from ledger.drafting.prices.mentions import Mention
from ledger.drafting.slovak.facts import METERED, SUPPLY, Per
from ledger.drafting.slovak.text import Days, fold, slug

_UNITS: dict[Per | None, Unit] = {
    "kWh": Unit.PER_KWH,
    "MWh": Unit.PER_MWH,
    "m3": Unit.PER_M3,
    "month": Unit.PER_MONTH,
    "year": Unit.PER_YEAR,
    "kW": Unit.PER_YEAR,
    "m3/day": Unit.PER_YEAR,
    "A": Unit.PER_MONTH,
    None: Unit.EACH,
}
_COUNTED: dict[Per | None, tuple[str, str]] = {
    "kW": ("power", "power_kw"),
    "m3/day": ("capacity", "capacity_m3"),
    "A": ("breaker_fee", "breaker_a"),
}
"""The component, and the attribute that it counts."""
ATTRIBUTE_UNITS = {"power_kw": "kW", "capacity_m3": "m3/day", "breaker_a": "A", "phases": "phases"}


@dataclass(frozen=True)
class Entry:
    tariff: str
    component: str
    band: Band | None
    when: Mapping[str, str]
    days: Days
    price: Decimal
    gross: Decimal | None
    unit: Unit
    counts: tuple[str, ...]
    """The attributes whose product it is charged for."""
    optional: bool
    has_vat: bool | None
    commodity: Commodity = field(compare=False)
    table: int | None = field(compare=False)
    places: tuple[Message, ...] = field(compare=False)
    doubts: tuple[Message, ...] = field(compare=False)

    def doubting(self, doubt: Message) -> "Entry":
        return replace(self, doubts=tuple(dict.fromkeys((*self.doubts, doubt))))


def is_recordable(mention: Mention) -> bool:
    return mention.per in _UNITS


def entries_of(mentions: list[Mention], text: str) -> Iterator[Entry]:
    """`text` is the whole document's, in which symbols are explained."""
    coded: dict[Commodity, dict[str, None]] = {}
    for mention in mentions:
        coded.setdefault(mention.commodity, {}).update(dict.fromkeys(mention.tariffs))
    has_parts = {(m.commodity, t) for m in mentions if not m.is_total for t in m.tariffs or [""]}
    for mention in mentions:
        entry = _entry(mention, text)
        if not mention.tariffs and coded[mention.commodity]:
            entry = entry.doubting(Message("draft_given_to_all_tariffs"))
        for code in mention.tariffs or coded[mention.commodity] or [""]:
            is_apart = mention.is_total and (mention.commodity, code) in has_parts
            yield replace(entry, tariff=(code or mention.commodity) + "-total" * is_apart)


def _entry(mention: Mention, text: str) -> Entry:
    figure, doubts = mention.figure, list(mention.doubts)
    component = _component(mention)
    counts: tuple[str, ...] = ()
    if figure.multiplier:
        component, counts = _multiplied(figure.multiplier, text, doubts)
    elif counted := _COUNTED.get(mention.per):
        is_named = mention.service in (None, SUPPLY, counted[0])
        component, counts = (
            counted[0] if is_named else f"{mention.service}_{counted[0]}",
            (counted[1],),
        )
        doubts.append(
            Message(
                "draft_taken_per_attribute",
                unit=str(_UNITS[mention.per]),
                per=mention.per,
                attribute=counted[1],
            )
        )
    is_bonus = mention.service == "bonus"
    sign = -1 if is_bonus and figure.value > 0 else 1
    checks = {
        Message("draft_taken_as_discount"): is_bonus,
        Message("draft_may_be_wholesale"): mention.commodity == "water"
        and mention.service == "distribution",
        Message("draft_price_negative"): figure.value < 0 and not is_bonus,
        Message("draft_surcharge_needs_rule"): mention.service == "surcharge",
        Message("draft_out_of_scale"): not mention.fits_its_unit,
        Message("draft_taken_as_service_fee"): mention.per is None,
        Message("draft_taken_as_monthly"): mention.per == "month" and not mention.is_unit_stated,
    }
    return Entry(
        tariff="",
        component=component,
        band=mention.band,
        when=mention.when | ({"bonus": "yes"} if is_bonus else {}),
        days=replace(mention.days, by_year=False),
        price=sign * figure.value,
        gross=sign * mention.gross.value if mention.gross else None,
        unit=_UNITS[mention.per],
        counts=counts,
        optional=is_bonus or bool(figure.multiplier),
        has_vat=mention.has_vat,
        commodity=mention.commodity,
        table=mention.table,
        places=(figure.place,),
        doubts=(*doubts, *(doubt for doubt, holds in checks.items() if holds)),
    )


def _component(mention: Mention) -> str:
    service = None if mention.service == SUPPLY else mention.service
    if mention.per in METERED:
        return service or (
            "water" if mention.per == "m3" and mention.commodity != "gas" else "energy"
        )
    if mention.per is None:
        words = re.sub(r"^\W*(?:[a-z]\)|\d+\.)?", "", fold(mention.label))
        return service or re.sub(r"^[^a-z]*", "", slug(words).replace("-", "_")) or "fee"
    if service in (None, "bonus"):
        return service or ("yearly_fee" if mention.per == "year" else "monthly_fee")
    return f"{service}_fee"


def _multiplied(symbol: str, text: str, doubts: list[Message]) -> tuple[str, tuple[str, ...]]:
    legend = re.search(rf"(?<!\w){re.escape(symbol)} (?:je|-|=) .*", text)
    meaning = fold(legend[0]) if legend else ""
    if "istic" in meaning:
        return "breaker_fee", ("breaker_a", "phases") if re.search(r"\bfaz", meaning) else (
            "breaker_a",
        )
    doubts.append(Message("draft_multiplier_needs_rule", symbol=symbol))
    return f"fee_per_{slug(symbol)}", ()
