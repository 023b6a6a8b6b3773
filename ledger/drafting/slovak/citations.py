"""The other acts that a document names, and what it does to them."""

import re
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Literal

from ledger.drafting.slovak.text import DATE, day_of, days_in, fold

Fate = Literal["amended", "ended"]

DECISION = (
    r"(?<![\w/])(?:\d{3,4} ?/ ?(?:\d{3,4} ?/ ?)+[eptv](?:-[a-z]{2,3})?"
    r"|\d\d/\d{3,6}/\d\d/[a-z]{2})(?![\w/])"
)
LIST = r"\b(?:ev\. ?)?(?:c\.|cislo:?) ?((?=[\w./-]*\d)[\w./-]*\w)(?![\w./-]*\w| z\. ?z| zb)"

_ENDS = re.compile(
    r"(?<!ne)zrusuje|(?<!ne)(?<!nez)rusi\b|(?<!ne)nahradza|(?:straca|konci) (?:plat|ucin)"
)
_AMENDS = re.compile(r"(?<!ne)(?<!z)(?<!ktorou sa )meni\b")
_BY_THE_OFFICE = (
    r"(?:(?:urad\w*|pre regulaciu sietovych odvetvi|\(?urso\)?|sr|\(dalej \w+ [^()]{1,20}\)),? )*"
)
_A_DECISION = (
    r"(?: a dop[lh]n\w+)? (?:(?:sa|svoj|cenov|povodn|predchadzajuc|doterajs|platn)\w* )*"
    rf"rozhodnuti[ea] {_BY_THE_OFFICE}(?:z[oe]? (?:dna )?{DATE},? )?(?:c\.|cislo:?)? ?$"
)
_OBJECT_OF: dict[Fate, re.Pattern[str]] = {
    "amended": re.compile(rf"\b(?:meni|zmenil[oa]?|zmen[aeuy]|upravuje|upravil){_A_DECISION}"),
    "ended": re.compile(
        rf"\b(?:z?rusi(?:lo?)?|zrusuje|zruseni\w|nahradza|nahradilo?){_A_DECISION}"
    ),
}
_AS_AMENDED = re.compile(r"v zneni (?!zakona|vyhlask|neskorsich pred)\D*$|(?:upraven|zmenen)\D*$")
_DATED_AFTER = re.compile(
    rf"\)?,? {_BY_THE_OFFICE}\(?(?:z[oe]?|(?:ktore bolo )?vydan\w+) (?:dna:? )?({DATE})"
)
_ISSUES = r"\b(?:vydal|vydan|schvalil|urcil|stanovil|rozhodol)"
_LISTED_WITHIN = 30


@dataclass(frozen=True)
class CitedAct:
    number: str
    issued: date | None = None
    start: date | None = None
    amended_by: tuple["CitedAct", ...] = ()
    fate: Fate | None = None
    """What the sentence that cites it does to it."""


@dataclass
class Citations:
    """The acts that a document ends or amends, and the others that it only names."""

    ended: list[CitedAct] = field(default_factory=list)
    ended_from: date | None = None
    amended: CitedAct | None = None
    others: list[str] = field(default_factory=list)


def citations_in(
    sentences: list[str], own: str | None, *, is_decision: bool, is_reported: bool
) -> Citations:
    """Find the acts that the sentences cite. `own` is the number of the act that is drafted.

    In a decision's own ruling, a verb anywhere in the sentence tells what becomes of a cited one.
    A notice also speaks of prices that change, so there the decision must be the verb's object.
    """
    found, named = Citations(), []
    for sentence in sentences:
        folded = fold(sentence)
        decisions = [_until(own, act) for act in decisions_in(sentence) if act.number != own]
        cited = decisions if is_decision else _lists(sentence, own)
        named += [each.number for act in (*decisions, *cited) for each in (act, *act.amended_by)]
        if not (is_reported or any(act.fate for act in cited)):
            is_amending = is_decision and _AMENDS.search(folded)
            fate: Fate | None = "amended" if is_amending else None
            cited = [replace(act, fate=fate or _ended_in(folded)) for act in cited]
        found.amended = found.amended or next((a for a in cited if a.fate == "amended"), None)
        if ended := [act for act in cited if act.fate == "ended"]:
            found.ended += [a for a in ended if all(a.number != e.number for e in found.ended)]
            rest = _ENDS.split(folded, 1)[-1]
            days = days_in(rest) or days_in(folded) if is_decision else None
            found.ended_from = found.ended_from or (days.start if days else None)
    used = [*found.ended, *filter(None, [found.amended])]
    taken = {each.number for act in used for each in (act, *act.amended_by)}
    found.others = [number for number in dict.fromkeys(named) if number not in taken]
    return found


def _ended_in(folded: str) -> Fate | None:
    return "ended" if _ENDS.search(folded) else None


def _until(own: str | None, act: CitedAct) -> CitedAct:
    """Take the drafted act out of another's amendments, where a notice names it among them."""
    others = tuple(each for each in act.amended_by if each.number != own)
    return act if others == act.amended_by else replace(act, amended_by=others, fate="amended")


def decisions_in(sentence: str) -> list[CitedAct]:
    """Return the decisions that a sentence cites. One after "v znení" amends the one before."""
    folded, end, is_amending = fold(sentence), 0, False
    cited: list[CitedAct] = []
    numbers = list(re.finditer(DECISION, folded))
    for found, following in zip(numbers, [*numbers[1:], None], strict=False):
        before = folded[end : found.start()]
        after = folded[found.end() : following.start() if following else None]
        dated = _DATED_AFTER.match(after)
        end = found.end() + (dated.end() if dated else 0)
        number = number_at(sentence, found.span())
        act = CitedAct(number, day_of(dated[1]) if dated else _day_before(before, after, number))
        is_listed = len(before) < _LISTED_WITHIN and not re.search("ktor|meni|rusi", before)
        is_amending = bool(_AS_AMENDED.search(before)) or (is_amending and is_listed)
        if cited and is_amending:
            cited[-1] = replace(cited[-1], amended_by=(*cited[-1].amended_by, act))
        else:
            fate = next((f for f, words in _OBJECT_OF.items() if words.search(before)), None)
            cited.append(
                replace(act, fate=fate or (cited[-1].fate if cited and is_listed else None))
            )
    return cited


def number_at(text: str, span: tuple[int, int]) -> str:
    """Return a decision's number as it is printed, less any spaces."""
    return text[slice(*span)].replace(" ", "")


def _day_before(before: str, after: str, number: str) -> date | None:
    """Return the day of issue in "dňa … vydal rozhodnutie č.", which is no day of delivery."""
    dated = re.search(
        rf"rozhodnut\w+ {_BY_THE_OFFICE}z[oe]? (?:dna )?({DATE}),? \D{{0,12}}$", before
    )
    if (
        not dated
        and re.search(_ISSUES, before + after[:_LISTED_WITHIN])
        and "dorucen" not in before
    ):
        dated = re.search(rf"(?<!od )(?<!do )\bdna ({DATE})\D*$", before)
    day = day_of(dated[1]) if dated else None
    return day if day and re.search(f"/(?:{day.year}|{day.year + 1})/", number) else None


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
