"""Telling a new price from the earlier one and from their difference, as in "z X o Y na Z"."""

import re
from typing import Literal

from ledger.drafting.slovak.figures import PrintedFigure, qualifiers_end, restates
from ledger.drafting.slovak.text import fold

Role = Literal["earlier", "difference", "new"]

_EARLIER = (
    r"povodn|doterajs|predchadzaj|predosl|minuloroc|vlanajs|star[aeuy]j? (?:cen|sadzb|tarif)"
    r"|predtym|doteraz|doposial|vlani|minul\w+ rok"
)
_AMOUNT = rf"(?:(?:{_EARLIER}|sucasn|terajs|aktualn|platn|hodnot|sum|cen|urovn|vysk|sadzb)\w* )*"
_ROUGHLY = r"(?:(?:priblizne|asi|cca|zhruba|takmer|dalsich|sumu|necel\w+|viac ako|najviac) )*"
_DIFFERENCE = r"(?:rozdiel|narast|zvyseni|navyseni|znizeni|pokles|uspor|zdrazeni)\w*"

_FROM = re.compile(
    rf"\b(?:zo?|namiesto|oproti) {_AMOUNT}$"
    r"|\bbol[aio]? (?:(?!\w*(?:stanov|urc|schval|uprav|zmen|zvys|zniz)[ea]n)\w+ ){0,6}$"
)
_CONSISTS = re.compile(r"sklad|pozostav|zlozen")
_IS_CHANGED = re.compile(
    r"\W*(?:(?:sa|bol[aio]?) )?(?:nahradz|(?:z?men|zvys|zniz|uprav|kles|stup|vzrast)\w* .*\bna $)"
)
_STAYS_OR_ENDS = re.compile(r"\bnov[aeouy]|ostava|nemeni|nezmen|\bna (?:\w+ )?$")
_BY = re.compile(
    rf"\bo {_ROUGHLY}$|\b{_DIFFERENCE} (?:(?:cen[ay]|je|predstavuje|cini|vo vyske) )*$"
    r"|\blimit\w* narastu|maximaln\w+ narast"
)
_EDGES_OF_OLD_WORDS = re.compile(
    r"\bsa (?:slova|text|veta|suma|hodnota):?(?= [„\"]|$)|nahradz|vypust"
)
_TURNS_TO_NOW = re.compile(
    r"\b(?:na|od|je|nov\w+|teraz|bud\w+|sucasn\w+|aktualn\w+|plati\w*)\b|nahradz"
)
_HEADINGS: dict[Role, str] = {
    "difference": rf"^(?:medzirocn\w+ )?(?:{_DIFFERENCE}|zmena)\b(?! medzi| cen)",
    "earlier": rf"\b(?:{_EARLIER})",
    "new": r"^nov[aey] (?:cen|sadzb|tarif)",
}


def roles_of(figures: list[PrintedFigure]) -> list[Role | None]:
    """Return the role of each figure of a sentence. One that restates another shares its role."""
    groups: list[list[PrintedFigure]] = []
    for figure in figures:
        if groups and restates(groups[-1][-1], figure):
            groups[-1].append(figure)
        else:
            groups.append([figure])
    roles: list[Role | None] = []
    folded, start = fold(figures[0].text), 0
    for group, following in zip(groups, [*groups[1:], None], strict=True):
        end = qualifiers_end(folded, group[-1].end)
        after = folded[end : following[0].start] if following else ""
        before = folded[start : group[0].start]
        goes_on = set(roles) == {"earlier"} and not _TURNS_TO_NOW.search(before)
        roles += [role_between(before, after) or ("earlier" if goes_on else None)] * len(group)
        start = group[-1].end
    return roles


def among_old_words(folded: str, were: bool) -> bool:
    """Tell whether a text ends amid words that an amendment takes out. `were` is for its start."""
    edges = _EDGES_OF_OLD_WORDS.findall(folded)
    return edges[-1].startswith("sa ") if edges else were


def role_between(before: str, after: str = "") -> Role | None:
    """Return the role of a figure, by the folded words since the last figure and up to the next."""
    clause = re.split(r"[,;(](?!\W*$)", before)[-1]
    if _BY.search(clause):
        return "difference"
    is_called_earlier = re.search(rf"\b(?:{_EARLIER})", clause) and not _STAYS_OR_ENDS.search(
        clause
    )
    is_start = _FROM.search(clause) and not _CONSISTS.search(clause)
    return "earlier" if is_called_earlier or is_start or _IS_CHANGED.match(after) else None


def role_of_heading(folded: str) -> Role | None:
    """Return the role of the figures that a column's heading or a row's label stands for."""
    if re.search("ostava|nemeni|nezmen", folded):
        return None
    return next((role for role, words in _HEADINGS.items() if re.search(words, folded)), None)
