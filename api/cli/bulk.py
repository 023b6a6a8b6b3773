"""The commands that bill a whole file. They import Polars and NumPy late, to spare `--help`."""

from pathlib import Path
from typing import Annotated

import typer

from api.cli.inputs import open_ledger, validated
from api.cli.options import (
    CapCost,
    Dates,
    Decimals,
    Encoding,
    IssuedBy,
    Json,
    LedgerOption,
    NoVat,
    Position,
    RecordedBy,
    ResultFormat,
    SheetName,
    Strict,
    Supposed,
    UsageArgument,
    VatDate,
    Whole,
    option,
)
from api.cli.output import show
from api.cli.progress import progress_bar
from api.cli.render.bulk import render_rebill, render_repetition
from api.cli.result_files import output_option
from api.cli.wording import label
from ledger.bulk.options import RebillOptions

app = typer.Typer()


@app.command()
def rebill(
    context: typer.Context,
    usage: UsageArgument,
    out: Annotated[Path, output_option("--out", "The result: .csv, .xlsx or .parquet.")],
    format: ResultFormat = None,
    before: Annotated[
        str | None, option("--before", "N", "Add the differences from the bills at this position.")
    ] = None,
    lines: Annotated[Path | None, output_option("--lines", "Also write every bill line.")] = None,
    rejects: Annotated[
        Path | None, output_option("--rejects", "Write bad rows here, and bill the others.")
    ] = None,
    supposed: Supposed = None,
    scheduler: Annotated[
        str | None, option("--scheduler", "ADDRESS", "Bill a folder's files on this Dask cluster.")
    ] = None,
    strict: Strict = False,
    vat_date: VatDate = None,
    no_vat: NoVat = False,
    whole: Whole = False,
    cap_cost: CapCost = False,
    decimal: Decimals = None,
    dates: Dates = None,
    sheet: SheetName = None,
    encoding: Encoding = None,
    issued_by: IssuedBy = None,
    position: Position = None,
    recorded_by: RecordedBy = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Bill every row of a usage file. Nothing is recorded.

    The columns are supply_point, tariff, from, to, and kwh or kwh_vt and kwh_nt or m3. A column
    named after an attribute sets it. With billed_net and billed_vat, the result shows the
    differences from those. For a folder of usage files, the outputs are folders too.

    \b
    Examples:
      tariff-ledger rebill usage.csv --out bills.csv
      tariff-ledger rebill spotreba.xlsx --out bills.csv --format excel-csv
      tariff-ledger rebill usage.parquet --out differences.csv --before 60 --rejects bad.csv
      tariff-ledger rebill usage.csv --out what-if.csv --with proposal.yaml --before 60
    """
    options = validated(context, RebillOptions)
    from ledger.bulk import job, rebill

    task = job.Task(usage, out, lines, rejects)
    with progress_bar(label("Billing")):
        summary = rebill.rebill(
            open_ledger(context, ledger),
            task,
            options,
            supposed or (),
            scheduler,
            may_name_files=True,
        )
    show(summary, as_json, render_rebill)


@app.command()
def repeat(
    context: typer.Context,
    manifest: Annotated[Path, typer.Argument(metavar="MANIFEST", help="As a rebill wrote it.")],
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Repeat a rebill, and confirm that it gives the same.

    Nothing is written. The exit status is 1 if anything differs.

    \b
    Example:
      tariff-ledger repeat bills.csv.manifest.json
    """
    from ledger.bulk import repeating

    with progress_bar(label("Billing again")):
        repetition = repeating.repeat(open_ledger(context, ledger), manifest)
    show(repetition, as_json, render_repetition)
    if not repetition.identical:
        raise typer.Exit(1)
