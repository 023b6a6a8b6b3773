"""Deciding whether an issued bill is due a note, or must be left for a person to look at.

Nothing here guesses what a change affects: the bill is computed again, and the results compared.
Settling, a dry run, an act's impact and a statement all come here.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from events.bills import Amounts, NotJudged
from events.messages import Message
from events.notices import Coded, Sentence
from events.refusals import BadInput, Conflict, NoAnswer
from projections.accounts.account import Basis, BillHistory
from projections.accounts.baseline import Baseline, Baselines, charged_lines
from projections.accounts.causes import Causes
from projections.accounts.recomputing import bill_under, law_for
from projections.accounts.unjudged import loses_a_line, newly_unjudged
from projections.bills.advances import advances_by_rate
from projections.bills.bill import ARITHMETIC, Bill, bill_of
from projections.bills.sums import agree, difference, sum_by_rate, total_of
from projections.prices.state import LawState

Cause = Literal["no_price", "uncertain", "mismatch"]

TOO_UNCERTAIN = Message("too_uncertain_to_settle")


class Unsettled(Coded):
    supply_point: str
    bill: str
    cause: Cause
    message: Sentence


@dataclass(frozen=True)
class Review:
    history: BillHistory
    fresh: Bill | None = None
    """None if the bill is cancelled, has no price, or cannot have changed."""
    due_since: Baseline | None = None
    """Where a note is due, the state that it leads from."""
    unsettled: Unsettled | None = None
    is_unknown: bool = False
    """What the bill should come to is not known, so no difference can be stated."""
    is_excused: bool = False
    """It would be left as uncertain, if that had not been allowed."""

    @property
    def difference(self) -> Amounts:
        return difference(self.fresh or total_of([]), self.history.standing)

    @property
    def warning(self) -> Message | None:
        """Say so if the bill differs only through a newer arithmetic, and so gets no note."""
        if (
            not self.fresh
            or self.due_since
            or self.unsettled
            or _stands_at(self.history, self.fresh)
        ):
            return None
        bill, charged = self.history.bill.number, self.history.standing.gross
        return Message("older_arithmetic", bill=bill, charged=charged, gross=self.fresh.gross)


class Reviewer:
    """Holds issued bills against the law `now`, one at a time."""

    def __init__(
        self, now: LawState, *, allow_uncertain: bool = False, mismatches: bool = False
    ) -> None:
        self.now, self.allow_uncertain, self._mismatches = now, allow_uncertain, mismatches
        self._baselines, self._causes = Baselines(now), Causes(now)

    def review(self, history: BillHistory) -> Review:
        if history.cancelled:
            is_due = not _stands_at(history, None)
            return Review(history, due_since=self._baselines.of(history) if is_due else None)
        is_corrected = history.basis.corrections < len(history.requests) - 1
        if not (
            is_corrected or may_have_changed(self.now, history.basis, history.request.all_tariffs)
        ):
            return Review(history)
        try:
            law = law_for(self.now, history.request)
            law.vocabulary.check(history.request.all_settings)
            fresh = bill_of(law, history.request)
        except (BadInput, Conflict, NoAnswer) as refusal:
            return _left(history, None, "no_price", refusal.message, is_unknown=True)
        if _stands_at(history, fresh) and not fresh.not_judged:
            return Review(history, fresh)
        return self._compare(history, self._baselines.of(history), fresh)

    def causes(self, review: Review) -> tuple[str, ...]:
        """Name the acts behind the note that is due."""
        if not (review.due_since and review.fresh):
            return ()
        return self._causes.of(review.due_since, review.history.request, review.fresh)

    def _compare(self, history: BillHistory, baseline: Baseline, fresh: Bill) -> Review:
        unjudged = newly_unjudged(charged_lines(history, baseline), fresh)
        if lost := _lost_to_the_law(unjudged, history, baseline, fresh):
            message = Message("charged_but_not_judged", charge=_why_unjudged(lost))
            return _left(history, fresh, "uncertain", message, is_unknown=True)
        is_due = _is_due(history, baseline, fresh)
        if is_due and history.basis.position is None and not baseline.explains(history):
            if not self._mismatches and (why := _why_mismatched(history, baseline, fresh)):
                return _left(history, fresh, "mismatch", why)
            # What the other system charged on top may be just what cannot be judged here.
            unjudged = newly_unjudged(None, fresh)
        if unjudged and not self.allow_uncertain:
            message = Message("judged_less_fully", charge=_why_unjudged(unjudged))
            return _left(history, fresh, "uncertain", message)
        if is_due and fresh.uncertain and not self.allow_uncertain:
            return _left(history, fresh, "uncertain", TOO_UNCERTAIN)
        return Review(history, fresh, baseline if is_due else None, is_excused=bool(unjudged))


def may_have_changed(now: LawState, basis: Basis, tariffs: Sequence[str]) -> bool:
    """Say whether the same inputs can give another bill now than they did on that basis."""
    return (
        basis.position is None
        or basis.arithmetic != ARITHMETIC
        or basis.issued_by is not None
        or now.last_change(tariffs) > basis.position
    )


def _stands_at(history: BillHistory, fresh: Bill | None) -> bool:
    """Whether the bill with its notes equals `fresh`: rate by rate, where the rates are known."""
    deducted = advances_by_rate(fresh.advance_lines if fresh else ())
    if advances_by_rate(history.standing_advances) != deducted:
        return False
    if (by_rate := history.standing_by_rate) is None:
        return agree(history.standing, fresh or total_of([]))
    return by_rate == sum_by_rate(fresh.taxes if fresh else ())


def _is_due(history: BillHistory, baseline: Baseline, fresh: Bill) -> bool:
    """Our own bill may differ only through a newer arithmetic, and that causes no note."""
    is_own, then = history.basis.position is not None, baseline.bill
    is_unmoved = (
        then is not None
        and not sum_by_rate(fresh.taxes, less=then.taxes)
        and advances_by_rate(fresh.advance_lines) == advances_by_rate(then.advance_lines)
    )
    return not (_stands_at(history, fresh) or (is_own and is_unmoved))


def _lost_to_the_law(
    unjudged: list[NotJudged], history: BillHistory, baseline: Baseline, fresh: Bill
) -> list[NotJudged]:
    """Those that would take a charged line away, unless the corrected inputs did that."""
    charged = charged_lines(history, baseline)
    lost = [entry for entry in unjudged if charged and loses_a_line(entry, charged, fresh)]
    if lost and history.request != baseline.request:
        by_law = newly_unjudged(bill_under(baseline.state, history.request), fresh)
        return [entry for entry in lost if entry in by_law]
    return lost


def _why_unjudged(entries: list[NotJudged]) -> Message:
    first, *others = entries
    more = Message("nor_more_charges", count=len(others)) if others else None
    return Message(
        "charge_of_bill_not_judged",
        component=first.component,
        days=first.period,
        more=more,
        reason=first.reason,
    )


def _why_mismatched(history: BillHistory, baseline: Baseline, fresh: Bill) -> Message | None:
    """Say why another system's error outweighs what the acts and inputs changed, if it does."""
    standing, then = history.standing, baseline.bill
    if then is None:
        why = Message("mismatch_never_priced", issued_by=history.basis.issued_by)
    elif agree(then, fresh):
        why = Message("mismatch_nothing_changed")
    elif _size(difference(then, standing)) > _size(explained := difference(fresh, then)):
        why = Message("mismatch_partly_explained", explained=explained.gross)
    else:
        return None
    return Message("mismatch", charged=standing.gross, gross=fresh.gross, why=why)


def _size(amounts: Amounts) -> Decimal:
    return abs(amounts.net) + abs(amounts.vat)


def _left(
    history: BillHistory,
    fresh: Bill | None,
    cause: Cause,
    message: Message,
    *,
    is_unknown: bool = False,
) -> Review:
    bill = history.bill
    left = Unsettled(supply_point=bill.supply_point, bill=bill.number, cause=cause, message=message)
    return Review(history, fresh, unsettled=left, is_unknown=is_unknown)
