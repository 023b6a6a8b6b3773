"""What a document says of itself: its kind, number, dates, commodity and terms."""

import re
from collections import Counter
from dataclasses import dataclass

from events.acts import Commodity, Proration
from ledger.drafting.slovak.facts import commodities_in
from ledger.drafting.slovak.figures import VAT
from ledger.drafting.slovak.identity import Identity, identity_of
from ledger.drafting.slovak.text import StatedPeriod, days_in, fold

_LETTERS: dict[str, Commodity] = {"e": "electricity", "p": "gas", "t": "heat", "v": "water"}
_OF_VALIDITY = re.compile(
    r"\bplat(?:i|ia|n\w+)\b|\bucinn|\bobdobie\b|\bcie?n\b.*\bna rok|^cen\w+ .*\b(?:na|pre|v) rok"
    r"|\buplatn\w+ .*\bod\b"
)
_OF_A_PRICE = re.compile(r"\b(?:cen|tarif|sadzb|vodne|stocne|rozhodnut)")
_SETS_PRICES = re.compile(r"\b(?:schvaluje|urcuje|schvalil|urcil|stanovil)\b.*\b(?:cen|tarif)")
_OF_ANOTHER_ACT = re.compile(
    r"(?:\brusi\b|nahradza|zrusuje|straca)(?:(?!schvaluje|urcuje).)*"
    r"|\bvo veci (?:\w+ ){0,3}zmen[yu] (?:(?!rozhodol|\bmeni\b).)*"
)
_OF_ALL_PRICES = re.compile(
    rf"\b(?:cen[ay]|sadzby|tarify)\b(?!.*zatvork).*\b(?:su|je|uvadz\w+) (?:\w+ ){{0,4}}({VAT})"
)
_NOT_IN_PRICES = re.compile(
    r"(?:nezahrna\w*|neobsahuj\w+|pripocit\w+|uctuje k cenam .*) (?:dph|dan z pridanej)"
)
_INDICATIVE = re.compile(r"\bceny\b.*\bsu (?:len |iba )?(?:orientacn|informativn)")


@dataclass(frozen=True)
class Particulars:
    identity: Identity
    validity: list[StatedPeriod]
    """Each statement of when it holds."""
    ends_with_a_term: bool = False
    """It lasts to the end of a regulatory period, whose last day it does not give."""
    commodity: Commodity | None = None
    proration: Proration | None = None
    has_vat: bool | None = None
    is_indicative: bool = False
    sets_prices: bool = False
    """It says that it approves or sets prices, whether or not any was found."""


def particulars_of(sentences: list[str]) -> Particulars:
    """Find what the sentences of a document's operative part say about the act itself."""
    folded, identity = list(map(fold, sentences)), identity_of(sentences)
    own = [_OF_ANOTHER_ACT.sub("", text) for text in folded]
    if identity.is_reported and (number := identity.number):
        own.sort(key=lambda text: fold(number) not in text)
    return Particulars(
        identity=identity,
        validity=_periods(own, _OF_VALIDITY) or _periods(own, _OF_A_PRICE)[:1],
        ends_with_a_term=any(re.search(r"\bdo konca .{0,20}obdobia", text) for text in own),
        commodity=_commodity(identity.number if identity.kind == "decision" else None, sentences),
        proration=_proration(folded),
        has_vat=vat_basis_in(folded),
        is_indicative=any(map(_INDICATIVE.search, folded)),
        sets_prices=any(map(_SETS_PRICES.search, folded)),
    )


def _periods(sentences: list[str], topic: re.Pattern[str]) -> list[StatedPeriod]:
    return [days for text in sentences if topic.search(text) and (days := days_in(text))]


def _commodity(decision: str | None, sentences: list[str]) -> Commodity | None:
    if letter := re.search(r"/([eptv])(?:-...?)?$", fold(decision or "")):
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


def vat_basis_in(sentences: list[str]) -> bool | None:
    stated = {
        not m[1].startswith(("bez", "netto")) for s in sentences if (m := _OF_ALL_PRICES.search(s))
    }
    stated |= {False for sentence in sentences if _NOT_IN_PRICES.search(sentence)}
    return stated.pop() if len(stated) == 1 else None
