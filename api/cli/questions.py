"""The commands that list, compare and check tariffs and acts."""

import sys
from typing import Annotated

import typer

from api.cli.inputs import open_ledger, validated
from api.cli.options import (
    IssuedBy,
    Json,
    LedgerOption,
    Position,
    RecordedBy,
    Settings,
    option,
)
from api.cli.output import print_json, show
from api.cli.render.acts import render_act_history, render_act_list
from api.cli.render.diffs import render_diff
from api.cli.render.findings import render_findings
from api.cli.render.tariff_histories import render_tariff_history
from api.cli.render.tariffs import render_catalogue
from ledger.output.results import csv_of
from ledger.queries.questions import (
    CustomerQuestion,
    DiffQuestion,
    ListQuestion,
    RangeQuestion,
)
from projections.answers.act_history import ActHistory
from projections.answers.schedule import COLUMNS

app = typer.Typer()

Party = Annotated[str | None, typer.Argument(metavar="[PARTY]", help="Only this party's.")]


@app.command()
def tariffs(
    context: typer.Context,
    party: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="Only this party's, or this tariff.")
    ] = None,
    issued_by: IssuedBy = None,
    position: Position = None,
    recorded_by: RecordedBy = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """List the tariffs, and what a bill for each needs.

    One tariff is shown with all of its attributes and conditions.

    \b
    Examples:
      tariff-ledger tariffs
      tariff-ledger tariffs spp
      tariff-ledger tariffs energoblok/gas
    """
    asked = validated(context, ListQuestion)
    show(open_ledger(context, ledger).tariffs(asked), as_json, render_catalogue)


@app.command()
def acts(
    context: typer.Context,
    party: Party = None,
    issued_by: IssuedBy = None,
    position: Position = None,
    recorded_by: RecordedBy = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """List the acts, and what became of each.

    \b
    Example:
      tariff-ledger acts zse-energia
    """
    asked = validated(context, ListQuestion)
    show(open_ledger(context, ledger).acts(asked), as_json, render_act_list)


@app.command()
def history(
    context: typer.Context,
    name: Annotated[
        str, typer.Argument(metavar="NAME", help="party/tariff, party/number or an act's number.")
    ],
    settings: Settings = None,
    issued_by: IssuedBy = None,
    position: Position = None,
    recorded_by: RecordedBy = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Show the timeline of a tariff or an act.

    \b
    Examples:
      tariff-ledger history zse-energia/DD2
      tariff-ledger history 0027/2017/E
    """
    asked = validated(context, CustomerQuestion)
    answer = open_ledger(context, ledger).history(name, asked)
    if isinstance(answer, ActHistory):
        show(answer, as_json, render_act_history)
    else:
        show(answer, as_json, render_tariff_history)


@app.command()
def schedule(
    context: typer.Context,
    tariff: Annotated[str, typer.Argument(metavar="TARIFF", help="As party/tariff.")],
    start: Annotated[str | None, option("--from", "DAY", "Default: its first act's.")] = None,
    end: Annotated[str | None, option("--to", "DAY", "Default: no end.")] = None,
    settings: Settings = None,
    issued_by: IssuedBy = None,
    position: Position = None,
    recorded_by: RecordedBy = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Print a tariff's prices over a range as CSV, for a billing system.

    \b
    Example:
      tariff-ledger schedule zse-energia/DD4 --from 2017-01-01 --to 2021-12-31 > prices.csv
    """
    asked = validated(context, RangeQuestion)
    found = open_ledger(context, ledger).schedule(tariff, asked)
    if as_json:
        print_json(found)
    else:
        sys.stdout.buffer.write(csv_of(found.rows(), COLUMNS))


@app.command()
def diff(
    context: typer.Context,
    tariff: Annotated[
        list[str], typer.Argument(metavar="TARIFF...", help="Tariffs, or a party for all of its.")
    ],
    start: Annotated[str | None, option("--from", "DAY", "The earlier of two days.")] = None,
    end: Annotated[str | None, option("--to", "DAY", "The later of two days.")] = None,
    on: Annotated[str | None, option("--on", "DAY", "One day, to compare positions on.")] = None,
    before: Annotated[str | None, option("--before", "N", "The earlier position.")] = None,
    settings: Settings = None,
    issued_by: IssuedBy = None,
    position: Position = None,
    recorded_by: RecordedBy = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Compare prices between two days, or two positions.

    \b
    Examples:
      tariff-ledger diff zse-energia --from 2017-12-31 --to 2018-01-01
      tariff-ledger diff zse-energia/DD2 --on 2018-06-01 --before 0
    """
    asked = validated(context, DiffQuestion)
    show(open_ledger(context, ledger).diff(asked), as_json, render_diff)


@app.command()
def check(
    context: typer.Context,
    party: Party = None,
    strict: Annotated[bool, typer.Option("--strict", help="Fail on notices too.")] = False,
    issued_by: IssuedBy = None,
    position: Position = None,
    recorded_by: RecordedBy = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Report what is wrong or weak in the records.

    Errors are price lists above their decision, overlapping acts, and printed gross prices that
    disagree with net. Notices are gaps, acts known only by citation, inferred figures and conflicts
    within a document. The exit status is 1 if there is an error.

    \b
    Examples:
      tariff-ledger check
      tariff-ledger check kordservice --strict
    """
    asked = validated(context, ListQuestion)
    report = open_ledger(context, ledger).check(asked)
    show(report, as_json, render_findings)
    if report.errors or (strict and report.notices):
        raise typer.Exit(1)
