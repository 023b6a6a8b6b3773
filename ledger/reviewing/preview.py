"""A dry run of recording: the prices and the issued bills that new acts would change."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from events.kinds import PublicEvent
from events.numbers import in_euros
from ledger.output.listing import Listing
from ledger.queries.effects import BillEffect, Effects, bill_effect, price_effects
from ledger.reviewing.reviewers import Reviewers
from ledger.reviewing.selection import IndexRange, billed_tariffs, ranges_for, reviewed
from ledger.reviewing.stored_bills import StoredBill
from ledger.state.view import LedgerView
from ledger.store.history import Reader
from projections.accounts.reach import first_days_reached
from projections.answers.impact import touched_tariffs
from projections.prices.changes import changed_days

if TYPE_CHECKING:
    from ledger.reviewing.verdicts import Verdict

_Row = tuple[str, str, str, str, int, int, bool]
"""A bill's supply point, number and days, its gross and its change in cents, and if it is left."""


def effects_of(events: Sequence[PublicEvent], old: LedgerView, log: Reader | None) -> Effects:
    """Work out what the events would change. Without the log, no bill is looked at."""
    new, parties = old.at(old.position, None, events), dict.fromkeys(e.party_id for e in events)
    tariffs = touched_tariffs(changed_days(old, new, parties))
    return Effects(
        tariffs=tariffs,
        prices=tuple(effect for entry in tariffs for effect in price_effects(entry, old, new)),
        bills=_bill_effects(log, old, new, list(parties)) if log else None,
    )


def _bill_effects(
    log: Reader, old: LedgerView, new: LedgerView, parties: list[str]
) -> Sequence[BillEffect]:
    def reached() -> list[IndexRange]:
        return ranges_for(first_days_reached(old, new, parties, billed_tariffs(log)), old.position)

    found = Listing[BillEffect]()
    for rows in reviewed(log, reached, old.position, _Comparison(log.history, old, new)):
        found.add(rows, _effect)
    return found.finished()


class _Comparison:
    """Picks out of a batch the bills that come out otherwise under the new law."""

    def __init__(self, log: Reader, old: LedgerView, new: LedgerView) -> None:
        self._log, self._before = log, Reviewers(old)
        self._after = Reviewers(new, sharing=self._before)

    def __reduce__(self) -> tuple[type[_Comparison], tuple[object, ...]]:
        """Another process makes plans of its own."""
        return _Comparison, (self._log, self._before.now, self._after.now)

    def __call__(self, bills: list[StoredBill]) -> list[BillEffect | _Row]:
        return list(_changed(self._log, bills, self._before, self._after))


def _changed(
    log: Reader, bills: list[StoredBill], before: Reviewers, after: Reviewers
) -> Iterator[BillEffect | _Row]:
    earlier = before.verdicts(bills)
    for bill, old, new in zip(bills, earlier, after.verdicts(bills, earlier), strict=True):
        if new and not new.baseline:
            continue
        if not (old and new):
            if effect := bill_effect(bill.history(log), before.single, after.single):
                yield effect
        elif _outcome(old) != _outcome(new):
            assert bill.plain and new.fresh  # noqa: PT018
            request, standing = bill.plain.request, bill.plain.standing
            start = old.fresh or standing
            gross, delta = (
                standing.net + standing.vat,
                new.fresh.net + new.fresh.vat - start.net - start.vat,
            )
            yield (
                bill.supply_point,
                bill.number,
                request["from"],
                request["to"],
                gross,
                delta,
                new.is_left,
            )


def _outcome(verdict: Verdict) -> object:
    return verdict.baseline is None, verdict.is_left, verdict.fresh


def _effect(found: BillEffect | _Row) -> BillEffect:
    if isinstance(found, BillEffect):
        return found
    point, number, first, last, gross, delta, is_left = found
    return BillEffect.model_validate(
        {
            "supply_point": point,
            "number": number,
            "from": first,
            "to": last,
            "gross": in_euros(gross),
            "delta_gross": in_euros(delta),
            "refusal": None,
            "cause": "uncertain" if is_left else None,
        }
    )
