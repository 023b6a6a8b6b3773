"""What some events change, or would: days, prices and issued bills."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from events.fields import Frozen, Number
from events.kinds import PublicEvent
from events.periods import Period, union
from ledger import names
from ledger.snapshot import Snapshot
from projections.accounts.account import Account, Billed
from projections.answers.acts import Days
from projections.answers.diff import Change, changes_on
from projections.answers.impact import (
    TouchedBill,
    TouchedTariff,
    content_of,
    touched_bills,
    touched_tariffs,
)
from projections.bills.bill import Bill, bill_of
from projections.bills.sums import agree, difference
from projections.prices.book import split_tariff
from projections.prices.changes import of_own_acts, of_shared_acts
from projections.prices.timeline import Span
from projections.refusals import BadInput, Conflict, NoAnswer


class PriceEffect(Change):
    days: tuple[Days, ...]


class BillEffect(TouchedBill):
    delta_gross: Number | None
    """By how much the events would move it."""
    refusal: str | None
    """Why it would have no price."""


class Effects(Frozen):
    tariffs: tuple[TouchedTariff, ...]
    prices: tuple[PriceEffect, ...]
    bills: tuple[BillEffect, ...] | None
    """Null for a token that may not read accounts."""


def changed_tariffs(
    old: Snapshot, new: Snapshot, events: Iterable[PublicEvent], content: Callable[[Span], object]
) -> tuple[TouchedTariff, ...]:
    """`events` are all that lies between the two."""
    changed: list[tuple[str, Period]] = []
    for party in dict.fromkeys(event.party_id for event in events):
        books = new.book(party), old.book(party)
        changed += of_own_acts(party, *books, content)
        changed += of_shared_acts(books[0].lineage, books[1].lineage, lambda: new.law(new.parties))
    return touched_tariffs(changed)


def effects_of(
    events: Sequence[PublicEvent], old: Snapshot, accounts: Iterable[Account] | None
) -> Effects:
    new = old.at(old.position, None, events)
    tariffs = changed_tariffs(old, new, events, content_of)
    bills = (_on_bill(billed, old, new) for billed in touched_bills(accounts or (), tariffs))
    return Effects(
        tariffs=tariffs,
        prices=tuple(effect for entry in tariffs for effect in _on_prices(entry, old, new)),
        bills=None if accounts is None else tuple(filter(None, bills)),
    )


def _on_prices(entry: TouchedTariff, old: Snapshot, new: Snapshot) -> Iterator[PriceEffect]:
    party = split_tariff(entry.tariff)[0]
    laws = [state.law([party]) for state in (old, new)]
    spans = (span for law in laws if party in law.books for span in law.spans(entry.tariff))
    edges = {edge for span in spans for edge in span.period.edges}
    found: dict[str, tuple[Change, list[Period]]] = {}
    for run in (run for days in entry.days for run in days.period.split(edges)):
        for change in changes_on(run.first, entry.tariff, *laws):
            found.setdefault(change.model_dump_json(), (change, []))[1].append(run)
    for change, runs in found.values():
        yield PriceEffect(**dict(change), days=tuple(map(Days.of, union(runs))))


def _on_bill(billed: Billed, old: Snapshot, new: Snapshot) -> BillEffect | None:
    if billed.cancelled:
        return None
    before, after = (_computed(billed, state) for state in (old, new))
    touched = dict(TouchedBill.of(billed))
    if isinstance(after, str):
        lost = BillEffect(**touched, delta_gross=None, refusal=after)
        return None if isinstance(before, str) else lost
    basis = billed.standing if isinstance(before, str) else before
    moved = BillEffect(**touched, delta_gross=difference(after, basis).gross, refusal=None)
    return None if agree(after, basis) else moved


def _computed(billed: Billed, state: Snapshot) -> Bill | str:
    try:
        return bill_of(names.law_for(state, billed.request.all_tariffs), billed.request)
    except (BadInput, Conflict, NoAnswer) as refusal:
        return " ".join(str(refusal).splitlines())
