"""What some events change, or would: days, prices and issued bills."""

from collections.abc import Iterator

from events.fields import Frozen, Listed, Number
from events.notices import Sentence
from events.periods import Period, union
from ledger.state.view import LedgerView
from projections.accounts.account import BillHistory
from projections.accounts.review import Cause, Review, Reviewer
from projections.answers.acts import Days
from projections.answers.diff import Change, changes_on
from projections.answers.impact import TouchedBill, TouchedTariff
from projections.bills.sums import difference, sum_by_rate
from projections.prices.law import split_tariff


class PriceEffect(Change):
    days: tuple[Days, ...]


class BillEffect(TouchedBill):
    delta_gross: Number | None
    """By how much the events would move it."""
    refusal: Sentence | None
    """Why that cannot be said, as where it would have no price."""
    cause: Cause | None
    """Why a settlement would leave it. Null where it would issue a note."""


class Effects(Frozen):
    tariffs: tuple[TouchedTariff, ...]
    prices: tuple[PriceEffect, ...]
    bills: Listed[BillEffect] | None
    """Null for a token that may not read accounts."""


def price_effects(entry: TouchedTariff, old: LedgerView, new: LedgerView) -> Iterator[PriceEffect]:
    """Yield each price of a tariff that differs between two states, with its days."""
    party = split_tariff(entry.tariff)[0]
    laws = [state.law([party]) for state in (old, new)]
    spans = (
        span for law in laws if law.has_tariff(entry.tariff) for span in law.spans(entry.tariff)
    )
    edges = {edge for span in spans for edge in span.period.edges}
    found: dict[str, tuple[Change, list[Period]]] = {}
    for run in (run for days in entry.days for run in days.period.split(edges)):
        for change in changes_on(run.first, entry.tariff, *laws):
            found.setdefault(change.model_dump_json(), (change, []))[1].append(run)
    for change, runs in found.values():
        yield PriceEffect(**dict(change), days=tuple(map(Days.of, union(runs))))


def bill_effect(history: BillHistory, before: Reviewer, after: Reviewer) -> BillEffect | None:
    """Describe a bill that a settlement would name, if the new events have a part in that."""
    if (
        history.cancelled
        or after.now.last_change(history.request.all_tariffs) <= after.now.position
    ):
        return None
    new = after.review(history)
    if not (new.due_since or new.unsettled) or _verdict(new) == _verdict(
        old := before.review(history)
    ):
        return None
    start = old.fresh if old.fresh and not old.is_unknown else history.standing
    return BillEffect(
        **dict(TouchedBill.of(history)),
        delta_gross=None if new.is_unknown or not new.fresh else difference(new.fresh, start).gross,
        refusal=new.unsettled.message if new.unsettled and new.is_unknown else None,
        cause=new.unsettled.cause if new.unsettled else None,
    )


def _verdict(review: Review) -> object:
    fresh, cause = review.fresh, review.unsettled and review.unsettled.cause
    return (
        bool(review.due_since),
        cause,
        fresh and (sum_by_rate(fresh.taxes), fresh.not_judged, fresh.advances),
    )
