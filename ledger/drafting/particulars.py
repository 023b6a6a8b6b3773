"""What a document says of itself: its kind, number, dates, commodity and terms."""

import re
from collections import Counter
from dataclasses import dataclass, field
from datetime import date

from events.acts import Commodity, Proration
from ledger.drafting.citations import DECISION, LIST
from ledger.drafting.facts import commodities_in
from ledger.drafting.figures import VAT
from ledger.drafting.slovak import DATE, Days, day_of, days_in, fold

_OPENING = 12
_SHORT = 120
_LETTERS: dict[str, Commodity] = {"e": "electricity", "p": "gas", "t": "heat", "v": "water"}
_ISSUE = re.compile(
    rf"(?:^|datum(?: vydania)?:|vydan\w+)(?:v )?[a-z .]{{0,30}}?,? (?:dna:? )?({DATE})\.?$"
)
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


@dataclass
class Particulars:
    is_decision: bool | None = None
    number: str | None = None
    title: str | None = None
    issued: date | None = None
    validity: list[Days] = field(default_factory=list)
    """Each statement of when it holds."""
    commodity: Commodity | None = None
    proration: Proration | None = None
    has_vat: bool | None = None
    is_indicative: bool = False


def particulars_of(sentences: list[str]) -> Particulars:
    folded = list(map(fold, sentences))
    end = next(
        (n for n, text in enumerate(folded) if re.fullmatch("odovodnenie ?:?", text)), len(folded)
    )
    operative, found = folded[:end], Particulars()
    opening = [
        (s, f) for s, f in zip(sentences, operative[:_OPENING], strict=False) if len(s) < _SHORT
    ]
    if any(
        re.fullmatch(rf"(?:cenove )?rozhodnutie(?: c\. ?{DECISION})?|rozhodol ?:?", text)
        for text in operative
    ):
        found.is_decision = True
    elif title := next((s for s, f in opening if "cennik" in f), None):
        found.is_decision, found.title = False, title
    pattern = (
        rf"^(?:cislo(?: rozhodnutia)?:?|(?:cenove )?rozhodnutie c\.) ?({DECISION})"
        if found.is_decision
        else LIST
    )
    numbers = (
        s[slice(*m.span(1))]
        for s, f in opening
        if (m := re.search(pattern, f)) and not re.search("tabulk|priloh|zakon|vyhlask", f)
    )
    found.number = next(
        (n for n in numbers if found.is_decision or not re.fullmatch(DECISION, fold(n))), None
    )
    ends = (text for text in (*operative[:_OPENING], *folded[-_OPENING:]) if not days_in(text))
    found.issued = next((day_of(m[1]) for text in ends if (m := _ISSUE.search(text))), None)
    own = (_OF_ANOTHER_ACT.sub("", text) for text in operative)
    found.validity = [days for text in own if _OF_VALIDITY.search(text) and (days := days_in(text))]
    found.commodity = _commodity(found, sentences[:end])
    found.proration = _proration(operative)
    found.has_vat = _vat_basis(operative)
    found.is_indicative = any(
        re.search(r"\bceny\b.*\bsu (?:len |iba )?(?:orientacn|informativn)", t) for t in operative
    )
    return found


def _commodity(found: Particulars, sentences: list[str]) -> Commodity | None:
    letter = (
        re.search(r"/([eptv])(?:-..)?$", fold(found.number or "")) if found.is_decision else None
    )
    named = Counter(name for sentence in sentences for name in commodities_in(sentence))
    return _LETTERS[letter[1]] if letter else next((name for name, _ in named.most_common(1)), None)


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
