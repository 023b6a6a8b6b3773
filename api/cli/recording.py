"""The commands that create a ledger, record acts in it and rebuild its index."""

from pathlib import Path
from typing import Annotated

import typer

from api.cli.inputs import author_of, ledger_location, open_ledger, validated
from api.cli.options import Author, DryRun, Encoding, Json, LedgerOption, option
from api.cli.output import show, tell
from api.cli.progress import progress_bar
from api.cli.render.receipts import render_receipt
from api.cli.wording import counted, label
from ledger.application import Ledger
from ledger.intake.act_files import Revision, Submission, read_act_files
from ledger.intake.bundled import bundled_records
from ledger.processes.second import second_process_allowed
from ledger.recording.options import RecordOptions
from ledger.store.location import Location

app = typer.Typer()


@app.command()
def init(
    context: typer.Context,
    empty: Annotated[bool, typer.Option("--empty", help="Leave out the bundled records.")] = False,
    author: Author = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Create a ledger with the bundled records.

    The bundled records hold regulations and levies, but only a sample of suppliers.

    \b
    Examples:
      tariff-ledger init
      tariff-ledger init --empty --ledger ours.sqlite
    """
    where = ledger_location(context, ledger)
    first = Submission() if empty else bundled_records()
    receipt = Ledger.create(where, first, author_of(context, author))
    created = counted(
        "Created {ledger} at position {position}, with {count} act.",
        "Created {ledger} at position {position}, with {count} acts.",
        len(receipt.acts),
        ledger=str(Location(where)),
        position=receipt.position,
    )
    show(receipt, as_json, lambda _: [created])
    if not empty:
        tell(
            label(
                "The bundled records hold regulations and levies, but only a sample of suppliers."
            )
        )


@app.command()
def record(
    context: typer.Context,
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Act files, or day-ahead prices.")
    ],
    dry_run: DryRun = False,
    correct: Annotated[
        str | None, option("--correct", "REASON", "Correct what is on record with other content.")
    ] = None,
    expected_position: Annotated[
        str | None, option("--expect", "N", "Record nothing new unless this is the head.")
    ] = None,
    series: Annotated[
        str | None, option("--series", "PARTY/NAME", "The series of a file of day-ahead prices.")
    ] = None,
    encoding: Encoding = None,
    author: Author = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Record the acts in act files: all of them, or none.

    \b
    Examples:
      tariff-ledger record decision.yaml --dry-run
      tariff-ledger record decision.yaml amendment.yaml
      tariff-ledger record decision.yaml --correct "Two digits were swapped"
      tariff-ledger record april.json --series okte/day-ahead
    """
    name = author_of(context, author)
    options = validated(context, RecordOptions)
    revision = Revision(options.correct) if options.correct else None
    submission = read_act_files(files, encoding, series, revision)
    expected = options.expected_position
    with progress_bar(label("Recording")), second_process_allowed():
        receipt = open_ledger(context, ledger).record(
            submission, name, dry_run=dry_run, expected=expected
        )
    show(receipt, as_json, render_receipt)


@app.command()
def update(
    context: typer.Context,
    apply: Annotated[bool, typer.Option("--apply", help="Record what is shown.")] = False,
    author: Author = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Bring the bundled records in a ledger up to date.

    It shows the new acts and corrections, and records them only with --apply.

    \b
    Examples:
      tariff-ledger update
      tariff-ledger update --apply
    """
    name = author_of(context, author)
    receipt = open_ledger(context, ledger).record(bundled_records(), name, dry_run=not apply)
    show(receipt, as_json, render_receipt)
    if receipt.events and not apply:
        tell(label("To record this, run it again with --apply."))


@app.command()
def reindex(context: typer.Context, ledger: LedgerOption = None) -> None:
    """Rebuild the index from the events.

    \b
    Example:
      tariff-ledger reindex --ledger ours.sqlite
    """
    head = Ledger.reindex(ledger_location(context, ledger))
    tell(label("The index is rebuilt, up to position {position}.", position=head))
