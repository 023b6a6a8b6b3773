"""The prices and the relative limits that a regulation's sentences set."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

from events.acts import Commodity
from events.messages import Message
from events.relative import Relative
from events.units import Unit
from ledger.drafting.prices.columns import own_facts
from ledger.drafting.prices.draft_prices import UNITS, DraftPrice
from ledger.drafting.regulations.provisions import Provision
from ledger.drafting.regulations.scope import commodity_in, customers_in, period_in, tariff_for
from ledger.drafting.slovak.changes import role_between
from ledger.drafting.slovak.customers import Condition, volume_band_in
from ledger.drafting.slovak.facts import METERED, SUPPLY, FactReader
from ledger.drafting.slovak.figures import PrintedFigure
from ledger.drafting.slovak.text import DATE, StatedPeriod, day_of, fold

_SUBJECT = re.compile(r"\b(?:cen[ayu]|tarif[ayu]|sadzb[ayu]|platb[ayu]|limit\w*)\b")
_SETS = re.compile(
    r"(?:\bje|\bvo vyske|\bna urovni|(?:nesmie|nemoze) (?:presiahnut|prekrocit)"
    r"|\b(?:urcuje|ustanovuje) na) $"
)
_CONDITIONAL = re.compile(
    r"\b(?:ak|pokial|okrem|v pripade|skupin\w+ \d|bez historie|pripojen\w+|najviac vsak|vyrobc\w+"
    r"|budov\w+|objekt\w+|zariaden\w+|sucet|suctu|pasm\w+|dd\d|dmp\d|[dm]\d"
    r"|tarif\w* \d|priemer\w*)\b|\d ?(?:[kmg]wh|m3)"
)
_NO_PRICE = re.compile(
    r"\bnahradza (?!slov)\w+ \w+|\b(?:nizsia|vyssia|nizsi|vyssi) (?:ako|nez) $|\bnajmenej $"
    r"|\b(?:sa|za) slov[aoe] \W[^“\"]*$"
)
"""A term of a formula, a threshold, or the words that an amendment takes out."""
_NEW_WORDS = re.compile(r"slovami \W|slovom \W|vklad\w+ \w+ \W|\bpism\w*\.? [a-z]\)[^„]*znie")
_FACTOR = re.compile(r"koeficient\w* (?:vo vyske )?$")
_LESS = re.compile(r"\bzniz\w+ o $")
_MORE = re.compile(r"limit\w* narastu|\bzvys\w+ (?:\w+ ){0,2}o $")
_REFERENCE_DAY = re.compile(rf"\b(?:k|do) ({DATE})")
_BY_REFERENCE = re.compile(
    r"\b(?:urcuje|urci|je|ustanovuje|uplatni|zvys\w+)\b.*"
    r"(?:na urovni|sposobom ustanoven|vo vyske (?:limitu|podla|maximaln)|ako nasobok|\d ?%)"
)


@dataclass(frozen=True)
class Scope:
    """What holds for all of a regulation's prices."""

    title: str
    is_cap: bool
    start: date | None
    reader: FactReader


def prices_in(
    provision: Provision, figures: list[PrintedFigure], scope: Scope
) -> Iterator[DraftPrice]:
    """Yield the prices that a sentence sets with its `figures`, one for each class of customers."""
    if provision.is_compensation:
        return
    found = [price for figure in figures for price in _prices(provision, figure, scope)]
    wordings = {"".join(provision.wording_at(f.start)) for p in found for f in p.figures if f}
    is_shared = len(wordings) < len({price.figures for price in found})
    yield from (p.with_doubt(Message("draft_rule_not_drafted")) if is_shared else p for p in found)


def sets_by_reference(provision: Provision) -> bool:
    """Tell whether a sentence sets a price by pointing at another price or another act."""
    folded = fold(provision.text)
    subject = _SUBJECT.search(folded)
    is_set = subject and _BY_REFERENCE.search(folded, subject.end()) and "sa sklada" not in folded
    return bool(is_set) and not provision.is_compensation


