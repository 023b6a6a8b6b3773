"""What a regulation says of itself. The patterns are for its whole folded text, on one line."""

import re
from datetime import date

from ledger.drafting.slovak.citations import Citations, CitedAct
from ledger.drafting.slovak.identity import Kind
from ledger.drafting.slovak.text import DATE, day_of

_NUMBER = r"(?<![\d/])(\d{1,3}/(?:19|20)\d\d)(?![\d/])"
_REGULATION = r"nariaden\w+ vlady(?: sr| slovenskej republiky)?"
CITED = re.compile(rf"{_REGULATION}(?: z[oe]? (?:dna )?{DATE})?,? (?:c\. ?|cislo )?{_NUMBER}")
_ENACTS = re.compile(
    r"\bvlada (?:sr|slovenskej republiky) .{0,600}?\b(?:nariaduje|ustanovuje ?:):?"
)

_OWN_NUMBER = re.compile(rf"{_NUMBER}|\bzz[-/](\d{{4}})[-/](\d{{1,3}})\b")
_ANOTHER_ACT = re.compile(
    r"(?:zakon\w*|vyhlask\w+|(?:meni|doplna|zrusuje|zneni) [a-z ]{0,50}) c\. ?$"
)
_ADOPTED = re.compile(rf"(?:\b(\d{{1,3}}) )?{_REGULATION} z[oe]? ({DATE})")
_PROMULGATED = re.compile(
    r"(?:publication_date|datum (?:vyhlasenia|uverejnenia)|vyhlasene|uverejnene|platnost od)"
    rf':? "?(?:dna )?({DATE})'
)
_IN_FORCE = re.compile(
    rf"nadobuda(?:ju)? ucinnost (?:dnom |od |dna )?(?:({DATE})|(?:jeho )?vyhlaseni)"
)
_TITLE = rf"nariadenie vlady slovenskej republiky z[oe]? {DATE},? ktorym sa"
_CHANGES = rf"ktorym sa (?:meni|doplna|meni a doplna) {_REGULATION}"
_IS_AMENDED = re.compile(r"\bsa (?:meni|doplna|meni a doplna) takto")
_REPEALS = re.compile(r"\b(?:zrusuj[eu] sa|sa zrusuj[eu]):? (?=(?:1\. )?nariaden)")
_END_OF_CITATIONS = re.compile(
    r"§ \d|\bcl\. [ivx]|toto nariadenie|\bsa (?:meni|doplna)\b.{0,9} takto"
)
_SETS: dict[Kind, str] = {
    "cap": r"maximaln\w+ (?:\w+ )?(?:cen|tarif|sadzb)|limit\w* (?:narastu|cen)"
    r"|vysk\w+ tarif|\bstrop\w* cen|cenov\w+ strop|zastrop",
    "decision": r"jadrov\w+ fond|odvod\w* (?:\w+ ){0,6}z dodanej",
}


def is_regulation(text: str) -> bool:
    """Tell whether a text is a regulation itself, and not a notice that tells of one."""
    return bool(_ENACTS.search(text) or re.match(rf".{{0,300}}?{_TITLE}", text))


def start_of_body(text: str) -> int:
    """Return where the title and the enacting words end."""
    found = _ENACTS.search(text) or re.search(r"(?=§ 1 |\bcl\. i )|$", text)
    return found.end() if found else 0


def kind_in(title: str) -> Kind | None:
    """Return `cap` for maximum prices and `decision` for a levy."""
    return next((kind for kind, words in _SETS.items() if re.search(words, title)), None)


def number_in(head: str) -> str | None:
    """Return the first number in the Collection of Laws that is not cited as another act's.

    A bare number above the title takes the year of promulgation, or that of adoption where no new
    year can lie between the two.
    """
    for found in _OWN_NUMBER.finditer(head):
        if not _ANOTHER_ACT.search(head, max(0, found.start() - 70), found.start()):
            return found[1] or f"{found[3]}/{found[2]}"
    if (bare := _ADOPTED.search(head)) and bare[1]:
        adopted, promulgated = day_of(bare[2]), promulgated_on(head)
        if day := promulgated or (adopted if adopted and adopted.month < 12 else None):
            return f"{bare[1]}/{day.year}"
    return None


def promulgated_on(head: str) -> date | None:
    """Return the day of promulgation. The day under the title is that of adoption."""
    return day_of(found[1]) if (found := _PROMULGATED.search(head)) else None


def adopted_on(head: str) -> date | None:
    return day_of(found[2]) if (found := _ADOPTED.search(head)) else None


def in_force_from(text: str, promulgated: date | None) -> list[date | None]:
    """Return the day on which the regulation takes effect, and then those of any excepted parts."""
    start = max(text.rfind("toto nariadenie"), 0)
    found = list(_IN_FORCE.finditer(text, start)) or list(_IN_FORCE.finditer(text))[-1:]
    return [day_of(each[1]) if each[1] else promulgated for each in found] or [None]


def citations_of(head: str, body: str, own: str | None) -> Citations:
    """Find the regulation that this one amends, those that it repeals, and any that it names."""
    citations = Citations()
    if changes := re.search(_CHANGES, head):
        opening = body[: amended.start()] if (amended := _IS_AMENDED.search(body)) else ""
        citations.amended = next(iter(_cited(opening) or _cited(head[changes.start() :])), None)
    for repeals in _REPEALS.finditer(body):
        citations.ended += _cited(_END_OF_CITATIONS.split(body[repeals.end() :], 1)[0])
    used = [*citations.ended, *filter(None, [citations.amended])]
    taken = {own, *(each.number for act in used for each in (act, *act.amended_by))}
    named = dict.fromkeys(found[1] for found in CITED.finditer(body))
    citations.others = [number for number in named if number not in taken]
    return citations


def amended_count(body: str) -> int:
    """Count the regulations that a text amends."""
    return len(_IS_AMENDED.findall(body))


def _cited(text: str) -> list[CitedAct]:
    """Return the regulations in a text. One in the genitive, after "v znení", amends the last."""
    cited: list[CitedAct] = []
    for found in CITED.finditer(text):
        if cited and found[0].startswith("nariadenia"):
            base = cited.pop()
            cited.append(CitedAct(base.number, amended_by=(*base.amended_by, CitedAct(found[1]))))
        else:
            cited.append(CitedAct(found[1]))
    return cited
