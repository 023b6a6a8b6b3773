"""Prices in sentences."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ledger.drafting.layout.outline import Passage
from ledger.drafting.prices.columns import own_facts
from ledger.drafting.prices.context import Context
from ledger.drafting.prices.mentions import Mention, mention_of
from ledger.drafting.slovak.facts import Facts, Reader
from ledger.drafting.slovak.figures import VAT, Figure, accessory_end, numbers_in
from ledger.drafting.slovak.text import fold, sentences

_BAND_BEFORE = re.compile(r"\b[vn]t:? $")
_OPEN_BRACKET = re.compile(rf"\((?:{VAT}:? )?$")
_REPLACED = re.compile(r"\W*(?:sa )?nahradza")
_BAND_AFTER = re.compile(r"(?:vo?|pre) (?:pasm\w+ |tarif\w+ )?(?:[vn]t\b|(?:vysok|nizk)\w+ \w+)")


def figures_in(passage: Passage) -> Iterator[list[Figure]]:
    """Those of each sentence."""
    for offset, sentence in sentences(passage.text):
        found = (figure for figure in numbers_in(sentence) if figure.looks_like_a_price)
        yield [replace(figure, place=passage.place_of(offset + figure.start)) for figure in found]


def mentions_in(figures: list[Figure], context: Context, reader: Reader) -> Iterator[Mention]:
    """Of one sentence. What its earlier clauses say holds until a later one says otherwise."""
    earlier: list[Facts] = []
    layers: list[Facts] = []
    start, label = 0, ""
    for figure, following in zip(figures, [*figures[1:], None], strict=False):
        text, end = figure.text, accessory_end(figure.text, figure.end)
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
        around = context.for_a_sum if is_sum else context.layers
        if layers and _OPEN_BRACKET.search(fold(text[: figure.start])):
            layers = [own, *(replace(facts, has_vat=None) for facts in layers)]  # It restates.
        else:
            layers = [own, *earlier, *around]
        mention = mention_of(figure, layers)
        earlier[0] = replace(lead, per=lead.per or own.per)
        mention.label = label
        after = fold(text[end : following.start]) if following else ""
        is_raised = re.search(r"\bzo? $", fold(before)) and after == "na "
        mention.is_former = bool(is_raised or _REPLACED.match(after))
        if figure.is_money or _BAND_BEFORE.search(fold(before)):
            yield mention
