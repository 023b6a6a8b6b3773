"""The commands on issued bills."""

from pathlib import Path
from typing import Annotated

import typer

from api.cli.inputs import author_of, clean_argument, open_ledger, validated
from api.cli.options import (
    AdvancesFile,
    AllowOverlap,
    AllowUncertain,
    Author,
    Customer,
    Date,
    Dates,
    Decimals,
    DryRun,
    Encoding,
    IssuedBy,
    Json,
    LedgerOption,
    NoVat,
    Position,
    RecordedBy,
    ResultFormat,
    Series,
    SheetName,
    UsageArgument,
    VatDate,
    Whole,
    option,
)
from api.cli.output import show
from api.cli.progress import progress_bar
from api.cli.render.accounts import (
    render_batch,
    render_cancellation,
    render_export,
    render_impact,
    render_reversal,
    render_settlement,
    render_statement,
)
from api.cli.render.documents import render_document
from api.cli.result_files import output_option
from api.cli.usage import WrongUsage
from api.cli.wording import label
from events.messages import Message
from ledger.accounts import batches, exports, reports, settling, undoing
from ledger.output.options import ExportQuestion
from ledger.processes.second import second_process_allowed
from ledger.state.as_of import AsRecorded

app = typer.Typer()

After = Annotated[str | None, option("--after", "N", "Only those recorded after this position.")]


