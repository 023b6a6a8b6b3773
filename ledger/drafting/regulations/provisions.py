"""Cutting a regulation's body into sentences that know their paragraph and their section."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from ledger.drafting.slovak.text import fold, sentences

_CAPITAL = "[A-ZÁČĎÉÍĽŇÓŠŤÚÝŽ]"
_SECTION = re.compile(
    rf"§ \d+[a-z]? (?={_CAPITAL}|\(1\))|\bČl\. [IVX]+ "
    r"|(?<=[.:] )\d\d?\. (?=V |§|Za |Doteraj|Príloh)"
)
_PARAGRAPH = re.compile(rf"\(\d\d?\) (?={_CAPITAL})")
_ITEM = re.compile(r"(?<![\w(])(?<!písm\. )(?<!písmena )(?<!písmeno )[a-z]\) ")
_OF_COMPENSATION = re.compile(
    r"kompenz|dobropis|zmluvn\w+ cen|podla vzorca|primeran\w+ zisk|naklad\w* na odchylku"
    r"|^\W*\d*\W*(?:rozdiel|uhrada)|energopoukaz|\bbonit"
)


@dataclass(frozen=True)
class Provision:
    """One sentence of a regulation."""

    offset: int
    text: str
    opening: str
    """The folded heading and first sentence of its section, which say whom and what it is for."""
    is_compensation: bool
    """It is about what the state pays a supplier, and not about what a customer pays."""

    def wording_at(self, position: int) -> tuple[str, str]:
        """Return the folded words that bear on a place in the sentence, before it and after it.

        In a lettered list, those are the words that lead into the list and those of one item.
        """
        folded = fold(self.text)
        starts = [item.start() for item in _ITEM.finditer(self.text)]
        start = max((each for each in starts if each < position), default=0)
        end = min((each for each in starts if each > position), default=len(folded))
        return folded[: starts[0] if start else 0] + folded[start:position], folded[position:end]


def provisions_in(text: str, start: int) -> Iterator[Provision]:
    """Yield the sentences of a text from `start` on."""
    for section in _spans(_SECTION, text, start, len(text)):
        opening = ""
        for first, last in _spans(_PARAGRAPH, text, *section):
            is_compensation = False
            for offset, sentence in sentences(text[first:last]):
                folded = fold(sentence)
                opening += "" if opening.rstrip().endswith(".") and len(opening) > 9 else folded
                is_compensation = is_compensation or bool(_OF_COMPENSATION.search(folded))
                yield Provision(first + offset, sentence, opening, is_compensation)


def _spans(marker: re.Pattern[str], text: str, start: int, end: int) -> Iterator[tuple[int, int]]:
    return pairwise(sorted({start, end, *(m.start() for m in marker.finditer(text, start, end))}))
