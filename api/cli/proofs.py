"""The commands that make and check proofs. They import cryptography late, to spare `--help`."""

from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from api.cli.inputs import ledger_location, open_ledger, validated
from api.cli.options import (
    CheckpointFile,
    Json,
    LedgerOption,
    Position,
    RecordedBy,
    SigningKey,
    option,
)
from api.cli.output import print_json, show, tell
from api.cli.progress import progress_bar
from api.cli.render.proofs import render_evidence, render_verdict
from api.cli.result_files import as_output
from api.cli.usage import WrongUsage
from api.cli.wording import counted, label
from events.messages import Message
from ledger.output.results import refuse_misleading_name
from ledger.processes.second import second_process_allowed
from ledger.proofs.questions import ConsistencyQuestion, InclusionQuestion
from ledger.state.as_of import AsOf
from ledger.store.log import EventLog

if TYPE_CHECKING:
    from ledger.proofs.documents import Verdict

app = typer.Typer()

File = Annotated[Path, typer.Argument(metavar="FILE", show_default=False)]
PublicKey = Annotated[
    Path | None, option("--key", "FILE", "The public key that must have signed the checkpoint.")
]
Export = Annotated[Path | None, option("--export", "FILE", "An export of the log.")]


@app.command()
def keygen(file: File) -> None:
    """Make a key to sign checkpoints with, and FILE.pub to hand out.

    \b
    Example:
      tariff-ledger keygen signing.pem
    """
    from ledger.proofs.signing import make_key

    tell(
        label(
            "Keep {secret} secret and away from the database, and hand out {public}.",
            secret=str(file),
            public=str(make_key(file)),
        )
    )


@app.command()
def checkpoint(
    context: typer.Context,
    sign: SigningKey = None,
    position: Position = None,
    recorded_by: RecordedBy = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Print the log's size and Merkle root, to be kept elsewhere.

    \b
    Example:
      tariff-ledger checkpoint --sign signing.pem > checkpoint.json
    """
    from ledger.proofs.signing import Signer
    from ledger.proofs.tree import Tree

    as_of = validated(context, AsOf)
    made = Tree(open_ledger(context, ledger).log).checkpoint(as_of)
    print_json(Signer(sign).sign(made) if sign else made)


@app.command()
def prove(
    context: typer.Context,
    event: Annotated[str | None, option("--event", "N", "That this event is in the tree.")] = None,
    since: Annotated[
        str | None, option("--since", "N", "That the tree only adds to the one of this size.")
    ] = None,
    size: Annotated[
        str | None, option("--size", "N", "The tree's size. Default: the head.")
    ] = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Print an inclusion or a consistency proof.

    \b
    Examples:
      tariff-ledger prove --event 12 > proof.json
      tariff-ledger prove --since 40 > proof.json
    """
    from ledger.proofs.tree import Tree

    if (event is None) == (since is None):
        raise WrongUsage(context, Message("event_or_since"))
    asked = (
        validated(context, InclusionQuestion)
        if since is None
        else validated(context, ConsistencyQuestion)
    )
    tree = Tree(open_ledger(context, ledger).log)
    proof = (
        tree.inclusion(asked) if isinstance(asked, InclusionQuestion) else tree.consistency(asked)
    )
    print_json(proof)


@app.command()
def export(
    context: typer.Context,
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="Or - for standard output.", callback=as_output)
    ],
    public: Annotated[
        bool, typer.Option("--public", help="For outsiders: reduce account events to their hashes.")
    ] = False,
    position: Position = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Write the log to a file, one event a line. This is the backup.

    \b
    Examples:
      tariff-ledger export backup.jsonl
      tariff-ledger export for-the-auditor.jsonl --public
    """
    from ledger.proofs import exports

    refuse_misleading_name(file, "JSON Lines", ".jsonl", ".json")
    as_of, source = validated(context, AsOf), open_ledger(context, ledger)
    with progress_bar(label("Exporting")):
        made = exports.export(source.log, file, source.view(as_of).position, public=public)
    written = counted(
        "Wrote {count} event to {file}, with the root {root}.",
        "Wrote {count} events to {file}, with the root {root}.",
        made.size,
        file=str(file),
        root=made.root,
    )
    show(made, as_json, lambda _: [written])


@app.command()
def restore(
    context: typer.Context,
    file: File,
    checkpoint: CheckpointFile = None,
    key: PublicKey = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Load an export into an empty ledger of either kind.

    \b
    Example:
      tariff-ledger init --empty --ledger postgresql://localhost/tariffs
      tariff-ledger restore backup.jsonl --ledger postgresql://localhost/tariffs
    """
    from ledger.proofs import exports, findings

    with progress_bar(label("Restoring")):
        done = exports.restore(
            open_ledger(context, ledger).log, file, findings.Trust.of(checkpoint, key)
        )
    opening = counted(
        "Restored {count} event, with the root {root}.",
        "Restored {count} events, with the root {root}.",
        done.size,
        root=done.root,
    )
    show(done, as_json, lambda _: [opening, *render_verdict(done)])


@app.command()
def verify(
    context: typer.Context,
    checkpoint: CheckpointFile = None,
    key: PublicKey = None,
    export: Export = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Check the ledger, or an export, from its raw events.

    \b
    Examples:
      tariff-ledger verify --checkpoint checkpoint.json --key signing.pem.pub
      tariff-ledger verify --export for-the-auditor.jsonl --checkpoint checkpoint.json
    """
    from ledger.proofs import exports, findings, verification

    trust = findings.Trust.of(checkpoint, key)
    with progress_bar(label("Verifying")), second_process_allowed():
        if export:
            verdict = exports.verify_export(export, trust)
        else:
            with closing(EventLog(ledger_location(context, ledger))) as log:
                verdict = verification.verify(log, trust)
    _show_verdict(verdict, as_json)


@app.command()
def verify_proof(
    file: File, checkpoint: CheckpointFile = None, key: PublicKey = None, as_json: Json = False
) -> None:
    """Check what `prove` printed. It needs no ledger.

    \b
    Example:
      tariff-ledger verify-proof proof.json --checkpoint checkpoint.json
    """
    from ledger.proofs import findings

    _show_verdict(findings.check_proof(file, findings.Trust.of(checkpoint, key)), as_json)


@app.command()
def verify_evidence(
    file: File,
    checkpoint: CheckpointFile = None,
    key: PublicKey = None,
    export: Export = None,
    as_json: Json = False,
) -> None:
    """Check an evidence file, and recompute its answer. It needs no ledger.

    \b
    Example:
      tariff-ledger verify-evidence evidence.json --key signing.pem.pub
    """
    from ledger.proofs import evidence, findings

    with progress_bar(label("Verifying")):
        checked = evidence.check_evidence(file, findings.Trust.of(checkpoint, key), export)
    show(checked, as_json, render_evidence)
    raise typer.Exit(int(not checked.ok))


@app.command()
def verify_document(
    context: typer.Context,
    act: Annotated[str, typer.Argument(metavar="ACT", help="Its number, or party/number.")],
    file: File,
    position: Position = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Check a file against the SHA-256 that an act carries.

    \b
    Example:
      tariff-ledger verify-document 9001/2023/E decision.pdf
    """
    from ledger.proofs.sources import check_source

    as_of = validated(context, AsOf)
    _show_verdict(check_source(open_ledger(context, ledger).view(as_of), act, file), as_json)


def _show_verdict(verdict: "Verdict", as_json: bool) -> None:
    """Print a verdict, and exit with 1 if a check failed."""
    show(verdict, as_json, render_verdict)
    raise typer.Exit(int(not verdict.ok))
