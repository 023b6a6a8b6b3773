"""Ruling out the issued bills that a change of the law cannot reach, so that they are not read.

It only ever says "not these". What happens to the others is found by computing them again.
"""

from collections.abc import Collection
from datetime import date

from projections.prices.attributes import Vocabulary
from projections.prices.changes import changed_days, changed_taxes_and_series
from projections.prices.law import Law, split_tariff
from projections.prices.state import LawState


def first_days_reached(
    old: LawState, new: LawState, parties: Collection[str], tariffs: Collection[str]
) -> dict[str, date]:
    """Give each of `tariffs` the day before which its bills must end to be the same in both states.

    The states differ only in the books of `parties`. A tariff is left out if all its bills are the
    same. A bill reads its tariffs' prices on no day after its last, but it may read VAT and a
    series on any day, and each of its attributes must still be in use.
    """
    shared = changed_taxes_and_series(old, new, parties)
    if any("/" not in name for name in shared):
        return dict.fromkeys(tariffs, date.min)
    books = [(party, state.book(party)) for party in parties for state in (old, new)]
    pricing = {party for party, book in books if book.codes or book.capped}
    changed = changed_days(old, new, pricing) if pricing and tariffs else {}
    reached = {tariff: changed[tariff][0].first for tariff in tariffs if tariff in changed}
    for tariff in tariffs:
        before, after = (state.law([split_tariff(tariff)[0]]) for state in (old, new))
        reads_changed_series = shared and any(_reads_series(law, tariff) for law in (before, after))
        if reads_changed_series or (pricing and _narrows(before.vocabulary, after.vocabulary)):
            reached[tariff] = date.min
    return reached


def _reads_series(law: Law, tariff: str) -> bool:
    return law.has_tariff(tariff) and any(
        any(term.rule.plus for layer in span.layers for term in layer.terms)
        or any(entry.conversion for entry in span.descriptions(split_tariff(tariff)[1]))
        for span in law.spans(tariff)
    )


def _narrows(old: Vocabulary, new: Vocabulary) -> bool:
    """Say whether a value that `old` takes may be refused by `new`."""
    return any(
        name not in new.domains
        or not domain.named <= new.domains[name].named
        or {e.range for e in domain.ranges} != {e.range for e in new.domains[name].ranges}
        for name, domain in old.domains.items()
    )
