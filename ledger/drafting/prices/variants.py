"""Telling apart rows, columns or sections that price the same thing, by their words."""

import re
from collections.abc import Callable
from itertools import combinations

from events.messages import Message
from ledger.drafting.prices.candidates import UNRELIABLE_TABLE, PriceCandidate
from ledger.drafting.slovak.customers import is_for_households
from ledger.drafting.slovak.facts import FactReader
from ledger.drafting.slovak.figures import VAT
from ledger.drafting.slovak.text import DATE, StatedPeriod, fold, slug

VARIANT_ATTRIBUTES = ("variant", "group", "level", "section")
"""The attributes that tell apart rows, numbered rows, columns and titles."""

_OF_ANOTHER_UNIT = re.compile(r"\b(?:fixn|mesiac|mesacn|[km]wh|odobrat|dph)")
"""Like prices do not differ in such words, unless their headings were misread."""
_NOISE = re.compile(rf"\b(?:od|do)? ?{DATE}|{VAT}|^\W*[a-z]\) |\b[vn]t\b")


def tell_apart(candidates: list[PriceCandidate], reader: FactReader) -> None:
    """Give like candidates a condition that is named from the words in which they differ."""
    _tell_households_apart(candidates)
    tables: dict[int, list[PriceCandidate]] = {}
    for candidate in candidates:
        if candidate.table is not None and candidate.per:
            tables.setdefault(candidate.table, []).append(candidate)
    for table in tables.values():
        _name_products(table, reader)
        for candidate, value in _values(table, lambda c: c.column, lambda c: c.figure.place):
            candidate.when["level"] = value
        for candidate, value in _values(table, lambda c: c.label, lambda c: c.column):
            is_numbered = re.match(r"\d\d?(?: |$)", candidate.label)
            candidate.when |= (
                {"group": is_numbered[0].strip()} if is_numbered else {"variant": value}
            )
    for candidate, value in _values(candidates, lambda c: c.title, lambda _: ""):
        candidate.when["section"] = value
    for candidate in candidates:
        if _OF_ANOTHER_UNIT.search(
            f"{candidate.when.get('level')} {candidate.when.get('variant')}"
        ):
            candidate.doubts.append(UNRELIABLE_TABLE)


def _tell_households_apart(candidates: list[PriceCandidate]) -> None:
    """Give `household` to prices without a tariff, where some are for all but households."""
    said = {c: is_for_households(c.label) for c in candidates if not c.tariffs}
    if False in said.values():
        for candidate, is_household in said.items():
            if is_household is not None:
                candidate.when["household"] = "yes" if is_household else "no"


def _name_products(table: list[PriceCandidate], reader: FactReader) -> None:
    """Take the rows' labels for tariffs, where the columns say what is priced and no code does."""
    if len({candidate.label for candidate in table}) > 1:
        for candidate in table:
            facts = reader.facts(candidate.label)
            is_name = re.match(r"[^\W\d]", candidate.label) and not facts.heads_a_column
            is_name = is_name and not candidate.when.keys() & {
                "household",
                "locality",
                "annual_kwh",
            }
            if is_name and candidate.column and not candidate.tariffs and slug(candidate.label):
                candidate.tariffs = (slug(candidate.label),)
                candidate.doubts.append(Message("draft_tariff_named_after_row"))


def _values(
    table: list[PriceCandidate],
    text_of: Callable[[PriceCandidate], str],
    line_of: Callable[[PriceCandidate], object],
) -> list[tuple[PriceCandidate, str]]:
    """Return the value that tells each candidate from its like, for those that need one.

    `text_of` is what may differ among candidates that have `line_of` in common.
    """
    groups: dict[object, list[PriceCandidate]] = {}
    for candidate in table:
        groups.setdefault((candidate.subject, line_of(candidate)), []).append(candidate)
    values: dict[object, str] = {}

    def owner(candidate: PriceCandidate) -> object:
        return candidate.tariffs, text_of(candidate)

    for group in groups.values():
        words = [re.findall(r"[a-z0-9]+", _NOISE.sub(" ", fold(text_of(c)))) for c in group]
        if (
            any(_apply_at_once(a.days, b.days) for a, b in combinations(group, 2))
            and len(set(map(tuple, words))) > 1
        ):
            shared = set.intersection(*map(set, words))
            for candidate, own in zip(group, words, strict=True):
                differing = " ".join(dict.fromkeys(word for word in own if word not in shared))
                values.setdefault(owner(candidate), slug(differing) or "standard")
    return [
        (candidate, values[owner(candidate)]) for candidate in table if owner(candidate) in values
    ]


def _apply_at_once(a: StatedPeriod, b: StatedPeriod) -> bool:
    """Tell whether two periods overlap. Of two that have only first days, one follows the other."""
    return a.overlaps(b) and (a.start == b.start or bool(a.end or b.end))
