"""Searching for suppliers, tariffs and acts by any part of their names and numbers."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ledger.queries.overview import PARTIES_READ, acts_of, party_names, tariffs_of
from ledger.state.view import LedgerView
from ledger.store import index
from projections.answers.acts import ActSummary
from projections.answers.catalogue import TariffEntry

_MOST_LISTED = 40
_MOST_WORDS = 12


@dataclass(frozen=True)
class Found:
    parties: Sequence[tuple[str, str]]
    """Each as its id and its name."""
    tariffs: Sequence[TariffEntry]
    acts: Sequence[ActSummary]
    is_partial: bool
    """There may be more than is listed."""


def search(view: LedgerView, text: str, translated: Callable[[str], str]) -> Found:
    """Find what has every word of `text`, whatever its case and accents, in either language.

    In a ledger of many parties, the tariffs and acts that are looked at are those of the parties
    that a word names, and of those with exactly that tariff code or act number.
    """
    typed = re.findall(r"[^\s,;]+", text)[:_MOST_WORDS]
    words = [word for word in (_folded(each).strip(".") for each in typed) if word]
    words = [word for word in words if len(word) > 1 or word.isdigit()] or words

    def searched(*texts: str | None) -> str:
        return _folded(" ".join(f"{each} {translated(each)}" for each in texts if each))

    def matches(*texts: str | None) -> bool:
        whole = searched(*texts)
        return bool(words) and all(word in whole for word in words)

    names = party_names(view)
    subjects = (subject for word in typed for subject in (index.act(word), index.tariff(word)))
    likely = [
        *(
            p
            for subject in filter(index.is_possible, subjects)
            for p in view.parties_under(subject)
        ),
        *(p for p, name in names.items() if any(word in searched(p, name) for word in words)),
    ]
    read = list(dict.fromkeys([*likely, *names]))[:PARTIES_READ]
    parties = [(party, name) for party, name in names.items() if matches(party, name)]
    tariffs = [
        entry
        for party in read
        for entry in tariffs_of(view, party)
        if matches(entry.tariff, entry.name, entry.party_name, *entry.commodities)
    ]
    acts = [
        act
        for party in read
        for act in acts_of(view, party)
        if matches(f"{party}/{act.number}", act.title, names[party])
    ]
    return Found(
        parties=parties[:_MOST_LISTED],
        tariffs=tariffs[:_MOST_LISTED],
        acts=acts[:_MOST_LISTED],
        is_partial=len(read) < len(names)
        or max(len(parties), len(tariffs), len(acts)) > _MOST_LISTED,
    )


def _folded(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
