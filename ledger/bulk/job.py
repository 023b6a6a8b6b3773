"""Streaming one usage file through the batches and into its outputs."""

import codecs
import hashlib
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, closing
from contextvars import copy_context
from dataclasses import dataclass, fields, replace
from pathlib import Path

import numpy as np

from events.faults import Fault, FaultList
from events.fields import Frozen
from events.messages import Message
from events.progress import report_progress
from events.quoting import escaped
from events.stopping import Stopped, stop_if_asked, stoppable
from ledger.bulk.batch import BilledBatch, Biller
from ledger.bulk.cap_costs import CapColumns
from ledger.bulk.options import RebillOptions
from ledger.bulk.outputs import Digest, Output, output
from ledger.bulk.summary import Tally, figures_of, summary_rows
from ledger.intake.faults import refusal_for, refusing
from ledger.intake.tables.frames import Pending
from ledger.intake.tables.table import Row
from ledger.intake.text import show_bytes
from ledger.intake.usage import UsageFile
from ledger.kernel.decoding import Decoder, KindDecoder
from ledger.kernel.lines import COLUMNS, LineTable
from ledger.kernel.profiles import FileProfiles
from ledger.output.conversions import format_by_name, is_csv
from ledger.output.options import Format
from ledger.output.results import csv_bytes, inert, inert_unless_number, refuse_overwriting
from ledger.processes.workers import usable_cores
from ledger.state.view import LedgerView
from projections.bills.cap_cost import ONLY_A_DIFFERENCE

BATCH_BYTES = 2**22

_MOST_THREADS = 4
_WAIT_S = 0.1
_MOST_BAD_ROWS_COUNTED = 100_000


@dataclass(frozen=True)
class Task:
    source: Path
    result: Path
    lines: Path | None = None
    rejects: Path | None = None


ROLES = [field.name for field in fields(Task)]


class Part(Frozen):
    """One usage file, and what came of it."""

    source: Digest
    result: Digest
    lines: Digest | None = None
    rejects: Digest | None = None
    named: tuple[Digest, ...] = ()
    """The files of intervals and readings that its rows name."""


