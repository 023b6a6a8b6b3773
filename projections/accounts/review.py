"""Deciding whether an issued bill is due a note, or must be left for a person to look at.

Nothing here guesses what a change affects: the bill is computed again, and the results compared.
Settling, a dry run, an act's impact and a statement all come here.
"""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from events.bills import Amounts, NotJudged
from events.fields import Frozen
from events.refusals import BadInput, Conflict, NoAnswer
from projections.accounts.account import BillHistory
from projections.accounts.baseline import Baseline, Baselines, charged_lines
from projections.accounts.causes import Causes
from projections.accounts.recomputing import bill_under, law_for
from projections.accounts.unjudged import loses_a_line, newly_unjudged
from projections.bills.bill import ARITHMETIC, Bill, bill_of
from projections.bills.sums import agree, difference, sum_by_rate, total_of
from projections.prices.state import LawState

Cause = Literal["no_price", "uncertain", "mismatch"]


class Unsettled(Frozen):
    supply_point: str
    bill: str
    cause: Cause
    message: str


@dataclass(frozen=True)
class Review:
    billed: BillHistory
    fresh: Bill | None = None
    """None if the bill is cancelled, has no price, or cannot have changed."""
    due_since: Baseline | None = None
    """Where a note is due, the state that it leads from."""
    unsettled: Unsettled | None = None
    is_unknown: bool = False
    """What the bill should come to is not known, so no difference can be stated."""

    @property
    def difference(self) -> Amounts:
        return difference(self.fresh or total_of([]), self.billed.standing)

    @property
    def warning(self) -> str | None:
        """Say so if the bill differs only through a newer arithmetic, and so gets no note."""
        if (
            not self.fresh
            or self.due_since
            or self.unsettled
            or _stands_at(self.billed, self.fresh)
        ):
            return None
        return (
            f"Bill {self.billed.bill.number} stands at {self.billed.standing.gross} gross, and "
            f"this release's arithmetic gives {self.fresh.gross}. That alone causes no note. "
            "To mend it, cancel the bill and issue it again."
        )


class Reviewer:
    def __init__(
        self, now: LawState, *, allow_uncertain: bool = False, mismatches: bool = False
    ) -> None:
        self.now, self._allow_uncertain, self._mismatches = now, allow_uncertain, mismatches
        self._baselines, self._causes = Baselines(now), Causes(now)

    def review(self, billed: BillHistory) -> Review:
        if billed.cancelled:
            is_due = not _stands_at(billed, None)
            return Review(billed, due_since=self._baselines.of(billed) if is_due else None)
        if not self._may_have_changed(billed):
            return Review(billed)
        try:
            law = law_for(self.now, billed.request)
            law.vocabulary.check(billed.request.all_settings)
            fresh = bill_of(law, billed.request)
        except (BadInput, Conflict, NoAnswer) as refusal:
            message = " ".join(str(refusal).splitlines())
            return _left(billed, None, "no_price", message, is_unknown=True)
        if _stands_at(billed, fresh) and not fresh.not_judged:
            return Review(billed, fresh)
        return self._compare(billed, self._baselines.of(billed), fresh)

    def causes(self, review: Review) -> tuple[str, ...]:
        """The numbers of the acts behind the note that is due."""
        if not (review.due_since and review.fresh):
            return ()
        return self._causes.of(review.due_since, review.billed.request, review.fresh)

    def _may_have_changed(self, billed: BillHistory) -> bool:
        basis = billed.basis
        return (
            basis.position is None
            or basis.arithmetic != ARITHMETIC
            or basis.issued_by is not None
            or basis.corrections < len(billed.requests) - 1
            or self.now.last_change(billed.request.all_tariffs) > basis.position
        )

    def _compare(self, billed: BillHistory, baseline: Baseline, fresh: Bill) -> Review:
        unjudged = newly_unjudged(charged_lines(billed, baseline), fresh)
        if lost := _lost_to_the_law(unjudged, billed, baseline, fresh):
            message = f"{_why_unjudged(lost)} It was charged, and is not credited for that."
            return _left(billed, fresh, "uncertain", message, is_unknown=True)
        is_due = _is_due(billed, baseline, fresh)
        if is_due and billed.basis.position is None and not baseline.explains(billed):
            if not self._mismatches and (why := _why_mismatched(billed, baseline, fresh)):
                return _left(billed, fresh, "mismatch", why)
            # What the other system charged on top may be just what cannot be judged here.
            unjudged = newly_unjudged(None, fresh)
        if unjudged and not self._allow_uncertain:
            message = f"{_why_unjudged(unjudged)} --allow-uncertain settles the rest."
            return _left(billed, fresh, "uncertain", message)
        if is_due and fresh.uncertain and not self._allow_uncertain:
            message = (
                "It rests on inferred or indicative figures, or leaves consumption unpriced. "
                "--allow-uncertain settles it."
            )
            return _left(billed, fresh, "uncertain", message)
        return Review(billed, fresh, baseline if is_due else None)


def _stands_at(billed: BillHistory, fresh: Bill | None) -> bool:
    """Whether the bill with its notes equals `fresh`: rate by rate, where the rates are known."""
    if (by_rate := billed.standing_by_rate) is None:
        return agree(billed.standing, fresh or total_of([]))
    return by_rate == sum_by_rate(fresh.taxes if fresh else ())


def _is_due(billed: BillHistory, baseline: Baseline, fresh: Bill) -> bool:
    """Our own bill may differ only through a newer arithmetic, and that causes no note."""
    is_own, then = billed.basis.position is not None, baseline.bill
    is_unmoved = then is not None and not sum_by_rate(fresh.taxes, less=then.taxes)
    return not (_stands_at(billed, fresh) or (is_own and is_unmoved))


def _lost_to_the_law(
    unjudged: list[NotJudged], billed: BillHistory, baseline: Baseline, fresh: Bill
) -> list[NotJudged]:
    """Those that would take a charged line away, unless the corrected inputs did that."""
    charged = charged_lines(billed, baseline)
    lost = [entry for entry in unjudged if charged and loses_a_line(entry, charged, fresh)]
    if lost and billed.request != baseline.request:
        by_law = newly_unjudged(bill_under(baseline.state, billed.request), fresh)
        return [entry for entry in lost if entry in by_law]
    return lost


def _why_unjudged(entries: list[NotJudged]) -> str:
    first, more = entries[0], f", nor {len(entries) - 1} more" if entries[1:] else ""
    return f"Its {first.component} cannot be judged {first.period}{more}. {first.reason}"


def _why_mismatched(billed: BillHistory, baseline: Baseline, fresh: Bill) -> str | None:
    """Why another system's error outweighs what the acts and inputs changed, if it does."""
    standing, then = billed.standing, baseline.bill
    opening = f"It was billed {standing.gross} and the ledger gives {fresh.gross}"
    if then is None:
        why = f"but no act issued by {billed.basis.issued_by} priced it"
    elif agree(then, fresh):
        why = "though no act or input has changed since"
    elif _size(difference(then, standing)) > _size(explained := difference(fresh, then)):
        why = f"but later acts and inputs explain only {explained.gross} of that"
    else:
        return None
    return f"{opening}, {why}. --mismatches settles it."


def _size(amounts: Amounts) -> Decimal:
    return abs(amounts.net) + abs(amounts.vat)


def _left(
    billed: BillHistory, fresh: Bill | None, cause: Cause, message: str, *, is_unknown: bool = False
) -> Review:
    bill = billed.bill
    left = Unsettled(supply_point=bill.supply_point, bill=bill.number, cause=cause, message=message)
    return Review(billed, fresh, unsettled=left, is_unknown=is_unknown)
