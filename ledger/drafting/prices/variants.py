"""Rows, columns or sections that price the same thing are told apart by their words."""

import re
from collections.abc import Callable
from itertools import combinations

from events.messages import Message
from ledger.drafting.prices.mentions import Mention
from ledger.drafting.slovak.facts import Reader
from ledger.drafting.slovak.figures import VAT
from ledger.drafting.slovak.text import DATE, Days, fold, slug

OF_ONE_TARIFF = ("variant", "group", "level", "section")
"""The attributes that tell apart rows, numbered rows, columns and titles."""

_NOISE = re.compile(rf"\b(?:od|do)? ?{DATE}|{VAT}|^\W*[a-z]\) |\b[vn]t\b")


def tell_apart(mentions: list[Mention], reader: Reader) -> None:
    tables: dict[int, list[Mention]] = {}
    for mention in mentions:
        if mention.table is not None and mention.per:
            tables.setdefault(mention.table, []).append(mention)
    for table in tables.values():
        _name_products(table, reader)
        for mention, value in _values(table, lambda m: m.column, lambda m: m.figure.place):
            mention.when["level"] = value
        for mention, value in _values(table, lambda m: m.label, lambda m: m.column):
            is_numbered = re.match(r"\d\d?(?: |$)", mention.label)
            mention.when |= {"group": is_numbered[0].strip()} if is_numbered else {"variant": value}
    for mention, value in _values(mentions, lambda m: m.title, lambda _: ""):
        mention.when["section"] = value


def _name_products(table: list[Mention], reader: Reader) -> None:
    """Where the columns say what is priced and the rows have no code, their labels are tariffs."""
    if len({mention.label for mention in table}) > 1:
        for mention in table:
            facts = reader.facts(mention.label)
            is_name = re.match(r"[^\W\d]", mention.label) and not facts.heads_a_column
            if is_name and mention.column and not mention.tariffs and slug(mention.label):
                mention.tariffs = (slug(mention.label),)
                mention.doubts.append(Message("draft_tariff_named_after_row"))


def _values(
    table: list[Mention], text_of: Callable[[Mention], str], line_of: Callable[[Mention], object]
) -> list[tuple[Mention, str]]:
    """`text_of` is what may differ among mentions that have `line_of` in common."""
    groups: dict[object, list[Mention]] = {}
    for mention in table:
        groups.setdefault((mention.subject, line_of(mention)), []).append(mention)
    values: dict[object, str] = {}

    def owner(mention: Mention) -> object:
        return mention.tariffs, text_of(mention)

    for group in groups.values():
        words = [re.findall(r"[a-z0-9]+", _NOISE.sub(" ", fold(text_of(m)))) for m in group]
        if (
            any(_are_rivals(a.days, b.days) for a, b in combinations(group, 2))
            and len(set(map(tuple, words))) > 1
        ):
            shared = set.intersection(*map(set, words))
            for mention, own in zip(group, words, strict=True):
                differing = " ".join(dict.fromkeys(word for word in own if word not in shared))
                values.setdefault(owner(mention), slug(differing) or "standard")
    return [(mention, values[owner(mention)]) for mention in table if owner(mention) in values]


def _are_rivals(a: Days, b: Days) -> bool:
    """Of two prices that are given only first days, one follows the other."""
    return a.overlaps(b) and (a.start == b.start or bool(a.end or b.end))
