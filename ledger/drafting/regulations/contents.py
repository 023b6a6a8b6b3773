"""Reading all that a draft needs from a regulation, or from a notice that tells of one."""

import re
from dataclasses import replace
from datetime import date
from decimal import Decimal

from events.messages import Message
from ledger.drafting.contents import DocumentContents
from ledger.drafting.layout.outline import Passage
from ledger.drafting.prices.draft_prices import DraftPrice
from ledger.drafting.reading.lines import NO_PLACE, DocumentLine
from ledger.drafting.regulations import heading
from ledger.drafting.regulations.limits import Scope, prices_in, sets_by_reference
from ledger.drafting.regulations.provisions import Provision, provisions_in
from ledger.drafting.regulations.scope import (
    commodity_in,
    period_in,
    tariff_for,
    with_exclusive_classes,
)
from ledger.drafting.slovak.facts import FactReader
from ledger.drafting.slovak.figures import PrintedFigure, numbers_in
from ledger.drafting.slovak.identity import Identity
from ledger.drafting.slovak.particulars import Particulars, vat_basis_in
from ledger.drafting.slovak.parties import NamedParty
from ledger.drafting.slovak.tariffs import TariffNames
from ledger.drafting.slovak.text import DATE, StatedPeriod, fold
from ledger.drafting.unused import unused_figures

_GOVERNMENT = NamedParty("government", "Government of the Slovak Republic", None, is_sure=True)
_CONSOLIDATED = re.compile(r"casova verzia predpisu|konsolidovan|§ \w+ prechodn\w+ \w+ k upravam")
_SHARE = re.compile(r"(\d+(?:,\d+)?) ?%")
_CHANGES_A_FIGURE = re.compile(rf"slov\w+ \W[^“\"]{{0,20}}(?:{DATE}|\d ?%|\d eur)|sa vypusta §")


def regulation_in(lines: list[DocumentLine]) -> DocumentContents | None:
    """Find the contents of a regulation. Return None if the document is none."""
    whole = Passage(tuple(lines))
    text = whole.text
    if not heading.is_regulation(folded := fold(text)):
        return None
    split = heading.start_of_body(folded)
    head, body = folded[:split], folded[split:]
    title = head[max(head.rfind("ktorym sa ustanovuj"), 0) :].partition("headings:")[0]
    kind, issued = heading.kind_in(title), heading.promulgated_on(head)
    identity = Identity(kind or "decision", heading.number_in(head), issued)
    citations = heading.citations_of(head, body, identity.number)
    start, *later = heading.in_force_from(body, issued)
    scope = Scope(title, kind == "cap", start, FactReader(TariffNames([])))
    provisions = list(provisions_in(text, split))
    prices, figures, pointing = _read(provisions, whole, scope)
    stated = None if citations.amended or kind != "cap" else _period(provisions, title)
    period = _in_force(stated, start, heading.adopted_on(head))
    is_priced = prices or pointing or _CHANGES_A_FIGURE.search(body)
    doubts = {
        Message("draft_not_promulgated"): not issued,
        Message("draft_no_cap_or_levy"): not (kind or citations.amended or citations.ended),
        Message("draft_amends_several"): heading.amended_count(body) > bool(citations.amended),
        Message("draft_no_day_of_effect"): period.start and not start,
        Message("draft_consolidated"): not citations.amended and _CONSOLIDATED.search(folded),
        Message("draft_takes_effect_late"): stated and stated.start != period.start,
    }
    citations.ended_from = period.start if citations.ended else None
    return DocumentContents(
        particulars=Particulars(
            identity,
            validity=[period, *map(StatedPeriod, later)],
            commodity=commodity_in([title]) or next((price.commodity for price in prices), None),
            has_vat=vat_basis_in([fold(p.text) for p in provisions if not p.is_compensation]),
            sets_prices="ktorym sa zrusuj" not in head,
        ),
        party=_GOVERNMENT,
        citations=citations,
        names={},
        prices=list(with_exclusive_classes(prices)),
        former=[],
        remarks={Message("draft_set_by_reference"): pointing} if pointing else {},
        unused=unused_figures(lines, figures, {f for price in prices for f in price.figures}),
        doubts=[doubt for doubt, holds in doubts.items() if holds],
        changes_no_price=bool(citations.amended) and not is_priced,
    )


def _read(
    provisions: list[Provision], whole: Passage, scope: Scope
) -> tuple[list[DraftPrice], list[PrintedFigure], list[Message]]:
    """Return the prices, all figures, and the places of the limits that have no figure."""
    prices: list[DraftPrice] = []
    figures: list[PrintedFigure] = []
    pointing: list[Message] = []
    for provision in provisions:
        printed = [f for f in numbers_in(provision.text) if f.looks_like_a_price]
        is_pointing = sets_by_reference(provision)
        own = [
            replace(figure, place=whole.place_of(provision.offset + figure.start))
            for figure in (*printed, *(_shares_in(provision.text) if is_pointing else ()))
        ]
        found = list(prices_in(provision, own, scope))
        prices, figures = prices + found, figures + own
        if is_pointing and not found:
            pointing.append(whole.place_of(provision.offset + len(provision.text.rstrip()) - 1))
    return prices, figures, list(dict.fromkeys(pointing))


def _shares_in(text: str) -> list[PrintedFigure]:
    return [
        PrintedFigure(Decimal(0), *found.span(), False, None, NO_PLACE, text)
        for found in _SHARE.finditer(text)
    ]


def _period(provisions: list[Provision], title: str) -> StatedPeriod | None:
    """Return the period that a cap is for, from its title or its first section."""
    return period_in([title, *(provision.opening for provision in provisions[:4])])


def _in_force(
    stated: StatedPeriod | None, start: date | None, adopted: date | None
) -> StatedPeriod:
    """Return the days of `stated` on which the regulation is in force, from `start` on."""
    if not (stated and stated.start):
        return StatedPeriod(start)
    if start is None and (adopted or date.max) >= stated.start:
        return StatedPeriod(None, stated.end)
    return StatedPeriod(max(stated.start, start or date.min), stated.end)


def as_reported_regulation(found: DocumentContents, lines: list[DocumentLine]) -> DocumentContents:
    """Put a notice's prices under the regulation that it names, if it names no other act."""
    text = fold(Passage(tuple(lines)).text)
    cited = heading.CITED.search(text)
    is_levy = found.prices and all(price.component == "nuclear_fund" for price in found.prices)
    kind = "decision" if is_levy else heading.kind_in(text)
    has_codes = any(price.tariff != price.commodity for price in found.prices)
    own = found.particulars.identity
    if (
        own.number
        or own.kind == "price_list"
        or found.citations.amended
        or has_codes
        or not (cited and kind)
    ):
        return found
    doubts = (Message("draft_regulation_reported"),)
    identity = Identity(kind, cited[1], is_reported=True, doubts=doubts)
    return replace(
        found,
        particulars=replace(found.particulars, identity=identity),
        party=_GOVERNMENT,
        citations=heading.citations_of(text, text, cited[1]),
        prices=[
            replace(p, tariff=tariff_for(p.commodity, p.component, is_cap=kind == "cap"))
            for p in found.prices
        ],
        doubts=[*found.doubts, Message("draft_not_promulgated")],
    )
