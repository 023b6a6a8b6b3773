"""Repeating a run from its manifest."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from events.messages import Message
from events.notices import Notice, Sentence, Warned
from events.refusals import BadInput, Conflict, NoAnswer
from ledger.application import Ledger
from ledger.bulk.job import ROLES, Part, Task
from ledger.bulk.manifest import Manifest, read_manifest
from ledger.bulk.outputs import Digest
from ledger.bulk.rebill import commit_at, job_for
from ledger.bulk.summary import Tally, figures_of
from ledger.intake.faults import refusing
from ledger.output.results import digest_of
from ledger.proofs.figures import differences, other_arithmetic
from projections.bills.bill import ARITHMETIC


class Repetition(Warned):
    manifest: str
    position: int
    rows: int
    identical: bool
    differences: tuple[Sentence, ...]
    notices: tuple[Notice, ...]


def repeat(ledger: Ledger, path: Path) -> Repetition:
    """Bill the same files again, writing nothing, and compare with what the manifest says."""
    with refusing(Message("run_not_repeated")):
        manifest = read_manifest(path)
    _refuse_other_inputs(ledger, manifest, path)
    versions = [other_arithmetic(manifest.arithmetic)] if manifest.arithmetic != ARITHMETIC else []
    try:
        found = list(_billed_otherwise(ledger, manifest, path.parent))
    except (BadInput, Conflict, NoAnswer) as refusal:
        if not versions:
            raise
        message = Message(
            "refused_by_newer_arithmetic", reason=refusal.message, version=versions[0]
        )
        raise refusal.of(message, refusal.faults, refusal.unlisted) from None
    found, warnings = found + versions if found else [], []
    for digest in (d for part in manifest.parts for d in list(_files(part).values())[1:]):
        if (kept := _digest(path.parent / digest.path)) is None:
            warnings.append(Message("result_gone", path=digest.path))
        elif kept != digest.sha256:
            found.append(Message("result_changed", path=digest.path))
    return Repetition(
        manifest=str(path),
        position=manifest.position,
        rows=manifest.totals.rows,
        identical=not found,
        differences=tuple(found),
        notices=tuple(warnings),
    )


def _billed_otherwise(ledger: Ledger, manifest: Manifest, folder: Path) -> Iterator[Message]:
    supposed = [folder / digest.path for digest in manifest.supposed]
    job, tally = job_for(ledger, manifest.options, supposed, keep=False), Tally()
    for part in manifest.parts:
        job = replace(job, may_name_files=bool(part.named))
        task = Task(**{role: folder / digest.path for role, digest in _files(part).items()})
        again, own = job.run(task)
        tally.add(own)
        # The rejects hold sentences, which may be reworded. They are the rows that the result
        # lacks, so it speaks for them.
        for saved, now in ((part.result, again.result), (part.lines, again.lines)):
            if saved and now and saved.of_rows != now.of_rows:
                yield Message("result_differs", path=saved.path)
    if found := differences(manifest.totals, figures_of(tally)):
        yield Message("totals_differ", difference=found[0])


def _files(part: Part) -> dict[str, Digest]:
    """By their roles, the source first."""
    return {role: digest for role in ROLES if (digest := getattr(part, role))}


def _digest(path: Path) -> str | None:
    try:
        return digest_of(path) if path.is_file() else None
    except OSError:
        return None


def _refuse_other_inputs(ledger: Ledger, manifest: Manifest, path: Path) -> None:
    position = manifest.position
    if position > ledger.log.head() or commit_at(ledger, position) != manifest.commit:
        raise Conflict("manifest_of_other_ledger", path=str(path), ledger=str(ledger.location))
    for given in (*manifest.supposed, *(d for p in manifest.parts for d in (p.source, *p.named))):
        if _digest(path.parent / given.path) != given.sha256:
            raise BadInput("input_changed", path=str(path.parent / given.path))
