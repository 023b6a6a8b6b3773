"""What a document says of itself: its kind, number, dates, commodity and terms."""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import date

from events.acts import Commodity, Proration
from ledger.drafting.slovak.citations import DECISION, LIST
from ledger.drafting.slovak.facts import commodities_in
from ledger.drafting.slovak.figures import VAT
from ledger.drafting.slovak.text import DATE, StatedPeriod, day_of, days_in, fold

_OPENING = 12
_SHORT = 120
_LETTERS: dict[str, Commodity] = {"e": "electricity", "p": "gas", "t": "heat", "v": "water"}
_CALLED_A_DECISION = re.compile(rf"(?:cenove )?rozhodnutie(?: c\. ?{DECISION})?|rozhodol ?:?")
_OWN_NUMBER = re.compile(
    rf"^(?:cislo(?: rozhodnutia)?:?|(?:cenove )?rozhodnutie c\.) ?({DECISION})"
)
_ISSUED = re.compile(rf"\b(?:datum vydania|vydan[eoy]):? (?:dna:? )?({DATE})")
_DATED = re.compile(rf",? (?:dna:? )?({DATE})\.?$")
_PLACE = re.compile(r"(?:^|\d/\S+ )(?:(?:(?:[A-ZČĽŠŽ]\w*|nad|pri):? ?){1,4})$")
_OF_VALIDITY = re.compile(
    r"\bplat(?:i|ia|n\w+)\b|\bucinn|\bobdobie\b|\bcie?n\b.*\bna rok|^cen\w+ .*\b(?:na|pre|v) rok"
)
_OF_ANOTHER_ACT = re.compile(r"(?:\brusi\b|nahradza|zrusuje|straca).*")
_OF_ALL_PRICES = re.compile(
    rf"\b(?:cen[ay]|sadzby|tarify)\b(?!.*zatvork).*\b(?:su|je|uvadz\w+) (?:\w+ ){{0,4}}({VAT})"
)
_NOT_IN_PRICES = re.compile(
    r"(?:nezahrna\w*|neobsahuj\w+|pripocit\w+|uctuje k cenam .*) (?:dph|dan z pridanej)"
)
_INDICATIVE = re.compile(r"\bceny\b.*\bsu (?:len |iba )?(?:orientacn|informativn)")


@dataclass(frozen=True)
class Particulars:
    is_decision: bool | None
    number: str | None
    title: str | None
    issued: date | None
    validity: list[StatedPeriod]
    """Each statement of when it holds."""
    ends_with_a_term: bool
    """It lasts to the end of a regulatory period, whose last day it does not give."""
    commodity: Commodity | None
    proration: Proration | None
    has_vat: bool | None
    is_indicative: bool


def particulars_of(sentences: list[str]) -> Particulars:
    """Find what the sentences of a document's operative part say about the act itself."""
    folded = list(map(fold, sentences))
    opening = [sentence for sentence in sentences[:_OPENING] if len(sentence) < _SHORT]
    title = next((sentence for sentence in opening if "cennik" in fold(sentence)), None)
    is_decision = any(map(_CALLED_A_DECISION.fullmatch, folded))
    number = _number(opening, is_decision=is_decision)
    closing = [] if is_decision else sentences[-_OPENING:]
    own = [_OF_ANOTHER_ACT.sub("", text) for text in folded]
    return Particulars(
        is_decision=is_decision if is_decision or title else None,
        number=number,
        title=None if is_decision else title,
        issued=next(filter(None, map(_day_of_issue, (*opening, *closing))), None),
        validity=[days for text in own if _OF_VALIDITY.search(text) and (days := days_in(text))],
        ends_with_a_term=any(re.search(r"\bdo konca .{0,20}obdobia", text) for text in own),
        commodity=_commodity(number if is_decision else None, sentences),
        proration=_proration(folded),
        has_vat=_vat_basis(folded),
        is_indicative=any(map(_INDICATIVE.search, folded)),
    )


def _number(opening: list[str], *, is_decision: bool) -> str | None:
    for sentence in opening:
        found = re.search(_OWN_NUMBER if is_decision else LIST, folded := fold(sentence))
        is_another = re.search(f"tabulk|priloh|zakon|vyhlask|nahradza|rusi|{DECISION}", folded)
        if found and (is_decision or not is_another):
            return sentence[slice(*found.span(1))]
    return None


def _day_of_issue(sentence: str) -> date | None:
    if (issued := _ISSUED.search(folded := fold(sentence))) and "rozhodnut" not in folded:
        return day_of(issued[1])
    found = _DATED.search(folded)
    is_issue = found and _PLACE.search(sentence[: found.start()]) and not days_in(folded)
    return day_of(found[1]) if found and is_issue else None


def _commodity(decision: str | None, sentences: list[str]) -> Commodity | None:
    if letter := re.search(r"/([eptv])(?:-..)?$", fold(decision or "")):
        return _LETTERS[letter[1]]
    named = Counter(name for sentence in sentences for name in commodities_in(sentence))
    return next((name for name, _ in named.most_common(1)), None)


def _proration(sentences: list[str]) -> Proration | None:
    text = " ".join(sentences)
    if "1/365" not in text:
        return None
    if re.search(r"(?:neucelen|neupln|necel)\w+ (?:\w+ ){0,2}mesiac", text):
        return "months+days/actual" if "1/366" in text else "months+days/365"
    return "days/actual" if "1/366" in text else "days/365"


def _vat_basis(sentences: list[str]) -> bool | None:
    stated = {
        not m[1].startswith(("bez", "netto")) for s in sentences if (m := _OF_ALL_PRICES.search(s))
    }
    stated |= {False for sentence in sentences if _NOT_IN_PRICES.search(sentence)}
    return stated.pop() if len(stated) == 1 else None
