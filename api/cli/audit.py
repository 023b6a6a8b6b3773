"""The command that checks a supplier's invoices. It imports Polars and NumPy late."""

from pathlib import Path
from typing import Annotated

import typer

from api.cli.inputs import open_ledger, validated
from api.cli.options import (
    Dates,
    Decimals,
    Encoding,
    IssuedBy,
    Json,
    LedgerOption,
    NoVat,
    Position,
    RecordedBy,
    Settings,
    SheetName,
    VatDate,
    Whole,
    option,
)
from api.cli.output import show
from api.cli.progress import progress_bar
from api.cli.result_files import output_option
from api.cli.wording import label
from ledger.audit.options import TypedAuditOptions
from ledger.output.results import refuse_overwriting

app = typer.Typer()


@app.command()
def audit(
    context: typer.Context,
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE...", help="Tables of invoices, UBL invoices, or folders."),
    ],
    party: Annotated[
        str | None, option("--party", "ID", "The supplier, where tariffs are bare codes.")
    ] = None,
    columns: Annotated[
        list[str] | None, option("--map", "HEADER=COLUMN", "What a heading means. Repeatable.")
    ] = None,
    names: Annotated[
        list[Path] | None, option("--names", "FILE", "A supplier's names for its UBL lines.")
    ] = None,
    out: Annotated[Path | None, output_option("--out", "The report: .xlsx, .pdf or .csv.")] = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit with 1 unless every invoice is right.")
    ] = False,
    settings: Settings = None,
    whole: Whole = False,
    vat_date: VatDate = None,
    no_vat: NoVat = False,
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
    """Check a supplier's invoices, and say why each wrong one is wrong.

    A table needs a supply point, a tariff, the two days, the consumption, and the gross amount or
    the net and the VAT. Nothing is recorded.

    \b
    Examples:
      tariff-ledger audit faktury.xlsx --party zse-energia --out report.pdf --lang sk
      tariff-ledger audit invoices.csv --map "Amount due=billed_gross" --out report.xlsx
      tariff-ledger audit e-invoices/ --names supplier.yaml
    """
    options, source = validated(context, TypedAuditOptions).parsed(), open_ledger(context, ledger)
    from api.cli.render.audits import render_audit
    from ledger.audit import running
    from ledger.audit.report import writing

    if out:
        writing.report_format(out)
        refuse_overwriting(
            [out], [*running.files_in(files), *(names or ()), *source.location.files]
        )
    with progress_bar(label("Checking")):
        found = running.audit(source, files, options, names or ())
    if out:
        writing.write_report(found, out)
    show(found, as_json, lambda answer: render_audit(answer, out))
    if strict and found.right < found.invoices:
        raise typer.Exit(1)
