"""Ruling out the issued bills that a change of the law cannot reach, so that they are not read.

It only ever says "not these". What happens to the others is found by computing them again.
"""

from collections.abc import Collection
from datetime import date

from projections.bills.whole import levies_on
from projections.prices.attributes import Vocabulary
from projections.prices.changes import ChangedDays, changed_days, changed_taxes_and_series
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
        elif first := _first_day_of_whole(before, after, tariff, changed):
            reached[tariff] = min(first, reached.get(tariff, date.max))
    return reached


def _first_day_of_whole(old: Law, new: Law, tariff: str, changed: ChangedDays) -> date | None:
    """Return the first day on which the tariff's whole bills may differ through their levies."""
    activities = [law.has_tariff(tariff) and law.timeline(tariff).activity for law in (old, new)]
    if "supply" not in activities:
        return None
    if activities[0] != activities[1]:
        return date.min
    old, new = old.with_levies(), new.with_levies()
    was, now = (levies_on(law, law.timeline(tariff).commodities) for law in (old, new))
    if was != now or _narrows(old.vocabulary, new.vocabulary):
        return date.min
    if any(_reads_series(new, levy) for levy in now):
        return date.min
    return min((changed[levy][0].first for levy in now if levy in changed), default=None)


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
