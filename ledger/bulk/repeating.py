"""Repeating a run from its manifest."""

from pathlib import Path

from events.fields import Frozen
from ledger.application import Ledger
from ledger.bulk.job import ROLES, Progress, Task
from ledger.bulk.manifest import Manifest, read_manifest
from ledger.bulk.outputs import Digest
from ledger.bulk.runs import commit_at, job_for
from ledger.bulk.summary import Tally, figures_of
from ledger.intake.faults import refusing
from ledger.results import digest_of
from projections.bills.bill import ARITHMETIC
from projections.refusals import BadInput, Conflict


class Repetition(Frozen):
    manifest: str
    position: int
    rows: int
    identical: bool
    differences: tuple[str, ...]
    warnings: tuple[str, ...]


def repeat(ledger: Ledger, path: Path, progress: Progress | None = None) -> Repetition:
    """Bill the same files again, writing nothing, and compare with what the manifest says."""
    with refusing("The run was not repeated"):
        manifest = read_manifest(path)
    _refuse_other_inputs(ledger, manifest, path)
    supposed = [path.parent / digest.path for digest in manifest.supposed]
    job = job_for(ledger, manifest.options, supposed, keep=False)
    tally, differences, warnings = Tally(), [], []
    for part in manifest.parts:
        named: dict[str, Digest] = {role: d for role in ROLES if (d := getattr(part, role))}
        task = Task(**{role: path.parent / digest.path for role, digest in named.items()})
        again, own = job.run(task, progress)
        tally.add(own)
        for role, digest in list(named.items())[1:]:
            if getattr(again, role).of_rows != digest.of_rows:
                differences.append(f"{digest.path} comes out differently now.")
            if (found := _digest(path.parent / digest.path)) is None:
                warnings.append(f"{digest.path} is gone, so only its digest was compared.")
            elif found != digest.sha256:
                differences.append(f"{digest.path} has been changed since the run.")
    if figures_of(tally) != manifest.totals:
        differences.append("The totals differ from the manifest's.")
    if manifest.arithmetic != ARITHMETIC:
        warnings.append(f"The run used arithmetic {manifest.arithmetic}, and this is {ARITHMETIC}.")
    return Repetition(
        manifest=str(path),
        position=manifest.position,
        rows=manifest.totals.rows,
        identical=not differences,
        differences=tuple(differences),
        warnings=tuple(warnings),
    )


def _digest(path: Path) -> str | None:
    try:
        return digest_of(path) if path.is_file() else None
    except OSError:
        return None


def _refuse_other_inputs(ledger: Ledger, manifest: Manifest, path: Path) -> None:
    position = manifest.position
    if position > ledger.log.head() or commit_at(ledger, position) != manifest.commit:
        raise Conflict(f"{path} was made from another ledger than {ledger.location}.")
    for given in (*manifest.supposed, *(part.source for part in manifest.parts)):
        if _digest(path.parent / given.path) != given.sha256:
            raise BadInput(f"{path.parent / given.path} is missing, or has changed since the run.")
