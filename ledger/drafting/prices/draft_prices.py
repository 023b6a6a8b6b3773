"""Turning candidates into the prices of an act file, each with a component and a unit."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal

from events.acts import Commodity
from events.messages import Message
from events.prices import Band
from events.relative import Relative
from events.units import Unit
from ledger.drafting.prices.candidates import PriceCandidate
from ledger.drafting.slovak.customers import Condition
from ledger.drafting.slovak.facts import LEVIES, METERED, SUPPLY, Per
from ledger.drafting.slovak.figures import PrintedFigure
from ledger.drafting.slovak.text import StatedPeriod, fold, slug

UNITS: dict[Per | None, Unit] = {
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
ATTRIBUTE_UNITS = {
    "annual_kwh": "kWh",
    "power_kw": "kW",
    "capacity_m3": "m3/day",
    "breaker_a": "A",
    "phases": "phases",
}


@dataclass(frozen=True)
class DraftPrice:
    """One price of one tariff, with the places where it is printed and the doubts about it."""

    tariff: str
    component: str
    band: Band | None
    when: Mapping[str, Condition]
    days: StatedPeriod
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
    figures: tuple[PrintedFigure | None, ...] = field(default=(), compare=False)
    """The net and the gross figure that it was made of."""
    relative: Relative | None = None

    def with_doubt(self, doubt: Message) -> "DraftPrice":
        return replace(self, doubts=tuple(dict.fromkeys((*self.doubts, doubt))))


def is_recordable(candidate: PriceCandidate) -> bool:
    """Tell whether an act file has a unit for it, as it has none for GJ or other currencies."""
    return candidate.per in UNITS


def draft_prices_of(candidates: list[PriceCandidate], text: str) -> Iterator[DraftPrice]:
    """Yield a price for each tariff of each candidate.

    `text` is the whole document's, in which the symbols of formulas are explained.
    """
    coded: dict[Commodity, dict[str, None]] = {}
    for candidate in candidates:
        coded.setdefault(candidate.commodity, {}).update(dict.fromkeys(candidate.tariffs))
    has_parts = {(c.commodity, t) for c in candidates if not c.is_total for t in c.tariffs or [""]}
    for candidate in candidates:
        entry = _entry(candidate, text)
        if not candidate.tariffs and coded[candidate.commodity]:
            entry = entry.with_doubt(Message("draft_given_to_all_tariffs"))
        for code in candidate.tariffs or coded[candidate.commodity] or [""]:
            is_apart = candidate.is_total and (candidate.commodity, code) in has_parts
            yield replace(entry, tariff=(code or candidate.commodity) + "-total" * is_apart)


def with_levy_tariff(entry: DraftPrice) -> DraftPrice:
    """Give a levy that names no tariff one of its own, as the body that sets it does."""
    levy = levy_tariff(entry.component)
    return replace(entry, tariff=levy) if levy and entry.tariff == entry.commodity else entry


def levy_tariff(component: str) -> str | None:
    """Return the code of a levy's own tariff, or None if the component is no levy."""
    return component.replace("_", "-") if component in LEVIES else None


def _entry(candidate: PriceCandidate, text: str) -> DraftPrice:
    figure, doubts = candidate.figure, list(candidate.doubts)
    component = _component(candidate)
    counts: tuple[str, ...] = ()
    if figure.multiplier:
        component, counts = _multiplied(figure.multiplier, text, doubts)
    elif counted := _COUNTED.get(candidate.per):
        is_named = candidate.service in (None, SUPPLY, counted[0])
        component, counts = (
            counted[0] if is_named else f"{candidate.service}_{counted[0]}",
            (counted[1],),
        )
        doubts.append(
            Message(
                "draft_taken_per_attribute",
                unit=str(UNITS[candidate.per]),
                per=candidate.per,
                attribute=counted[1],
            )
        )
    is_bonus = candidate.service == "bonus"
    sign = -1 if is_bonus and figure.value > 0 else 1
    checks = {
        Message("draft_taken_as_discount"): is_bonus,
        Message("draft_may_be_wholesale"): candidate.commodity == "water"
        and candidate.service == "distribution",
        Message("draft_price_negative"): figure.value < 0 and not is_bonus,
        Message("draft_surcharge_needs_rule"): candidate.service == "surcharge",
        Message("draft_out_of_scale"): not candidate.fits_its_unit,
        Message("draft_taken_as_service_fee"): candidate.per is None,
        Message("draft_taken_as_monthly"): candidate.per == "month"
        and not candidate.is_unit_stated,
    }
    return DraftPrice(
        tariff="",
        component=component,
        band=candidate.band,
        when=candidate.when | ({"bonus": "yes"} if is_bonus else {}),
        days=replace(candidate.days, by_year=False),
        price=sign * figure.value,
        gross=sign * candidate.gross.value if candidate.gross else None,
        unit=UNITS[candidate.per],
        counts=counts,
        optional=is_bonus or bool(figure.multiplier),
        has_vat=candidate.has_vat,
        commodity=candidate.commodity,
        table=candidate.table,
        places=(figure.place,),
        figures=(figure, candidate.gross),
        doubts=(*dict.fromkeys(doubts), *(doubt for doubt, holds in checks.items() if holds)),
    )


def _component(candidate: PriceCandidate) -> str:
    service = None if candidate.service == SUPPLY else candidate.service
    if candidate.per in METERED:
        return service or (
            "water" if candidate.per == "m3" and candidate.commodity != "gas" else "energy"
        )
    if candidate.per is None:
        words = re.sub(r"^\W*(?:[a-z]\)|\d+\.)?", "", fold(candidate.label))
        return service or re.sub(r"^[^a-z]*", "", slug(words).replace("-", "_")) or "fee"
    if service in (None, "bonus"):
        return service or ("yearly_fee" if candidate.per == "year" else "monthly_fee")
    return f"{service}_fee"


def _multiplied(symbol: str, text: str, doubts: list[Message]) -> tuple[str, tuple[str, ...]]:
    """Return the component and the counted attributes of a term such as `0,15xI`."""
    legend = re.search(rf"(?<!\w){re.escape(symbol)} (?:je|-|=) .*", text)
    meaning = fold(legend[0]) if legend else ""
    if "istic" in meaning:
        return "breaker_fee", ("breaker_a", "phases") if re.search(r"\bfaz", meaning) else (
            "breaker_a",
        )
    doubts.append(Message("draft_multiplier_needs_rule", symbol=symbol))
    return f"fee_per_{slug(symbol)}", ()
