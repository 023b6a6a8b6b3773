"""Finding prices in sentences."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ledger.drafting.layout.outline import Passage
from ledger.drafting.prices.candidates import PriceCandidate, candidate_of
from ledger.drafting.prices.columns import own_facts
from ledger.drafting.prices.context import HeadingContext
from ledger.drafting.slovak.facts import FactReader, PriceFacts
from ledger.drafting.slovak.figures import VAT, PrintedFigure, numbers_in, qualifiers_end
from ledger.drafting.slovak.text import fold, sentences

_BAND_BEFORE = re.compile(r"\b[vn]t:? $")
_OPEN_BRACKET = re.compile(rf"\((?:{VAT}:? )?$")
_REPLACED = re.compile(r"\W*(?:sa )?nahradza")
_BAND_AFTER = re.compile(r"(?:vo?|pre) (?:pasm\w+ |tarif\w+ )?(?:[vn]t\b|(?:vysok|nizk)\w+ \w+)")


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
    start, label = 0, ""
    for figure, following in zip(figures, [*figures[1:], None], strict=False):
        text, end = figure.text, qualifiers_end(figure.text, figure.end)
        before, own = text[min(start, figure.start) : figure.start], own_facts(figure, reader)
        lead = reader.facts(before)
        if (
            not lead.band
            and "," not in text[figure.end : end]
            and (band := _BAND_AFTER.match(fold(text), end))
        ):
            own, end = replace(own, band=reader.facts(band[0]).band), band.end()
        if lead.tariffs:
            earlier = [replace(facts, band=None) for facts in earlier]
        earlier, start, label = [lead, *earlier[:8]], end, before.strip() or label
        is_sum = figure.is_money and not (own.per or lead.nature)
        around = context.for_a_sum if is_sum else context.facts_so_far
        if nearby and _OPEN_BRACKET.search(fold(text[: figure.start])):
            nearby = [own, *(replace(facts, has_vat=None) for facts in nearby)]  # It restates.
        else:
            nearby = [own, *earlier, *around]
        candidate = candidate_of(figure, nearby)
        earlier[0] = replace(lead, per=lead.per or own.per)
        candidate.label = label
        after = fold(text[end : following.start]) if following else ""
        is_raised = re.search(r"\bzo? $", fold(before)) and after == "na "
        candidate.is_former = bool(is_raised or _REPLACED.match(after))
        if figure.is_money or _BAND_BEFORE.search(fold(before)):
            yield candidate
