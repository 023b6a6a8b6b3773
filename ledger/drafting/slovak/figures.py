"""The numbers in a text that look like prices."""

import re
from dataclasses import dataclass
from decimal import Decimal

from events.messages import Message
from events.numbers import parse_number
from ledger.drafting.reading.lines import NO_PLACE
from ledger.drafting.slovak.tariffs import without_codes
from ledger.drafting.slovak.text import DATE, fold

CURRENCY = r"(?:€|\beur(?:o|a|ach|ami)?\b|(?<=\d)eur\b|\bskk?\b|\bkc\b)"
PER = (
    r"(?:[kmg]wh|(?:kilo|mega)watthodin\w+|(?:kubick\w+ meter|meter kubicky|kubik)"
    r"|kw|gj|m ?3|mes\w*|rok|rocne|den|a|"
    r"om|odb\w*\.? ?miest\w*|liter|l|ks|t|kg|mw|osob\w+)\b"
)
VAT = r"\b(?:(?:bez|s|vratane|vr\.) ?(?:\d\d? ?% ?)?(?:dph|dan\w+ z pridanej hodnoty)|netto|brutto)"

_NOT_FIGURES = re.compile(
    rf"{DATE}|(?<![\d.,])\d+(?:/\d+(?![.,]?\d*[.,]\d)\w*)+|\d[\d.,]* ?%|\d+:\d\d"
)
_FIGURE = re.compile(
    r"(?<![\w.,])(?P<digits>(?:(?<![^ (])-)?(?:"
    r"[1-9]\d{0,2}(?:\.\d{3}){1,3},\d{1,12}|"
    rf"[1-9]\d{{0,2}}(?: \d{{3}}){{1,3}}(?:,\d{{1,12}})?(?= ?{CURRENCY}|$)"
    r"|\d{1,12}(?:[.,]\d{1,12})?))(?![.,]?\d)(?:,-+)?"
    rf"(?:(?P<money> ?{CURRENCY}| ?/(?:[km]wh|m3|mes))"
    r"|(?P<other> ?(?:[kmg]wh?|gj|kv|kpa|w|m ?3|mil|hod|mm|l)\b))?",
    re.ASCII,
)
_THAT_IS = re.compile(
    rf"(?:t\. ?j\.|tj\.|teda|cize|co (?:je|predstavuje|cini))(?: {VAT})?:? "
    rf"|(?:cena )?{VAT}(?: je|:)? "
)
_MULTIPLIER = re.compile(r" ?[x×] ?([a-z]{1,3})\b")
_QUALIFIERS = re.compile(
    rf"(?:{CURRENCY}|(?:/|\bza\b|\bna\b) ?(?:1 ?|jedn\w+ )?{PER}|{VAT}|\b(?:mesacne|rocne|x)\b"
    r"|\d\d? ?%|[ ()\[\]/+.,;:-])*+"
)


@dataclass(frozen=True, eq=False)
class PrintedFigure:
    """A number as it stands in a document. Two equal numbers in different places are distinct."""

    value: Decimal
    start: int
    end: int
    """Past its digits, and past its multiplier if it has one."""
    is_money: bool
    """A currency stands beside it."""
    multiplier: str | None
    """The symbol in a term such as `0,15xI`."""
    place: Message
    text: str
    """The whole cell or sentence that it stands in."""

    @property
    def printed(self) -> str:
        return self.text[self.start : self.end]

    @property
    def may_lack_thousands(self) -> bool:
        """Tell whether the digits before it may be its own, as in `fee 1 234,50 1 481,40`."""
        follows_digits = re.search(r" [1-9]\d{0,2} $", self.text[: self.start])
        return bool(follows_digits and re.match(r"\d{3}\b", self.printed))

    @property
    def looks_like_a_price(self) -> bool:
        """Tell whether it has a currency or decimals, and is no clause's number such as `2.3`."""
        is_clause = re.fullmatch(r"[1-9]\d?\.\d\d?", self.printed)
        return self.is_money or (bool(re.search("[.,]", self.printed)) and not is_clause)


def numbers_in(text: str, place: Message = NO_PLACE) -> list[PrintedFigure]:
    """Return a text's numbers, except dates, shares, acts' numbers and physical quantities."""
    folded = _NOT_FIGURES.sub(lambda found: "#" * len(found[0]), fold(without_codes(text)))
    figures = []
    for found in _FIGURE.finditer(folded):
        if not found["other"]:
            digits, (start, end) = found["digits"], found.span("digits")
            times = _MULTIPLIER.match(folded, end)
            figures.append(
                PrintedFigure(
                    value=parse_number(digits, "," if "," in digits else "."),
                    start=start,
                    end=times.end() if times else end,
                    is_money=bool(found["money"] or re.fullmatch(r"(?:€|eur) ?", folded[:start])),
                    multiplier=times and text[slice(*times.span(1))],
                    place=place,
                    text=text,
                )
            )
    return figures


def qualifiers_end(text: str, start: int = 0) -> int:
    """Return where the units, words on VAT and punctuation that stand at `start` end."""
    found = _QUALIFIERS.match(fold(text[start:]))
    return start + (found.end() if found else 0)


def restates(first: PrintedFigure, second: PrintedFigure) -> bool:
    """Tell whether a figure only says the one before it again, as its gross in brackets does."""
    between = fold(first.text[first.end : second.start])
    rest = between[qualifiers_end(between) :]
    own = fold(second.text[second.end : qualifiers_end(second.text, second.end)])
    if not rest:
        return between.count("(") > between.count(")") or bool(re.search(VAT, own))
    return bool(_THAT_IS.fullmatch(rest))


def is_only_qualifiers(text: str) -> bool:
    """Tell whether a text has nothing but units, words on VAT and punctuation."""
    return qualifiers_end(text) == len(text)
