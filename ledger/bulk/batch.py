"""Billing one batch: the kernel takes the rows that it can prove, and single bills the rest."""

from copy import copy
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np
import polars as pl

from events.bills import Amounts
from events.faults import Fault
from events.messages import Message
from events.refusals import BadInput, Conflict, NoAnswer
from ledger.bulk.cap_costs import CapColumns
from ledger.bulk.summary import LARGEST_SHOWN, Changed, Tally
from ledger.intake.tables.frames import Frame, Pending
from ledger.intake.tables.table import Row
from ledger.intake.usage import Usage, UsageFile
from ledger.kernel import formats
from ledger.kernel.arithmetic import Kernel, Rows
from ledger.kernel.calendar import Ints
from ledger.kernel.decoding import Decoded, Decoder, KindDecoder
from ledger.kernel.lines import COLUMNS, LineTable, single_lines
from ledger.kernel.profiles import FileProfiles
from ledger.state import names
from projections.bills.bill import Bill, bill_of, with_cap_cost
from projections.bills.cap_cost import CapCost

_FITS = 2**44


@dataclass
class BilledBatch:
    result: bytes = b""
    lines: bytes = b""
    rejected: list[tuple[Row, list[Fault]]] = field(default_factory=list)
    tally: Tally = field(default_factory=Tally)
    progress: int = 0


@dataclass(frozen=True)
class _Single:
    usage: Usage
    bill: Bill
    old: Amounts | None
    cap_cost: CapCost | None


