"""Spelling drafted prices, and the places where they stand, as the fields of an act file."""

from collections.abc import Sequence
from datetime import date

from events.messages import Message
from ledger.drafting.prices.draft_prices import ATTRIBUTE_UNITS, DraftPrice
from ledger.drafting.prices.merging import YES_NO_ATTRIBUTES
from ledger.drafting.slovak.customers import Condition
from ledger.drafting.slovak.text import StatedPeriod
from ledger.intake.act_files import MARK

Fields = dict[str, object]

_ITEMS_SHOWN = 6


def price_fields(
    prices: list[DraftPrice], period: StatedPeriod, evidence: str | None = None
) -> Fields:
    """Return an act's prices, with the defaults and the attributes that they need."""
    counted = dict.fromkeys(
        name for entry in prices for name in (*entry.counts, *entry.when) if name in ATTRIBUTE_UNITS
    )
    switches = [
        name
        for name in (*YES_NO_ATTRIBUTES, "bonus", "selected", "small")
        if any(name in entry.when for entry in prices)
    ]
    order = {tariff: n for n, tariff in enumerate(dict.fromkeys(entry.tariff for entry in prices))}
    return {
        "defaults": dict.fromkeys(switches, "no"),
        "attributes": [{"name": name, "unit": ATTRIBUTE_UNITS[name]} for name in counted],
        "prices": [
            _price(e, period, evidence) for e in sorted(prices, key=lambda e: order[e.tariff])
        ],
    }


def _price(entry: DraftPrice, period: StatedPeriod, evidence: str | None) -> Fields:
    count = entry.counts and {
        "of": entry.counts[0],
        "times": list(entry.counts[1:]),
        "unit": ATTRIBUTE_UNITS[entry.counts[0]],
    }
    return {
        "tariff": entry.tariff,
        "component": entry.component,
        "band": entry.band,
        "when": {name: _condition(value) for name, value in sorted(entry.when.items())},
        "from": None if entry.days.start == period.start else entry.days.start,
        "to": None if entry.days.end == period.end else entry.days.end,
        "price": entry.price,
        "printed_gross": entry.gross,
        "unit": str(entry.unit),
        "rule": count and {"count": count},
        "relative": entry.relative and entry.relative.model_dump(exclude_defaults=True),
        "optional": entry.optional,
        "evidence": evidence,
        "place": listed(entry.places),
        MARK: Message("draft_doubts", doubts=entry.doubts) if entry.doubts else None,
    }


def _condition(value: Condition) -> object:
    if isinstance(value, str):
        return value
    return {"above": value.above or None, "up_to": value.up_to if value.up_to.is_finite() else None}


def listed(places: Sequence[Message]) -> Message:
    """Name the first few places. Several lines of a text are named at once, as `lines 4, 9`."""
    if len(places) > 1 and all(place.code == "place_line" for place in places):
        lines = [place.params["line"] for place in places[:_ITEMS_SHOWN]]
        return _with_rest(Message("place_lines", lines=lines), len(places))
    return shortened(places)


def shortened(items: Sequence[Message | date]) -> Message:
    """List the first few items, and count the rest."""
    return _with_rest(Message("draft_list", items=items[:_ITEMS_SHOWN]), len(items))


def _with_rest(shown: Message, total: int) -> Message:
    more = total - _ITEMS_SHOWN
    return Message("draft_list_cut", shown=shown, count=more) if more > 0 else shown
