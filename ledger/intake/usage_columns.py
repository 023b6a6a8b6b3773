"""The columns of a usage file that are not billed, but could bear on its quantities."""

import re

import polars as pl

from events.messages import Message
from ledger.intake.tables.answers import yes_or_no
from ledger.intake.tables.table import heading
from ledger.intake.unit_words import UNIT, units_in


def _any_word(words: str) -> re.Pattern[str]:
    """Match any of these as a whole word of a heading. A `*` stands for any ending."""
    return re.compile(f"(?<![a-z])(?:{'|'.join(words.split()).replace('*', '[a-z]*')})(?![a-z])")


_DIRECTION = re.compile(r"(?:energy_|flow_)?direction|flow|smer(?:_\w+)?|typ_profilu|obis(?:_\w+)?")
_TAKEN = re.compile(
    r"(?:cinn[ay]_|active_)?(?:odber|spotreba|consumption|import|in|inbound|taken|offtake)"
    r"(?:_zo?_(?:siete|sustavy))?|a|(?:1_[01]_)?1_8_\d(?:_255)?"
)
_STATUS = re.compile(
    r"(?:\w+_)?(?:status|quality)|(?:status|kvalita|priznak)(?:_\w+)?|stav|reading_type"
    r"|(?:stav|typ|druh|sposob)_(?:odpoctu|hodnoty|udajov|dat|merania|spotreby)"
)
_DOUBT = re.compile(r"(?:is_)?(?:estimated?|odhad\w*|substituted|nahradn\w|preliminary|predbezn\w)")
_FINAL = re.compile(
    r"(?:(?:namer|meran|odcitan|skutocn|platn|konecn|finaln|definitivn|overen|potvrden|fyzick"
    r"|dialkov|riadn|aktivn|uhraden|neuhraden|zaplaten|vystaven|fakturovan)[a-z]{1,3}"
    r"|measured|metered|actual|real|read|valid|validated|final|confirmed|ok|samoodpocet"
    r"|active|paid|unpaid|issued|sent|billed)(?:_(?:hodnota|odpocet|value|reading))?"
)
_QUANTITY_OR_FACTOR = _any_word(
    "spotreb* odber odberu dodavka dodavky vyrob* prebyt* mnozstvo objem energia jalov* straty "
    "stav nasob* koef* konstant* faktor* prevod* prepoc* korekc* podiel* percent* vt nt "
    "consum* usage quantity qty volume energy export* import feed fed kwh* mwh* generat* reactive "
    "loss* reading* mult* factor* coef* constant ratio scal* correction share ct"
)
_NEVER_A_QUANTITY = _any_word(
    "eur cena suma dph poplatok zaloh* preplatok nedoplatok price vat fee cost id cislo kod datum "
    "no number code date lat latitude lon lng longitude gps verzia version"
)
_USUALLY_MONEY = _any_word(
    "celkom spolu uhrad* faktur* zaplat* amount net gross total paid due balance billed"
)
_REMARK = _any_word("poznamk* note* remark* comment*")
_QUALIFYING_CELL = (
    r"(?i)^\s*(?:[mg]?wh|gj|kvarh|odber|dod[aá]vka(?: do \w+)?|export|fed.in"
    r"|odhad\w*|n[aá]hradn\w|predbe[zž]n\w|estimated?|substituted|preliminary)\s*$"
)
_NUMBER = r"[-+]?\d[\d\s.,']*"
_MEASURED_FIGURE = (
    rf"[-+]?\d[\d\s']*(?:[.,]\d{{3}})?[.,]\d*[1-9]\d{{0,2}}0*|{_NUMBER}(?:%|[x×]|{UNIT}.*)"
    rf"|[x×*] ?{_NUMBER}"
)
"""A number with a fraction, a unit or a sign of multiplying."""
_ANY_FIGURE = rf"{_MEASURED_FIGURE}|{_NUMBER}(?:[/:] ?\d+ ?A?)?"


def is_qualifier(name: str) -> bool:
    """Tell whether a column gives the direction or the status of its row's quantities."""
    return any(pattern.fullmatch(name) for pattern in (_DIRECTION, _STATUS, _DOUBT))


def objection_to(name: str, text: str) -> Message | None:
    """Say why a row with this direction or status cannot be billed, or return None if it can."""
    if text in ("", "-"):
        return None
    if _DIRECTION.fullmatch(name):
        is_taken = _TAKEN.fullmatch(heading(text)) and (heading(text) != "a" or "+" in text)
        return None if is_taken else Message("usage_not_taken", text=text)
    if _DOUBT.fullmatch(name):
        is_final = text == "0" or yes_or_no(text) == "no"
    else:
        is_final = bool(_FINAL.fullmatch(heading(text)))
    return None if is_final else Message("usage_not_final", text=text)


def _may_be_a_quantity(name: str) -> bool:
    """Tell whether an unknown column's heading leaves room for a quantity or a factor."""
    if _REMARK.fullmatch(name):
        return False
    is_a_sum = _is_named_a_quantity(name) and not _NEVER_A_QUANTITY.search(name)
    return is_a_sum or not (_NEVER_A_QUANTITY.search(name) or _USUALLY_MONEY.search(name))


def looks_like_a_quantity(name: str, cells: pl.Series) -> bool:
    """Tell whether an unknown column has figures. Whole ones count only under a telling heading."""
    if not _may_be_a_quantity(name):
        return False
    pattern = _ANY_FIGURE if _is_named_a_quantity(name) else _MEASURED_FIGURE
    return bool(cells.str.contains(f"(?i)^\\s*(?:{pattern})\\s*$").any())


def hidden_qualifier(name: str, cells: pl.Series) -> str | None:
    """Find a cell by which an unknown column shows that it holds units, directions or statuses."""
    if _REMARK.fullmatch(name):
        return None
    found = cells.filter(cells.str.contains(_QUALIFYING_CELL)).str.strip_chars().unique().sort()
    kinds = {heading(cell): cell for cell in found}
    if kinds.pop("odber", None) is None:
        kinds.pop("dodavka", None)  # Alone, it is as likely to mean the supply of energy.
    return next(iter(kinds.values()), None)


def _is_named_a_quantity(name: str) -> bool:
    return bool(
        name in ("k", "x") or _QUANTITY_OR_FACTOR.search(name) or units_in(name.replace("_", " "))
    )