@dataclass(frozen=True)
class Biller:
    file: UsageFile
    profiles: FileProfiles
    decoder: Decoder
    kinds: KindDecoder
    lines: LineTable | None
    cap_columns: CapColumns | None
    guards_result: bool
    guards_lines: bool
    """Whether each of the two is for a spreadsheet, which would run a text that starts with `=`."""

    @property
    def compares(self) -> bool:
        return len(self.profiles.views) > 1 or self.file.has_billed

    def bill(self, pending: Pending) -> BilledBatch:
        frame, done = pending.parse(), BilledBatch(progress=pending.progress)
        decoded = self.decoder.decode(frame)
        steps: list[tuple[Ints, ...]] = []
        fast, figures = self._by_kernel(decoded, done.tally, steps)
        kept, starts, ends = (
            fast,
            formats.days(decoded.first),
            formats.days(decoded.stop - 1),
        )
        singles, points = {}, decoded.points
        if len(fast) < len(points):
            singles = self._one_by_one(
                frame, np.setdiff1d(np.arange(len(points)), fast, assume_unique=True), done
            )
            kept, figures = _merged(fast, figures, singles, self.cap_columns, done.tally)
            for column, name in ((starts, "start"), (ends, "end")):
                column.scatter(
                    list(singles),
                    pl.Series(
                        [str(getattr(s.bill, name)) for s in singles.values()], dtype=pl.String
                    ),
                )
            starts, ends, points = (column.gather(kept) for column in (starts, ends, points))
        self._count_changes(figures, frame.lines.take(kept), points, done.tally)
        columns = [formats.inert_texts(points) if self.guards_result else points, starts, ends]
        for net, vat in (figures[:2], figures[2:4]) if self.compares else (figures[:2],):
            columns += map(formats.money, (net, vat, net + vat))
        if self.cap_columns:
            self.cap_columns.count(figures[4:], done.tally)
            columns += self.cap_columns.columns(figures[4:], figures[0])
        result = pl.DataFrame({str(place): column for place, column in enumerate(columns)})
        done.result = formats.as_csv(result, is_bare=frame.is_bare)
        if self.lines:
            own = [(row, line) for row, single in singles.items() for line in single.bill.lines]
            found = pl.concat([self.lines.frame(steps, fast), single_lines(own)])
            done.lines = self._lines_csv(found, frame, decoded.points)
        return done

    def _by_kernel(
        self, decoded: Decoded, tally: Tally, steps: list[tuple[Ints, ...]]
    ) -> tuple[Ints, Ints]:
        """Return the places of the rows that it billed, and their figures.

        These are the net, the VAT and the differences in both, and then those of `cap_columns`.
        """
        kind = self.kinds.kinds(decoded)
        arrays, profiles = self.profiles.arrays()
        days = decoded.first, decoded.stop
        sides = [Rows(own.take(kind), *days, decoded.quantities) for own in profiles]
        kernels = [Kernel(arrays, rows) for rows in sides]
        fast = np.flatnonzero(
            np.logical_and.reduce([decoded.understood, *(k.is_safe() for k in kernels)])
        )
        if len(fast) < len(kind):
            kind, kernels = kind.take(fast), [Kernel(arrays, rows.where(fast)) for rows in sides]
        figures, views = np.zeros((4, len(fast)), np.int64), len(self.profiles.views)
        figures[:2] = kernels[0].bill((lambda *step: steps.append(step)) if self.lines else None)
        if self.compares:
            old = kernels[1].bill() if views > 1 else [a.take(fast) for a in decoded.billed]
            figures[2:] = figures[:2] - old
        sums = np.zeros((5, profiles.shape[1]), np.int64)
        sums[0] = np.bincount(kind, minlength=sums.shape[1])
        for place in range(4 if self.compares else 2):
            np.add.at(sums[place + 1], kind, figures[place])
        for each in np.flatnonzero(sums[0]):
            tally.count(self.profiles.tariffs[each], sums[:, each].tolist())
        known = list(self.profiles.builder.warnings)
        for warning, count in zip(known, kernels[0].warnings().tolist(), strict=False):
            if count:
                tally.warnings.add([warning], count)
        if self.cap_columns:
            of_caps = self.cap_columns.by_kernel(kernels[views:], figures[0], known)
            figures = np.concatenate([figures, of_caps])
        return fast, figures

    def _one_by_one(self, frame: Frame, places: Ints, done: BilledBatch) -> dict[int, _Single]:
        file, singles = copy(self.file), {}
        for place in places.tolist():
            row, file.faults = frame.row(place), []
            if any(row.cells) and (usage := file.usage(row)):
                try:
                    singles[place] = self._single(usage)
                except (BadInput, Conflict, NoAnswer) as refusal:
                    file.fault(row.line, "", refusal.message)
            if file.faults:
                done.rejected.append((row, file.faults))
        return singles

    def _single(self, usage: Usage) -> _Single:
        request = usage.request
        now, *earlier = self.profiles.views
        law = names.law_for(now, request.tariffs)
        self.file.vocabulary_of(request.tariffs).check(request.all_settings)
        bill, old = bill_of(law, request), usage.billed
        cost = with_cap_cost(law, request).cap_cost if self.cap_columns else None
        for view in earlier:
            # The old bill is history: it is reproduced, uncertain figures and all.
            lenient = request.model_copy(update={"strict": False})
            try:
                old = bill_of(names.law_for(view, request.tariffs), lenient)
            except (BadInput, Conflict, NoAnswer) as refusal:
                reason = Message("refused_before", position=view.position, reason=refusal.message)
                raise refusal.of(reason) from None
        return _Single(usage, bill, old, cost)

    def _count_changes(self, figures: Ints, lines: Ints, points: pl.Series, tally: Tally) -> None:
        if not self.compares:
            return
        delta = figures[2] + figures[3]
        tally.counts.update(
            {"pay more": int((delta > 0).sum()), "pay less": int((delta < 0).sum())}
        )
        size = np.abs(delta)
        least = (
            np.partition(size, -LARGEST_SHOWN)[-LARGEST_SHOWN] if len(size) > LARGEST_SHOWN else 0
        )
        top = [*np.flatnonzero(size > least), *np.flatnonzero(size == least)[:LARGEST_SHOWN]]
        name = self.file.table.path.name
        tally.largest = [
            Changed(-int(size[i]), name, int(lines[i]), points[int(i)], int(delta[i]))
            for i in top
            if size[i]
        ]

    def _lines_csv(self, found: pl.DataFrame, frame: Frame, points: pl.Series) -> bytes:
        found = found.sort("row", "tariff", "component", "band", "from", maintain_order=True)
        rows = found["row"].to_numpy()
        found = found.with_columns(line=frame.lines.take(rows), supply_point=points.gather(rows))
        if self.guards_lines:
            found = found.with_columns(
                formats.inert_texts(found[n]).alias(n)
                for n in ("supply_point", "quantity_unit", "acts")
            )
        return formats.as_csv(found.select(COLUMNS))


def _merged(
    fast: Ints, figures: Ints, singles: dict[int, _Single], caps: CapColumns | None, tally: Tally
) -> tuple[Ints, Ints]:
    """Put the single bills in their places among the kernel's, and count them."""
    own = []
    for single in singles.values():
        bill, old = single.bill, single.old or single.bill
        net, vat, old_net, old_vat = (
            int(Fraction(a) * 100) for a in (bill.net, bill.vat, old.net, old.vat)
        )
        own.append([net, vat, net - old_net, vat - old_vat])
        tally.count("+".join(single.usage.request.tariffs), [1, *own[-1]])
        tally.warnings.add(bill.notices)
        own[-1] += caps.of_single(single.cap_cost) if caps and single.cap_cost else []
    tally.counts["one by one"] += len(own)
    kind = np.int64 if all(abs(figure) < _FITS for row in own for figure in row) else object
    places = np.concatenate([fast, np.array(list(singles), np.int64)])
    order = np.argsort(places)
    others = np.array(own, kind).reshape(-1, len(figures)).T
    joined = np.concatenate([figures.astype(kind), others], axis=1)
    return places.take(order), joined[:, order]
