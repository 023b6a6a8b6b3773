"""A whole run over a file or a folder."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, nullcontext
from dataclasses import astuple, replace
from importlib.metadata import version
from pathlib import Path

from events.messages import Message
from events.progress import report_progress
from events.quoting import escaped
from events.refusals import BadInput
from ledger.application import Ledger
from ledger.bulk.cluster import on_cluster
from ledger.bulk.job import ROLES, Job, Part, Task
from ledger.bulk.manifest import Manifest, manifest_path, placed
from ledger.bulk.options import RebillOptions
from ledger.bulk.outputs import Digest
from ledger.bulk.summary import RebillSummary, Tally, figures_of
from ledger.intake.act_files import read_act_files
from ledger.output.conversions import SUFFIXES, format_of
from ledger.output.results import (
    STANDARD_OUTPUT,
    digest_of,
    refuse_misleading_name,
    refuse_overwriting,
    refuse_undecodable_name,
    staged,
)
from ledger.state.as_of import AsOf
from projections.bills.bill import ARITHMETIC

_USAGE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods", ".parquet")


def rebill(
    ledger: Ledger,
    task: Task,
    options: RebillOptions,
    supposed: Sequence[Path] = (),
    scheduler: str | None = None,
    *,
    may_name_files: bool = False,
) -> RebillSummary:
    """If the task's source is a folder, so is each of its outputs.

    An upload never has `may_name_files`, since the files would be the server's.
    """
    job = replace(job_for(ledger, options, supposed), may_name_files=may_name_files)
    record = manifest_path(task.result)
    outputs = [path for path in (task.result, task.lines, task.rejects) if path]
    refuse_overwriting([*outputs, record], [task.source, *ledger.location.files, *supposed])
    if scheduler and not task.source.is_dir():
        raise BadInput("scheduler_needs_folder")
    _check_names(task, options, supposed)
    # What went to standard output cannot be compared later, so such a run has no manifest.
    is_kept = STANDARD_OUTPUT not in outputs
    tally, parts = Tally(), []
    with staged(record) if is_kept else nullcontext() as partial:
        with ExitStack() as stack:
            tasks, drafts = (
                _in_folders(task, options, stack) if task.source.is_dir() else ([task], [task])
            )
            done = _on_workers(job, drafts, scheduler) if scheduler else map(job.run, drafts)
            for final, (part, own) in zip(tasks, done, strict=True):
                tally.add(own)
                parts.append(_placed_part(part, final, record))
        manifest = Manifest(
            product=version("tariff-ledger"),
            arithmetic=ARITHMETIC,
            position=job.now.position,
            commit=commit_at(ledger, job.now.position),
            options=job.options,
            supposed=tuple(
                placed(Digest(path="", sha256=digest_of(p)), p, record) for p in supposed
            ),
            parts=tuple(parts),
            totals=figures_of(tally),
        )
        if partial:
            partial.write_text(escaped(manifest.model_dump_json(indent=2)) + "\n", "utf-8")
    return RebillSummary(
        **dict(manifest.totals),
        position=job.now.position,
        issued_by=options.issued_by,
        before=options.before,
        hypothetical=bool(supposed),
        arithmetic=ARITHMETIC,
        one_by_one=tally.counts["one by one"],
        out=str(task.result),
        manifest=str(record) if is_kept else "",
        notices=tuple(_warnings(job, task, tally, manifest.totals.rows)),
    )


def _placed_part(part: Part, task: Task, manifest: Path) -> Part:
    """Give each of a part's files its final path, relative to the manifest."""
    found = {role: getattr(part, role) for role in ROLES}
    return Part(
        **{role: d and placed(d, getattr(task, role), manifest) for role, d in found.items()},
        named=tuple(placed(digest, Path(digest.path), manifest) for digest in part.named),
    )


def _check_names(task: Task, options: RebillOptions, supposed: Sequence[Path]) -> None:
    for path in (*filter(None, astuple(task)), *task.source.glob("*"), *supposed):
        refuse_undecodable_name(path)
    if task.source.is_dir():
        return
    for path in filter(None, (task.result, task.lines)):
        format_of(path, options.format)
    if task.rejects:
        refuse_misleading_name(task.rejects, "csv", ".csv")
        format_of(task.rejects)


def job_for(
    ledger: Ledger, options: RebillOptions, supposed: Sequence[Path], *, keep: bool = True
) -> Job:
    now = ledger.view(options, read_act_files(supposed) if supposed else None)
    ledger.view(AsOf(position=options.before))  # Refuses a position that the ledger never had.
    return Job(
        now, options.model_copy(update={"position": now.position, "recorded_by": None}), keep
    )


def commit_at(ledger: Ledger, position: int) -> str | None:
    return ledger.log.at(position).commit.id if position else None


def _in_folders(
    task: Task, options: RebillOptions, stack: ExitStack
) -> tuple[list[Task], list[Task]]:
    """The tasks as they will be named, and as they are written until all have succeeded."""
    entries = sorted(
        path for path in task.source.iterdir() if not path.name.startswith((".", "_", "~$"))
    )
    if others := [
        p.name for p in entries if p.suffix.lower() not in _USAGE_SUFFIXES or not p.is_file()
    ]:
        raise BadInput("other_files_in_folder", folder=str(task.source), names=others[:5])
    if not entries:
        raise BadInput("no_usage_file_in_folder", folder=str(task.source))

    def named(source: Path) -> str:
        suffix = SUFFIXES[options.format] if options.format else source.suffix
        return source.name if source.suffix == suffix else f"{source.name}{suffix}"

    def tasks(result: Path | None, lines: Path | None, rejects: Path | None) -> list[Task]:
        assert result
        return [
            Task(
                p.resolve(),
                result / named(p),
                lines and lines / named(p),
                rejects and rejects / f"{p.name}.csv",
            )
            for p in entries
        ]

    folders = task.result, task.lines, task.rejects
    drafts = [folder and stack.enter_context(staged(folder, folder=True)) for folder in folders]
    stack.callback(_sweep, [folder for folder in drafts if folder])
    return tasks(*folders), tasks(*drafts)


def _sweep(folders: list[Path]) -> None:
    """A worker that was killed leaves its unfinished file behind."""
    for partial in (path for folder in folders for path in folder.glob(".*.partial")):
        partial.unlink(missing_ok=True)


def _on_workers(job: Job, tasks: list[Task], scheduler: str) -> Iterator[tuple[Part, Tally]]:
    for count, done in enumerate(on_cluster(job, tasks, scheduler), 1):
        report_progress(count, len(tasks))
        yield done


def _warnings(job: Job, task: Task, tally: Tally, rows: int) -> Iterator[Message]:
    general = job.now.law([]).cautions
    yield from (*general, *tally.remarks)
    if rejected := tally.counts["rejected"]:
        yield Message("rows_rejected", count=rejected, rejects=str(task.rejects))
    general_codes = {message.code for message in general}
    yield from (n for n in tally.warnings.notices(rows, "in_rows") if n.code not in general_codes)
