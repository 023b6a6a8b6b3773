"""Judging many rows at once. The kernel bills them, and the wrong ones again with each mistake."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import cast

import numpy as np

from events.metering import REGISTERS
from events.numbers import shortest
from events.refusals import BadInput, NoAnswer
from events.requests import BillRequest
from events.stopping import stop_if_asked
from ledger.audit.auditor import Auditor
from ledger.audit.cases import RIGHT
from ledger.audit.sheets import InvoiceSheet
from ledger.kernel.arithmetic import ABSENT, Kernel, Mask, Rows
from ledger.kernel.calendar import Ints, day_of
from ledger.kernel.columns import UNREADABLE
from ledger.kernel.planning import UNPLANNED_PROFILE, CustomerKind, Planning
from ledger.kernel.runs import MICRO
from ledger.state import names
from ledger.state.view import LedgerView
from projections.accounts.recomputing import law_for
from projections.audit.billed import rounding_allowed
from projections.audit.diagnosis import RightBill, diagnosis
from projections.audit.mistakes import Mistake
from projections.bills.bill import bill_of

UNDECIDED = -2
"""The verdict on a row that the rules for single invoices must judge."""

_TRIALS_AT_ONCE = 2**15


class InvoiceKinds:
    """Numbers a table's kinds of customer, and plans each. Kind 0 is left to the single rules."""

    def __init__(self, file: InvoiceSheet, auditor: Auditor) -> None:
        self._file, self._auditor = file, auditor
        self.planning = Planning()
        self.kinds, self.profiles, self.billings = [CustomerKind(())], [UNPLANNED_PROFILE], [0]

    def kind_of(self, cell: str, attributes: Mapping[str, str]) -> int:
        auditor, tariffs = self._auditor, self._file.tariffs_in(cell.strip())
        try:
            law = names.law_for(auditor.view, tariffs).for_bills(auditor.options.whole)
            kind = CustomerKind.of_row(
                tariffs, auditor.attributes(law, attributes), auditor.options
            )
        except (BadInput, NoAnswer):
            return 0
        self.kinds.append(kind)
        self.profiles.append(self.planning.profile(auditor.view, kind))
        self.billings.append(auditor.cases.billing(tariffs, kind.whole))
        return len(self.kinds) - 1


@dataclass(frozen=True)
class Invoices:
    """Rows whose right bills the kernel can prove."""

    kind: Ints
    rows: Rows
    billed: Ints
    """Gross, net and VAT, by row. The last two are UNREADABLE where they are not given."""

    def where(self, kept: Ints) -> "Invoices":
        return Invoices(self.kind[kept], self.rows.where(kept), self.billed[:, kept])

    def less(self, net: Ints, vat: Ints) -> Ints:
        """Do what `Billed.less` does, for each row."""
        is_split = self.billed[1] != UNREADABLE
        excess: Ints = self.billed - np.array([net + vat, net, vat])
        excess[1:] *= is_split
        return excess


