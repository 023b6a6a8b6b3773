"""The other acts that a document names, and what it does to them."""

import re
from dataclasses import dataclass, field
from datetime import date

from ledger.drafting.slovak.text import DATE, day_of, days_in, fold

DECISION = (
    r"(?<![\w/])(?:\d{4}/(?:\d{3,4}/)+[eptv](?:-[a-z]{2})?|\d\d/\d{3,6}/\d\d/[a-z]{2})(?![\w/])"
)
LIST = r"\b(?:ev\. ?)?(?:c\.|cislo:?) ?((?=[\w./-]*\d)[\w./-]*\w)(?![\w./-]*\w| z\. ?z| zb)"

_ENDS = re.compile(
    r"(?<!ne)zrusuje|(?<!ne)(?<!nez)rusi\b|(?<!ne)nahradza|(?:straca|konci) (?:plat|ucin)"
)
_AMENDS = re.compile(r"(?<!ne)(?<!z)meni\b")


@dataclass(frozen=True)
class CitedAct:
    number: str
    issued: date | None = None
    start: date | None = None
    amended_by: tuple["CitedAct", ...] = ()


@dataclass
class Citations:
    """The acts that a document ends or amends, and the others that it only names."""

    ended: list[CitedAct] = field(default_factory=list)
    ended_from: date | None = None
    amended: CitedAct | None = None
    others: list[str] = field(default_factory=list)


def citations_in(sentences: list[str], own: str | None, *, is_decision: bool) -> Citations:
    """Find the acts that the sentences cite. `own` is the document's own number."""
    found, named = Citations(), []
    for sentence in sentences:
        folded = fold(sentence)
        decisions = _decisions(sentence, own)
        cited = decisions if is_decision else _lists(sentence, own)
        named += [each.number for act in (*decisions, *cited) for each in (act, *act.amended_by)]
        if cited and is_decision and _AMENDS.search(folded):
            found.amended = found.amended or cited[0]
        elif cited and (verb := _ENDS.search(folded)):
            found.ended += [
                act for act in cited if all(act.number != e.number for e in found.ended)
            ]
            days = days_in(folded[verb.end() :]) or days_in(folded) if is_decision else None
            found.ended_from = found.ended_from or (days.start if days else None)
    used = [*found.ended, *filter(None, [found.amended])]
    taken = {each.number for act in used for each in (act, *act.amended_by)}
    found.others = [number for number in dict.fromkeys(named) if number not in taken]
    return found


def _decisions(sentence: str, own: str | None) -> list[CitedAct]:
    """Return the decisions that a sentence cites. One after "v znení" amends the one before."""
    folded, end, is_amending = fold(sentence), 0, False
    cited: list[CitedAct] = []
    for found in re.finditer(rf"({DECISION})(?:,? z[oe]? (?:dna )?({DATE}))?", folded):
        act = CitedAct(sentence[slice(*found.span(1))], day_of(found[2]) if found[2] else None)
        between, end = folded[end : found.start()], found.end()
        is_amending = bool(re.search("v zneni|upraven|zmenen", between)) or (
            is_amending and len(between) < 30
        )
        if cited and is_amending:
            base = cited.pop()
            cited.append(CitedAct(base.number, base.issued, amended_by=(*base.amended_by, act)))
        elif act.number != own:
            cited.append(act)
    return cited


def _lists(sentence: str, own: str | None) -> list[CitedAct]:
    """Return the price lists that a sentence says are ended or replaced."""
    folded = fold(sentence)
    if "cennik" not in folded or not (
        verb := _ENDS.search(folded) or re.search("nahraden", folded)
    ):
        return []
    numbers = (sentence[slice(*found.span(1))] for found in re.finditer(LIST, folded))
    if cited := [CitedAct(n) for n in numbers if n != own and not re.fullmatch(DECISION, fold(n))]:
        return cited
    days = days_in(folded[max(verb.end(), folded.rfind("cennik")) :])
    return [CitedAct(label_for(days.start), start=days.start)] if days and days.start else []


def label_for(start: date | None) -> str:
    """Make up a number for a price list that has none. It cannot pass for an official one."""
    if start is None:
        return "unnumbered-list"
    return f"unnumbered-list-{start}".removesuffix("-01").removesuffix("-01")
