"""What, whom and when a regulation's price is for. Texts are folded, the nearest first."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from events.acts import Commodity, market
from ledger.drafting.prices.draft_prices import DraftPrice, levy_tariff
from ledger.drafting.slovak.facts import commodities_in
from ledger.drafting.slovak.text import DATE, StatedPeriod, days_in

_CLASSES = {
    "household": r"\b(?:v|pre) domacnost",
    "selected": r"\bvybran\w+ (?:zraniteln|koncov|odberatel)",
    "small": r"\bmal\w+ (?:odberatel|podnik)",
}
_EVERYBODY = r"\bostatn\w+ (?:koncov\w+ )?odberatel|\bvsetk\w+ (?:koncov\w+ )?odberatel"
_NO_CLASS = r"\bkoncov\w+ odberatel\w+ (?:elektriny|plynu)(?! podla)"
_DAYS = re.compile(rf"\bod {DATE}(?: do {DATE})?|\b(?:pre|na|v) roku? (20\d\d)\b|\bv (20\d\d)\b")
_REGULATOR = "urso"
"""The party whose tariffs the levies are, in the bundled records."""


def commodity_in(texts: Sequence[str]) -> Commodity | None:
    """Return the commodity of the nearest text that names only one."""
    named = (set(commodities_in(text)) for text in texts)
    return next((each.pop() for each in named if len(each) == 1), None)


def customers_in(texts: Sequence[str]) -> list[dict[str, str]]:
    """Return the condition of each class of customers that is named. `{}` stands for everybody."""
    for text in texts:
        if re.search(_EVERYBODY, text):
            return [{}]
        if named := [name for name, words in _CLASSES.items() if re.search(words, text)]:
            return [{name: "yes"} for name in named]
    return [{}] if any(re.search(_NO_CLASS, text) for text in texts) else []


def with_exclusive_classes(prices: list[DraftPrice]) -> Iterator[DraftPrice]:
    """Keep a customer of two classes from fitting two prices: the earlier class prevails."""
    for price in prices:
        like = [p for p in prices if (p.tariff, p.component) == (price.tariff, price.component)]
        earlier: dict[str, str] = {}
        for name in _CLASSES:
            if name in price.when:
                price = replace(price, when={**earlier, **price.when})
                break
            if any(name in other.when for other in like):
                earlier[name] = "no"
        yield price


def period_in(texts: Sequence[str]) -> StatedPeriod | None:
    """Return the first days or the first year that a price is said to be for."""
    for found in filter(None, map(_DAYS.search, texts)):
        if year := found[1] or found[2]:
            return StatedPeriod(date(int(year), 1, 1), date(int(year), 12, 31), by_year=True)
        return days_in(found[0])
    return None


def tariff_for(commodity: Commodity, component: str, *, is_cap: bool) -> str:
    """Name the tariffs that a price is for. A cap reaches all parties' tariffs of one activity."""
    if levy := levy_tariff(component):
        return f"{_REGULATOR}/{levy}" if is_cap else levy
    is_distribution = component.removesuffix("_fee") in ("losses", "distribution")
    return (
        market(commodity, "distribution" if is_distribution else "supply") if is_cap else commodity
    )