@app.command()
def issue(
    context: typer.Context,
    usage: UsageArgument,
    advances: AdvancesFile = None,
    date: Date = None,
    series: Series = None,
    allow_uncertain: AllowUncertain = False,
    allow_overlap: AllowOverlap = False,
    dry_run: DryRun = False,
    vat_date: VatDate = None,
    no_vat: NoVat = False,
    whole: Whole = False,
    decimal: Decimals = None,
    dates: Dates = None,
    sheet: SheetName = None,
    encoding: Encoding = None,
    issued_by: IssuedBy = None,
    position: Position = None,
    author: Author = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Issue a bill for every row of a usage file: all of them, or none.

    \b
    Example:
      tariff-ledger issue usage.csv --date 2019-01-15
    """
    options, name = validated(context, batches.BatchOptions), author_of(context, author)
    with progress_bar(label("Issuing")):
        receipt = batches.issue_all(open_ledger(context, ledger), usage, options, name, advances)
    show(receipt, as_json, render_batch)


@app.command("import")
def import_bills(
    context: typer.Context,
    usage: UsageArgument,
    advances: AdvancesFile = None,
    allow_overlap: AllowOverlap = False,
    dry_run: DryRun = False,
    vat_date: VatDate = None,
    no_vat: NoVat = False,
    whole: Whole = False,
    decimal: Decimals = None,
    dates: Dates = None,
    sheet: SheetName = None,
    encoding: Encoding = None,
    author: Author = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Record the bills and notes that another system issued.

    The usage file also has the columns number, billed_net, billed_vat and, optionally, date. A row
    is a note if the column corrects names its bill.

    \b
    Example:
      tariff-ledger import old-bills.csv
    """
    options, name = validated(context, batches.BatchOptions), author_of(context, author)
    with progress_bar(label("Importing")):
        receipt = batches.import_all(open_ledger(context, ledger), usage, options, name, advances)
    show(receipt, as_json, render_batch)


@app.command()
def cancel(
    context: typer.Context,
    number: Annotated[str, typer.Argument(metavar="BILL", help="The bill's number.")],
    date: Date = None,
    author: Author = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Cancel an issued bill. The next settle credits it.

    \b
    Example:
      tariff-ledger cancel B-000001
    """
    day, name = validated(context, undoing.DocumentDate).date, author_of(context, author)
    done = undoing.cancel(
        open_ledger(context, ledger), clean_argument(context, "BILL", number), day, name
    )
    show(done, as_json, render_cancellation)


@app.command()
def reverse(
    context: typer.Context,
    number: Annotated[str, typer.Argument(metavar="NOTE", help="The note's number.")],
    date: Date = None,
    series: Series = None,
    author: Author = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Take back a note that was issued in error.

    It records a further note for the opposite amounts.

    \b
    Example:
      tariff-ledger reverse N-000001
    """
    options, name = validated(context, undoing.ReversalOptions), author_of(context, author)
    note = clean_argument(context, "NOTE", number)
    done = undoing.reverse(open_ledger(context, ledger), note, options.date, name, options.series)
    show(done, as_json, render_reversal)


@app.command()
def settle(
    context: typer.Context,
    dry_run: DryRun = False,
    supply_point: Annotated[str | None, option("--supply-point", "ID", "Only this one.")] = None,
    date: Date = None,
    series: Series = None,
    allow_uncertain: AllowUncertain = False,
    mismatches: Annotated[
        bool,
        typer.Option("--mismatches", help="Also settle imported bills that were wrong at once."),
    ] = False,
    author: Author = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Record a note for each issued bill that later acts or inputs changed.

    Bills that cannot be settled are reported. The exit status is 1 if one is left as uncertain.

    \b
    Examples:
      tariff-ledger settle --dry-run
      tariff-ledger settle
    """
    options, name = validated(context, settling.SettleOptions), author_of(context, author)
    with progress_bar(label("Settling")), second_process_allowed():
        settlement = settling.settle(open_ledger(context, ledger), options, name)
    show(settlement, as_json, render_settlement)
    if any(left.cause == "uncertain" for left in settlement.unsettled):
        raise typer.Exit(1)


@app.command()
def statement(
    context: typer.Context,
    supply_point: Annotated[
        str | None, typer.Argument(metavar="ID", help="The supply point.")
    ] = None,
    customer: Customer = None,
    position: Position = None,
    recorded_by: RecordedBy = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Show the bills, notes and balance of a supply point or a customer.

    \b
    Examples:
      tariff-ledger statement OM-001
      tariff-ledger statement --customer C-1001
    """
    if supply_point is None and customer is None:
        raise WrongUsage(context, Message("statement_needs_subject"))
    point = None if supply_point is None else clean_argument(context, "ID", supply_point)
    whose = None if customer is None else clean_argument(context, "--customer", customer)
    as_of = validated(context, AsRecorded)
    show(
        reports.statement_of(open_ledger(context, ledger), point, as_of, whose),
        as_json,
        render_statement,
    )


@app.command("show")
def show_document(
    context: typer.Context,
    number: Annotated[str, typer.Argument(metavar="NUMBER", help="Of a bill or a note.")],
    position: Position = None,
    recorded_by: RecordedBy = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Show an issued bill or a note, with its lines.

    \b
    Example:
      tariff-ledger show B-000001
    """
    named, as_of = clean_argument(context, "NUMBER", number), validated(context, AsRecorded)
    show(reports.document_of(open_ledger(context, ledger), named, as_of), as_json, render_document)


@app.command("notes")
def export_notes(
    context: typer.Context,
    out: Annotated[Path, output_option("--out", "Where to write them.")],
    format: ResultFormat = None,
    after: After = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Export the credit and debit notes for an accounting system.

    \b
    Example:
      tariff-ledger notes --out notes.csv --after 120
    """
    asked = validated(context, ExportQuestion)
    with progress_bar(label("Exporting")):
        export = exports.export_notes(open_ledger(context, ledger), out, asked)
    show(export, as_json, render_export)


@app.command("bills")
def export_bills(
    context: typer.Context,
    out: Annotated[Path, output_option("--out", "Where to write them.")],
    format: ResultFormat = None,
    after: After = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Export the issued bills for an accounting system.

    \b
    Example:
      tariff-ledger bills --out bills.csv --after 120
    """
    asked = validated(context, ExportQuestion)
    with progress_bar(label("Exporting")):
        export = exports.export_bills(open_ledger(context, ledger), out, asked)
    show(export, as_json, render_export)


@app.command()
def impact(
    context: typer.Context,
    act: Annotated[str, typer.Argument(metavar="ACT", help="Its number, or party/number.")],
    position: Position = None,
    recorded_by: RecordedBy = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """List the tariffs, days and issued bills that an act touches.

    \b
    Example:
      tariff-ledger impact 0005/2018/E
    """
    as_of = validated(context, AsRecorded)
    with progress_bar(label("Searching")), second_process_allowed():
        found = reports.impact_of(open_ledger(context, ledger), act, as_of)
    show(found, as_json, render_impact)
