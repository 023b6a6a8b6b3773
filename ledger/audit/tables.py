"""Auditing a table: the kernel takes the rows that it can prove, and the single rules the rest."""

from dataclasses import replace
from functools import partial

import numpy as np
import polars as pl

from events.days import parse_day
from events.messages import Message
from events.progress import report_progress
from ledger.audit.auditor import Auditor
from ledger.audit.in_bulk import UNDECIDED, BulkJudge, InvoiceKinds, Invoices
from ledger.audit.sheets import AMOUNTS, BATCH_BYTES, InvoiceSheet
from ledger.intake.tables.frames import Frame
from ledger.intake.tables.table import Row
from ledger.kernel.arithmetic import Kernel, Mask, Rows
from ledger.kernel.calendar import Ints, number_of
from ledger.kernel.columns import UNREADABLE, Texts, read_numbers
from ledger.kernel.decoding import Decoded, Decoder, KindDecoder
from ledger.output.counted_warnings import CountedWarnings
from projections.audit.billed import Billed

_EMPTY = UNREADABLE + 1


def audit_table(auditor: Auditor, file: InvoiceSheet, source: int) -> None:
    """Add a table's invoices to the auditor's cases."""
    cases, earlier = auditor.cases, auditor.cases.warnings

    def attempt() -> None:
        cases.forget(source)
        cases.warnings = CountedWarnings()
        _Pass(auditor, file, source).run()

    file.reading(attempt)
    cases.warnings.merge(earlier)


class _Pass:
    """One reading of the table, from its first row to its last."""

    def __init__(self, auditor: Auditor, file: InvoiceSheet, source: int) -> None:
        self._auditor, self._file, self._source = auditor, file, source
        self._kinds = InvoiceKinds(file, auditor)
        self._decoder, self._kind_decoder = Decoder(file), KindDecoder(file, self._kinds.kind_of)
        self._judge = BulkJudge(auditor, self._kinds)
        self._dates = Texts(lambda text: number_of(parse_day(file.dated(text.strip()))))
        self._notes: dict[str, list[Row]] = {}
        for number, row in file.notes():
            self._notes.setdefault(number, []).append(row)

    def run(self) -> None:
        done = 0
        for pending in self._file.frames.batches(BATCH_BYTES):
            frame = pending.parse()
            left = np.ones(len(frame.lines), np.bool_)
            left[self._by_kernel(frame)] = False
            for place in np.flatnonzero(left).tolist():
                self._singly(frame.row(place))
            report_progress(done := done + pending.progress, self._file.frames.extent)
        for number, rows in self._notes.items():
            for heading in map(partial(self._file.heading_in, self._source), rows):
                reason = Message("note_without_invoice", number=number)
                self._auditor.cases.add(heading, None, None, reason)

    def _by_kernel(self, frame: Frame) -> Ints:
        """Judge the rows that the kernel can, and return their places."""
        decoded, kinds = self._decoder.decode(frame), self._kinds
        kind = self._kind_decoder.kinds(decoded)
        billed, is_read = self._amounts(decoded)
        rows = Rows(np.take(kinds.profiles, kind), decoded.first, decoded.stop, decoded.quantities)
        arrays = kinds.planning.builder.arrays()
        is_plain = decoded.understood & is_read & ~self._has_notes(decoded)
        fast = np.flatnonzero(is_plain & Kernel(arrays, rows).is_safe())
        invoices = Invoices(kind, rows, billed).where(fast)
        net, vat, verdict = self._judge.judge(invoices)
        kept = np.flatnonzero(verdict != UNDECIDED)
        fast, invoices = fast[kept], invoices.where(kept)
        rows, cells = invoices.rows, decoded.columns
        figures = {
            "line": frame.lines[fast],
            "date": self._dates.read(cells["date"])[fast]
            if "date" in cells
            else fast * 0 + UNREADABLE,
            "first": rows.first,
            "stop": rows.stop,
            "billing": np.take(kinds.billings, invoices.kind),
            "usage": np.maximum(rows.quantities[0], 0) + np.maximum(rows.quantities[3], 0),
            **dict(zip(("billed_gross", "billed_net", "billed_vat"), invoices.billed, strict=True)),
            "net": net[kept],
            "vat": vat[kept],
            "verdict": verdict[kept],
        }
        self._auditor.cases.add_frame(
            pl.DataFrame(figures).with_columns(
                pl.col("date", "billed_net", "billed_vat").replace(UNREADABLE, None),
                source=self._source,
                point=decoded.points.gather(fast),
                number=cells["number"].gather(fast).str.strip_chars()
                if "number" in cells
                else None,
            )
        )
        counts = Kernel(arrays, rows).warnings().tolist()
        for warning, count in zip(kinds.planning.builder.warnings, counts, strict=False):
            if count:
                self._auditor.cases.warnings.add([warning], count)
        return fast

    def _amounts(self, decoded: Decoded) -> tuple[Ints, Mask]:
        """Do what `Billed.of` does for each row, and mark the rows for which it can."""
        absent = np.full(len(decoded.first), _EMPTY)
        net, vat, gross = given = np.array(
            [
                read_numbers(
                    cells.str.strip_chars_end(" €\xa0"), self._file, 2, _EMPTY, signed=True
                )
                if (cells := decoded.columns.get(name)) is not None
                else absent
                for name in AMOUNTS
            ]
        )
        has_net, has_vat, has_gross = given != _EMPTY
        is_read = (given != UNREADABLE).all(axis=0) & (has_gross | (has_net & has_vat))
        gross = np.where(has_gross, gross, net + vat)
        split = np.where(has_net, net, gross - vat), np.where(has_vat, vat, gross - net)
        return np.array([gross, *np.where(has_net | has_vat, split, UNREADABLE)]), is_read

    def _has_notes(self, decoded: Decoded) -> Mask:
        """Mark the notes, and the invoices that have any."""
        found = np.zeros(len(decoded.first), np.bool_)
        for name, wanted in (("corrects", None), ("number", list(self._notes))):
            if name in decoded.columns and "corrects" in decoded.columns:
                cells = decoded.columns[name].str.strip_chars().fill_null("")
                found |= (cells != "" if wanted is None else cells.is_in(wanted)).to_numpy()
        return found

    def _singly(self, row: Row) -> None:
        file, auditor = self._file, self._auditor
        if not any(row.cells) or file.is_note(row):
            return
        file.faults, heading = [], file.heading_in(self._source, row)
        if not (usage := file.usage(row)) and not file.faults:
            return  # It is a row of totals.
        notes = self._notes.pop(heading.number or "", [])
        billed = _sum([file.amounts_in(each) for each in (row, *notes)])
        request = usage.request if usage else None
        if file.faults or not (request and billed):
            faults = (replace(fault, file="", line=0).message for fault in file.faults)
            auditor.cases.add(heading, request, billed, Message("row_unreadable", faults=faults))
        elif notes and not any(billed):
            auditor.cases.add(heading, request, billed, None)
        else:
            auditor.cases.add(heading, request, billed, auditor.outcome(request, billed))


def _sum(documents: list[Billed | None]) -> Billed | None:
    total, *notes = documents
    for note in notes:
        total = total and note and total.with_note(note)
    return total
