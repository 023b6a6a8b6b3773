"""Finding prices in sentences."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ledger.drafting.layout.outline import Passage
from ledger.drafting.prices.candidates import PriceCandidate, candidate_of
from ledger.drafting.prices.columns import own_facts
from ledger.drafting.prices.context import HeadingContext
from ledger.drafting.slovak.changes import roles_of
from ledger.drafting.slovak.facts import FactReader, PriceFacts
from ledger.drafting.slovak.figures import PrintedFigure, numbers_in, qualifiers_end, restates
from ledger.drafting.slovak.text import DATE, fold, sentences

_BAND_BEFORE = re.compile(r"\b[vn]t:? $")
_UNIT_BEFORE = re.compile(r"(?:€|eur|\() ?/[\w./ ]{1,16}[)\]]?:? $")
_BAND_AFTER = re.compile(r"(?:vo?|pre) (?:pasm\w+ |tarif\w+ )?(?:[vn]t\b|(?:vysok|nizk)\w+ \w+)")
_DAYS_AFTER = re.compile(
    rf"(?:(?:s|na|pre|v) \w+ |platn\w+ )?(?:od {DATE}(?: do {DATE})?|do {DATE}|(?<=roku )20\d\d)"
)
_CLAUSE_END = re.compile(r"[,;] | a |\.?$")


def figures_in(passage: Passage) -> Iterator[list[PrintedFigure]]:
    """Yield the figures of each of a passage's sentences."""
    for offset, sentence in sentences(passage.text):
        found = (figure for figure in numbers_in(sentence) if figure.looks_like_a_price)
        yield [replace(figure, place=passage.place_of(offset + figure.start)) for figure in found]


def candidates_in(
    figures: list[PrintedFigure], context: HeadingContext, reader: FactReader
) -> Iterator[PriceCandidate]:
    """Yield the candidates among one sentence's figures.

    What its earlier clauses say holds until a later one says otherwise.
    """
    earlier: list[PriceFacts] = []
    nearby: list[PriceFacts] = []
    start, label, roles = 0, "", roles_of(figures)
    trails = _labels_follow(figures, reader)
    for number, figure in enumerate(figures):
        text, before = figure.text, figure.text[min(start, figure.start) : figure.start]
        lead = reader.facts_of_label(before)
        own, start = _with_words_after(figures[number:], lead, trails, reader)
        if lead.tariffs:
            earlier = [replace(facts, band=None) for facts in earlier]
        earlier = [lead, *earlier[:8]]
        is_sum = figure.is_money and not (own.per or lead.nature)
        around = context.for_a_sum if is_sum else context.facts_so_far
        if number and restates(figures[number - 1], figure):
            nearby = [own, *(replace(facts, has_vat=None) for facts in nearby)]
        else:
            nearby, label = [own, *earlier, *around], before.strip() or label
        candidate = candidate_of(figure, nearby)
        candidate.label, candidate.role = label, roles[number] or around[-1].role
        days = None if candidate.role == "earlier" and len(earlier) > 1 else lead.days
        earlier[0] = replace(lead, per=lead.per or own.per, days=days)
        opening = fold(text[: figure.start])
        if figure.is_money or _BAND_BEFORE.search(opening) or _UNIT_BEFORE.search(opening):
            yield candidate


def _labels_follow(figures: list[PrintedFigure], reader: FactReader) -> bool:
    """Tell whether a sentence says what each figure is for after it, as in "1 € za vodné"."""
    text = figures[-1].text
    first, last = (text[qualifiers_end(text, f.end) :] for f in (figures[0], figures[-1]))
    facts = reader.facts(_CLAUSE_END.split(last)[0])
    opens = all(re.match("za |pre |pri |v ", words) for words in (first, last))
    return opens and bool(facts.service or facts.tariffs or facts.when or facts.volume)


def _with_words_after(
    figures: list[PrintedFigure], lead: PriceFacts, trails: bool, reader: FactReader
) -> tuple[PriceFacts, int]:
    """Return what the words after the first figure say of it, and where they end."""
    figure = figures[0]
    text, own = figure.text, own_facts(figure, reader)
    end, limit = qualifiers_end(text, figure.end), figures[1].start if figures[1:] else len(text)
    if end >= limit or re.search("[,;]", text[figure.end : end]):
        return own, end
    folded = fold(text)
    if trails and (clause := _CLAUSE_END.search(folded, end, limit)):
        said = reader.facts(text[end : clause.start()])
        has_vat = said.has_vat if own.has_vat is None else own.has_vat
        return replace(said, per=own.per or said.per, has_vat=has_vat), clause.start()
    if not lead.band and (band := _BAND_AFTER.match(folded, end)):
        own, end = replace(own, band=reader.facts(band[0]).band), band.end()
    if not lead.days and (days := _DAYS_AFTER.match(folded, end)):
        own, end = replace(own, days=reader.facts(days[0]).days), days.end()
    return own, end
