"""Which act a document is or tells of: its kind, its number and its day of issue."""

import re
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

from events.messages import Message
from ledger.drafting.slovak.citations import DECISION, LIST, CitedAct, decisions_in, number_at
from ledger.drafting.slovak.text import DATE, day_of, days_in, fold

Kind = Literal["decision", "price_list", "cap"]

_OPENING = 12
_SHORT = 120
_LETTERHEAD = 700
"""The characters within which a decision gives its own number, place and day."""
_CALLED_A_DECISION = re.compile(rf"(?:cenove )?rozhodnutie(?: c\. ?{DECISION})?|rozhodol ?:?")
_OWN_NUMBER = re.compile(
    rf"(?:(?:^|\n)(?:cislo(?: rozhodnutia)?:?|(?:cenove )?rozhodnutie (?:c\.|cislo))"
    rf"|(?<!rozhodnuti[ma] )(?<!meni rozhodnutie )\bcislo(?: rozhodnutia)? ?:)\s?({DECISION})"
)
_END_OF_LETTERHEAD = re.compile(r"ako (?:\w+ ){0,3}organ|\bpodla\b|\brozhodol|\bvo veci|\bktorym")
_ISSUED = re.compile(rf"\b(?:datum vydania|vydan[eoy]):? (?:dna:? )?({DATE})")
_DATED = re.compile(rf",? (?:dna:? )?({DATE})\.?$")
_PLACE = re.compile(r"(?:^|\d/\S+ )(?:(?:(?:[A-ZČĽŠŽ]\w*|nad|pri):? ?){1,4})$")
_OF_ANOTHER_THING = re.compile(
    rf"tabulk|priloh|zakon|vyhlask|vynos|nariaden|\btel\b|nahradza|rusi|{DECISION}"
)
_TITLE = re.compile(r"(?:\S+ ){0,4}cennik\b")
_OF_HEAT_OR_WATER = re.compile(r"/[TV]$")
"""Their suppliers' unnumbered lists usually only reprint the decision."""
_REGULATOR_SETS = re.compile(
    r"\b(?:urso|urad\w* pre regulaciu)\b.{0,80}\b(?:schvalil|urcil|stanovil|odsuhlas|rozhodnut)"
    r"|\b(?:rozhodnut|schvalen|urcen|stanoven)\w* (?:urso|urad\w* pre regulaciu)"
)
_ON_PRICES = re.compile(r".*/(?:[eptv](?!-pp|-op)|rr)[-a-z]*")
"""The regulator also numbers its approvals of operating rules and of business terms."""


@dataclass(frozen=True)
class Identity:
    """The act that a draft is made of."""

    kind: Kind | None
    number: str | None = None
    issued: date | None = None
    title: str | None = None
    is_reported: bool = False
    """The document is not the act, but a notice that tells of it."""
    doubts: tuple[Message, ...] = ()
    """They touch each of its prices too."""


def identity_of(sentences: list[str]) -> Identity:
    """Tell a decision from a price list, and both from a notice that quotes a decision."""
    opening = [sentence for sentence in sentences[:_OPENING] if len(sentence) < _SHORT]
    head = "\n".join(sentences[:_OPENING])[:_LETTERHEAD]
    title = next((text for text in opening if _TITLE.match(fold(text))), None)
    own = _OWN_NUMBER.search(fold(head))
    is_called_so = any(_CALLED_A_DECISION.fullmatch(fold(text)) for text in sentences)
    rules = re.search(r"\brozhodol\b", fold(" ".join(sentences)))
    if own and (is_called_so or (not title and (rules or "cislo" in own[0]))):
        printed = number_at(head, own.span(1))
        dated = (act.issued for act in _cited(sentences) if act.number == printed)
        issued = (
            _day_of_issue(opening) or _day_in_letterhead(head) or next(filter(None, dated), None)
        )
        return Identity("decision", printed, issued)
    if is_called_so and rules and not title:
        return Identity("decision", issued=_day_of_issue(opening))
    quoted, number = _quoted(_cited(sentences)), _list_number(opening)
    if quoted and not title:
        return quoted
    if quoted and not number and _OF_HEAT_OR_WATER.search(quoted.number or ""):
        return replace(quoted, doubts=(*quoted.doubts, Message("draft_list_taken_as_decision")))
    is_list = title or any(fold(text).startswith("cennik") for text in sentences[:_OPENING])
    if not is_list and any(_REGULATOR_SETS.search(fold(text)) for text in sentences):
        return Identity("decision", is_reported=True)
    return Identity(
        "price_list" if is_list else "decision" if is_called_so else None,
        number,
        _day_of_issue([*opening, *sentences[-_OPENING:]]),
        title,
    )


def _cited(sentences: list[str]) -> list[CitedAct]:
    return [act for sentence in sentences for act in decisions_in(sentence)]


def _quoted(cited: list[CitedAct]) -> Identity | None:
    """Return the decision that a notice tells of: the first that no other one changes."""
    cited = [act for act in cited if _ON_PRICES.fullmatch(fold(act.number))]
    changed = {each.number for act in cited if act.fate for each in (act, *act.amended_by)}
    changed |= {each.number for act in cited for each in (act, *act.amended_by)[:-1]}
    latest = [act for each in cited if (act := (each, *each.amended_by)[-1]).number not in changed]
    if not latest:
        return Identity("decision", is_reported=True) if cited else None
    first, *others = dict.fromkeys(act.number for act in latest)
    issued = next((act.issued for act in latest if act.number == first and act.issued), None)
    doubts = (Message("draft_several_decisions", acts=others),) if others else ()
    return Identity("decision", first, issued, is_reported=True, doubts=doubts)


def _list_number(opening: list[str]) -> str | None:
    for sentence in opening:
        found = re.search(LIST, folded := fold(sentence))
        if found and not _OF_ANOTHER_THING.search(folded):
            return sentence[slice(*found.span(1))]
    return None


def _day_of_issue(sentences: list[str]) -> date | None:
    """Return the first day that is called that of issue, or that stands alone after a town."""
    for sentence in sentences:
        if (issued := _ISSUED.search(folded := fold(sentence))) and "rozhodnut" not in folded:
            return day_of(issued[1])
        found = _DATED.search(folded)
        is_other = days_in(folded) or re.search("upraven|aktualiz|dorucen|pravoplat", folded)
        if found and _PLACE.search(sentence[: found.start()]) and not is_other:
            return day_of(found[1])
    return None


def _day_in_letterhead(head: str) -> date | None:
    """Return the only day that stands before a decision's first sentence."""
    letterhead = _END_OF_LETTERHEAD.split(fold(head))[0].replace("\n", " ")
    days = set(map(day_of, re.findall(DATE, letterhead)))
    return days.pop() if len(days) == 1 and not days_in(letterhead) else None