def _prices(provision: Provision, figure: PrintedFigure, scope: Scope) -> Iterator[DraftPrice]:
    before, after = provision.wording_at(figure.start)
    own, said = own_facts(figure, scope.reader), scope.reader.facts(before)
    per = next(iter(own.per or said.per[:1] * figure.is_money), None)
    is_new_words = bool(_NEW_WORDS.search(before))
    by = _relative_by(before, scope.title if is_new_words else "")
    is_fee = per == "month" and re.search("platb|sadzb", before)
    is_charged = figure.is_money and per in UNITS and (per in METERED or is_fee)
    is_about_a_price = _SUBJECT.search(before) or (is_new_words and (by or not scope.is_cap))
    is_other = _NO_PRICE.search(before) or (not scope.is_cap if by else role_between(before))
    if is_other or not is_about_a_price or not (is_charged or by == "times"):
        return
    around = (before + after, provision.opening, scope.title)
    commodity: Commodity = commodity_in(around) or "electricity"
    added = scope.reader.facts(before.rpartition("pripocit")[2])
    service = added.service or said.service or scope.reader.facts(provision.opening).service
    component = _component(service if scope.is_cap or service else _levy(scope), bool(is_fee))
    relative = by and _relative(by, fold(provision.text), own.has_vat)
    volume = volume_band_in(before + after)
    when: dict[str, Condition] = {"annual_kwh": volume} if volume else {}
    when |= (
        {"customer_group": group[1]} if (group := re.search(r"\bskupin\w+ (\d)\b", before)) else {}
    )
    rest = re.sub(r"\d ?[kmg]wh", "", before + after) if volume else before + after
    customers = customers_in(around[1:2] if relative else around[:2]) if scope.is_cap else [{}]
    if commodity == "heat":
        customers = []  # They are told by their buildings, which are not drafted.
    days = period_in(around) or StatedPeriod()
    if days.by_year or not days.start:
        days = StatedPeriod(max(filter(None, (days.start, scope.start)), default=None), days.end)
    doubts = {
        Message("draft_relative_limit"): relative,
        Message("draft_heat_limit_on_sum"): commodity == "heat",
        Message("draft_words_replaced"): is_new_words,
        Message("draft_rule_not_drafted"): not (relative or is_new_words)
        and (_CONDITIONAL.search(rest) or not _SETS.search(before)),
        Message("draft_customers_unsure"): not customers,
    }
    price = DraftPrice(
        tariff=tariff_for(commodity, component, is_cap=scope.is_cap),
        component=component,
        band=None,
        when={},
        days=days,
        price=figure.value,
        gross=None,
        unit=Unit.MULTIPLE if by == "times" else UNITS[per],
        counts=(),
        optional=False,
        has_vat=None if relative else own.has_vat,
        commodity=commodity,
        table=None,
        places=(figure.place,),
        doubts=tuple(doubt for doubt, holds in doubts.items() if holds),
        figures=(figure,),
        relative=relative or None,
    )
    yield from (replace(price, when={**each, **when}) for each in customers or [{}])


def _levy(scope: Scope) -> str | None:
    return scope.reader.facts(scope.title).service


def _component(service: str | None, is_fee: bool) -> str:
    if service in (None, SUPPLY):
        return "monthly_fee" if is_fee else "energy"
    return f"{service}_fee" if is_fee else str(service)


def _relative_by(before: str, topic: str) -> Literal["times", "plus", "minus"] | None:
    """Tell what is done to another price with the figure that follows, if it is no price itself."""
    if _FACTOR.search(before):
        return "times" if "nasob" in before else None
    if _LESS.search(before):
        return "minus"
    is_ceiling = re.search(r"najviac vsak (?:vo vyske )?$", before)
    return "plus" if _MORE.search(topic + before) and not is_ceiling else None


def _relative(
    by: Literal["times", "plus", "minus"], sentence: str, has_vat: bool | None
) -> Relative:
    day = _REFERENCE_DAY.search(sentence)
    return Relative(
        by=by,
        on=day_of(day[1]) if day else None,
        of="charged" if "cennik" in sentence and "rozhodnut" not in sentence else "approved",
        unit=Unit.PER_MWH if by == "times" else None,
        vat_included=bool(has_vat),
    )