class BulkJudge:
    def __init__(self, auditor: Auditor, kinds: InvoiceKinds) -> None:
        self._auditor, self._kinds, self._planning = auditor, kinds, kinds.planning
        self._profiles: dict[tuple[int, int], int] = {}
        self._verdicts: dict[object, int] = {}
        self._right: dict[object, RightBill] = {}

    def judge(self, invoices: Invoices) -> tuple[Ints, Ints, Ints]:
        """Return each row's right net and VAT, and its verdict."""
        net, vat = self._kernel(invoices.rows).bill()
        excess = invoices.less(net, vat)
        verdicts = np.full(len(net), RIGHT, np.int64)
        wrong = np.flatnonzero(excess.any(axis=0))
        wrong = wrong[np.argsort(invoices.kind[wrong], kind="stable")]
        starts = np.flatnonzero(np.diff(invoices.kind[wrong], prepend=-1))
        for places in np.split(wrong, starts)[1:]:
            verdicts[places] = self._diagnose(invoices.where(places), excess[:, places])
        return net, vat, verdicts

    def _kernel(self, rows: Rows) -> Kernel:
        return Kernel(self._planning.builder.arrays(), rows)

    def _diagnose(self, invoices: Invoices, excess: Ints) -> Ints:
        """Give the verdicts on wrong invoices of one kind. Those that are alike share one."""
        rows, number, right = invoices.rows, int(invoices.kind[0]), int(invoices.rows.profile[0])
        kind, last = self._kinds.kinds[number], day_of(int(rows.stop.max()) - 1)
        mistakes = self._auditor.mistakes.of(kind.tariffs, kind.whole, last)
        profiles = [self._profile(number, mistake) for mistake in mistakes]
        others = sorted(set(profiles) - {right})
        found_by, undecided = self._fits(invoices, others)
        fits = dict(zip(others, found_by, strict=True))
        fits[right] = np.zeros_like(undecided)
        allowed = np.array(rounding_allowed(self._kernel(rows).line_counts()))
        is_rounding: Mask = np.logical_and.reduce(np.abs(excess) <= allowed)
        found = [(m, p) for m, p in zip(mistakes, profiles, strict=True) if fits[p].any()]
        cells = {p: self._cells(rows, p) for p in {right, *(p for _, p in found)}}
        own = cells[right]
        traits = [is_rounding, *own]
        traits += ((cell + 1) * fits[p] for p in {p for _, p in found} for cell in cells[p])
        _, examples, which = np.unique(traits, axis=1, return_index=True, return_inverse=True)
        verdicts = []
        for row in examples.tolist():
            fitting = [(m, p) for m, p in found if fits[p][row]]
            reached = [
                int(cell[row]) for pair in (own, *(cells[p] for _, p in fitting)) for cell in pair
            ]
            alike = [m for m, _ in fitting], bool(is_rounding[row]), reached
            verdicts.append(self._verdict(invoices, row, *alike))
        return np.where(undecided, UNDECIDED, np.array(verdicts, np.int64)[which.reshape(-1)])

    def _profile(self, number: int, mistake: Mistake) -> int:
        if (key := (number, id(mistake))) not in self._profiles:
            kind = self._kinds.kinds[number]
            wrong = kind._replace(
                tariffs=mistake.tariffs(kind.tariffs),
                attributes=tuple(mistake.attributes(dict(kind.attributes)).items()),
                departure=mistake.departure,
                amounts_only=mistake.cause == "earlier_law",
            )
            self._profiles[key] = self._planning.profile(cast(LedgerView, mistake.state), wrong)
        return self._profiles[key]

    def _fits(self, invoices: Invoices, profiles: list[int]) -> tuple[Mask, Mask]:
        """Find the rows that each profile comes to, and those for which the kernel cannot tell."""
        builder, count = self._planning.builder, len(invoices.kind)
        fits, safe = np.zeros((2, len(profiles) * count), np.bool_)
        for start in range(0, len(fits), _TRIALS_AT_ONCE):
            stop_if_asked()
            trials = np.arange(start, min(start + _TRIALS_AT_ONCE, len(fits)))
            tried = invoices.where(trials % count)
            tried = replace(
                tried, rows=replace(tried.rows, profile=np.take(profiles, trials // count))
            )
            kept = np.flatnonzero(self._kernel(tried.rows).is_safe())
            tried, trials = tried.where(kept), trials[kept]
            safe[trials] = True
            fits[trials] = ~tried.less(*self._kernel(tried.rows).bill()).any(axis=0)
        is_partial = [
            builder.is_full or any(plan.is_partial for plan in builder.profiles[each].plans)
            for each in profiles
        ]
        unproved = ~safe.reshape(-1, count)[np.array(is_partial, np.bool_)]
        return fits.reshape(-1, count), np.logical_or.reduce(unproved)

    def _cells(self, rows: Rows, profile: int) -> list[Ints]:
        """Return the cells of the rows' first and last days, which decide the prices they reach."""
        arrays = self._planning.builder.arrays()
        return [arrays.cells(np.full_like(d, profile), d) for d in (rows.first, rows.stop - 1)]

    def _verdict(
        self,
        invoices: Invoices,
        row: int,
        fitting: list[Mistake],
        is_rounding: bool,
        cells: list[int],
    ) -> int:
        """Diagnose a row, once for all that reach the same cells, rightly and with each mistake."""
        number = int(invoices.kind[row])
        if (key := (number, is_rounding, *map(id, fitting), *cells)) not in self._verdicts:
            one = invoices.rows.where(np.array([row]))
            now, request = self._auditor.view, _request(self._kinds.kinds[number], one)
            if (alike := (number, *cells[:2])) not in self._right:
                self._right[alike] = RightBill.of(bill_of(law_for(now, request), request))
            found = diagnosis(now, request, self._right[alike], fitting, is_rounding)
            self._verdicts[key] = self._auditor.cases.verdict(found)
        return self._verdicts[key]


def _request(kind: CustomerKind, one: Rows) -> BillRequest:
    """Write one of the kernel's rows as the request that it stands for."""
    given = zip(REGISTERS, one.quantities[:, 0].tolist(), strict=True)
    quantities = {name: shortest(Fraction(q, MICRO)) for name, q in given if q != ABSENT}
    if "kwh_vt" in quantities and "kwh_nt" in quantities:
        del quantities["kwh"]
    days = {"from": day_of(int(one.first[0])), "to": day_of(int(one.stop[0]) - 1)}
    own = {"tariffs": kind.tariffs, "set": dict(kind.attributes), "whole": kind.whole}
    shared = {"vat_date": kind.vat_date, "no_vat": kind.no_vat}
    return BillRequest.model_validate({**days, **own, **shared, **quantities})