@dataclass(frozen=True)
class Job:
    now: LedgerView
    options: RebillOptions
    keep: bool = True
    """Write the outputs, rather than only digest them."""
    may_name_files: bool = False

    def run(self, task: Task) -> tuple[Part, Tally]:
        views = [self.now]
        if self.options.before is not None:
            views.append(self.now.at(self.options.before, self.now.issued_by))
        with refusing(Message("no_result_written")):
            file = UsageFile(task.source, self.options, views, may_name_files=self.may_name_files)
            named = tuple(_digests(file.named_files(), task))
            caps = (
                CapColumns.of(file, self.now, self.options.whole) if self.options.cap_cost else None
            )
            profiles = FileProfiles(file, self.options, views, caps.liftings if caps else ())
            part, tally = file.reading(lambda: self._attempt(task, file, profiles, caps))
        return part.model_copy(update={"named": named}), tally

    def _attempt(
        self, task: Task, file: UsageFile, profiles: FileProfiles, caps: CapColumns | None
    ) -> tuple[Part, Tally]:
        lines = LineTable(profiles.builder.runs) if task.lines else None
        guards = (not path or is_csv(self._format(path)) for path in (task.result, task.lines))
        decoders = Decoder(file), KindDecoder(file, profiles.kind_of)
        biller = Biller(file, profiles, *decoders, lines, caps, *guards)
        read, tally, done = hashlib.sha256(), _opening_tally(biller), 0
        bad = _BadRows()
        with ExitStack() as stack:
            result, all_lines, rejects = self._outputs(stack, task, biller)
            batches = file.frames.batches(BATCH_BYTES // (4 if lines else 1), read.update)
            for billed in stack.enter_context(closing(_in_order(biller.bill, batches))):
                tally.add(billed.tally)
                tally.counts["rejected"] += len(billed.rejected)
                result.write(billed.result)
                if all_lines:
                    all_lines.write(billed.lines)
                if rejects:
                    rejects.write(csv_bytes(map(_rejected, billed.rejected), file.table.separator))
                else:
                    bad.add(billed.rejected)
                report_progress(done := done + billed.progress, file.frames.extent)
            bad.refuse()
            result.summary = summary_rows(figures_of(tally), self.now)
        return Part(
            source=Digest(path=str(task.source), sha256=read.hexdigest()),
            result=result.digest,
            lines=all_lines and all_lines.digest,
            rejects=rejects and rejects.digest,
        ), tally

    def _format(self, path: Path) -> Format:
        return self.options.format or format_by_name(path)

    def _outputs(
        self, stack: ExitStack, task: Task, biller: Biller
    ) -> tuple[Output, Output | None, Output | None]:
        def opened(path: Path, header: list[str], separator: str | None = None) -> Output:
            form: Format = "csv" if separator else self._format(path)
            sink = stack.enter_context(output(path, form, keep=self.keep))
            if separator and self._format(task.result) in ("excel-csv", "xlsx"):
                sink.write(codecs.BOM_UTF8)  # Without it, Excel garbles the accents.
            sink.write(csv_bytes([header], separator or ","))
            return sink

        table, headings = biller.file.table, biller.file.headings_with_units()
        more = ["delta_net", "delta_vat", "delta_gross"] if biller.compares else []
        more += biller.cap_columns.header if biller.cap_columns else []
        rejected = ["line", "reason", *(inert(escaped(cell)) for cell in headings)]
        return (
            opened(task.result, ["supply_point", "from", "to", "net", "vat", "gross", *more]),
            opened(task.lines, COLUMNS) if task.lines else None,
            opened(task.rejects, rejected, table.separator) if task.rejects else None,
        )


def _digests(named: list[Path], task: Task) -> Iterator[Digest]:
    """Digest the files that the rows name. None of them may be an output."""
    outputs = [path for path in (task.result, task.lines, task.rejects) if path]
    for path in named:
        refuse_overwriting(outputs, [path])
        show_bytes(path, (digest := hashlib.sha256()).update)
        yield Digest(path=str(path), sha256=digest.hexdigest())


def _opening_tally(biller: Biller) -> Tally:
    tally = Tally(remarks=list(biller.file.warnings))
    tally.counts["compared files"] = int(biller.compares)
    if biller.cap_columns:
        tally.counts["costed files"] = 1
        tally.remarks.append(ONLY_A_DIFFERENCE)
    if biller.file.has_billed and len(biller.profiles.views) > 1:
        tally.remarks.append(Message("differences_from_position"))
    return tally


class _BadRows:
    def __init__(self) -> None:
        self._faults, self._rows = FaultList(), 0

    def add(self, rejected: list[tuple[Row, list[Fault]]]) -> None:
        self._faults.add(fault for _, found in rejected for fault in found)
        self._rows += len(rejected)
        if self._rows > _MOST_BAD_ROWS_COUNTED:
            raise refusal_for(self._faults, Message("countless_bad_rows", rows=self._rows))

    def refuse(self) -> None:
        if self._rows:
            raise refusal_for(self._faults, Message("bad_rows", count=self._rows))


def _rejected(entry: tuple[Row, list[Fault]]) -> list[str]:
    row, faults = entry
    reason = "; ".join(str(replace(fault, file="", line=0)) for fault in faults)
    cells = (inert_unless_number(escaped(cell)) for cell in row.cells)
    return [str(row.line), inert(escaped(reason)), *cells]


def _in_order(
    work: Callable[[Pending], BilledBatch], batches: Iterable[Pending]
) -> Generator[BilledBatch, None, None]:
    """Work on a few batches at once, and read no further ahead than that."""
    # glibc keeps freed memory only up to the size of the largest block that it has seen freed.
    # Without this one, every batch would get its arrays from the system afresh.
    np.empty(2**25 - 2**16, np.uint8)
    threads = min(usable_cores(), _MOST_THREADS)
    waiting: deque[Future[BilledBatch]] = deque()
    pool = ThreadPoolExecutor(threads)
    is_abandoned = False

    def check() -> None:
        if is_abandoned:
            raise Stopped

    def stoppable_work(batch: Pending) -> BilledBatch:
        with stoppable(check):
            return work(batch)

    try:
        for batch in batches:
            waiting.append(pool.submit(copy_context().run, stoppable_work, batch))
            if len(waiting) > threads + 1:
                yield _result(waiting.popleft())
        while waiting:
            yield _result(waiting.popleft())
    finally:
        is_abandoned = True
        pool.shutdown(cancel_futures=True)


def _result(future: Future[BilledBatch]) -> BilledBatch:
    """Wait in short steps: with Polars loaded, Ctrl-C no longer interrupts a wait."""
    while wait([future], _WAIT_S).not_done:
        stop_if_asked()
    return future.result()
