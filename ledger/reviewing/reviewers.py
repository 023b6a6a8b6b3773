"""The two ways to review bills, and choosing between them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from ledger.reviewing.stored_bills import StoredBill
from ledger.state.view import LedgerView
from projections.accounts.review import Reviewer

if TYPE_CHECKING:
    from ledger.kernel.bills import BulkBiller
    from ledger.reviewing.verdicts import BulkReviewer, Verdict

FEWEST_FOR_THE_KERNEL = 100
"""For fewer bills, loading the kernel and planning take longer than billing them one by one."""


class Reviewers:
    """Reviews bills under one state of the law."""

    def __init__(
        self,
        now: LedgerView,
        *,
        allow_uncertain: bool = False,
        mismatches: bool = False,
        sharing: Reviewers | None = None,
    ) -> None:
        """It uses the plans of the reviewers in `sharing`, whose law is mostly the same."""
        self.now, self._sharing = now, sharing
        self.single = Reviewer(now, allow_uncertain=allow_uncertain, mismatches=mismatches)

    def verdicts(
        self, bills: Sequence[StoredBill], others: Sequence[Verdict | None] = ()
    ) -> list[Verdict | None]:
        """Return the kernel's verdict on each bill, or None where `single` must review it."""
        if len(bills) < FEWEST_FOR_THE_KERNEL:
            return [None] * len(bills)
        return self.bulk.verdicts(bills, others)

    @cached_property
    def bulk(self) -> BulkReviewer:
        from ledger.reviewing.verdicts import BulkReviewer

        return BulkReviewer(self.now, self._biller, allow_uncertain=self.single.allow_uncertain)

    @cached_property
    def _biller(self) -> BulkBiller:
        from ledger.kernel.bills import BulkBiller

        return self._sharing._biller if self._sharing else BulkBiller()
