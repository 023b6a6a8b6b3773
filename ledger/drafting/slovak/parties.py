"""Finding the party whose prices a document sets."""

import re
from collections import Counter
from dataclasses import dataclass

from ledger.drafting.slovak.text import fold, slug

_LEGAL_FORM = re.compile(
    r",? (?:j\. ?s\. ?a|a\. ?s|(?:spol\. )?s\.? ?r\. ?o|k\. ?s|v\. ?o\. ?s|s\. ?p|n\. ?o)\b\.?"
    r"|,? (?:spolocnost s rucenim obmedzenym|akciova spolocnost|statny podnik)"
)
_BEFORE_A_NAME = re.compile(
    r".*(?:\b(?:spolocnost\w*|subjekt\w*|dodavatel\w*|podnikatel\w*|sustavy|uzemie|cennik\w*|elektriny|plynu"
    r"|tepla|vody|pre|je|za|od|na|v)\b:? |[:;(„\"\n]|[,.] )",
    re.DOTALL,
)
_OWNER = re.compile(r"\b(?:subjekt\w*|dodavatel\w*|spolocnost\w*|podnikatel\w*):? $")
_ICO = re.compile(r"\bico:? ?((?:\d ?){7}\d)(?!\d)")
_SUBJECT = re.compile(r"regulovany subjekt:? ([^,\n]{1,100})")
_REACH = 160


@dataclass(frozen=True)
class NamedParty:
    id: str
    name: str
    ico: str | None
    is_sure: bool


def party_in(text: str) -> NamedParty | None:
    """Return the company that is called the supplier or has an IČO, or else the most named one."""
    folded, scores = fold(text), Counter[str]()
    found: dict[str, NamedParty] = {}
    for form in _LEGAL_FORM.finditer(folded):
        start = max(0, form.start() - _REACH)
        lead = _BEFORE_A_NAME.match(folded, start, form.start())
        start = lead.end() if lead else start
        start = next((n for n in range(start, form.start()) if text[n].isupper()), form.start())
        if party := slug(text[start : form.start()]):
            ico = _ICO.search(folded, form.end(), form.end() + _REACH)
            is_owner = bool(_OWNER.search(folded[max(0, start - 30) : start]))
            scores[party] += 100 * bool(ico) + 20 * is_owner + (0 if "distribu" in party else 1)
            if party not in found or (ico and not found[party].ico):
                number = ico[1].replace(" ", "") if ico else None
                found[party] = NamedParty(
                    party, text[start : form.end()], number, bool(ico) or is_owner
                )
    if not found and (subject := _SUBJECT.search(folded)):
        name, ico = text[slice(*subject.span(1))], _ICO.search(folded, subject.end())
        return NamedParty(
            slug(name) or "unknown", name, ico and ico[1].replace(" ", ""), is_sure=True
        )
    return found[scores.most_common(1)[0][0]] if found else None
