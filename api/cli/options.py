"""The options and arguments that several commands share."""

from pathlib import Path
from typing import Annotated, Any

import typer

DEFAULT_LEDGER = "tariff-ledger.sqlite"


def option(flag: str, metavar: str, text: str) -> Any:
    """Declare an option. Days and numbers are taken as text, for the ledger's own parsers."""
    return typer.Option(flag, metavar=metavar, help=text, show_default=False)


LedgerOption = Annotated[
    str | None,
    option("--ledger", "FILE|URL", f"Default: $TARIFF_LEDGER, or else {DEFAULT_LEDGER}."),
]
Json = Annotated[bool, typer.Option("--json", help="Print the answer as JSON.")]
IssuedBy = Annotated[str | None, option("--issued-by", "DAY", "Count only acts issued by then.")]
Position = Annotated[str | None, option("--position", "N", "As the ledger stood at this position.")]
RecordedBy = Annotated[
    str | None, option("--recorded-by", "TIME", "As the ledger stood at this time or day's end.")
]
Settings = Annotated[
    list[str] | None, option("--set", "NAME=VALUE", "An attribute of the customer. Repeatable.")
]
Strict = Annotated[bool, typer.Option("--strict", help="Refuse inferred and indicative figures.")]
VatDate = Annotated[str | None, option("--vat-date", "DAY", "Apply this day's VAT to all days.")]
NoVat = Annotated[bool, typer.Option("--no-vat", help="The seller is not registered for VAT.")]
Encoding = Annotated[
    str | None, option("--encoding", "NAME", "For a file in neither Unicode nor Windows-1250.")
]
Decimals = Annotated[
    str | None, option("--decimal", "point|comma", "A table's decimal mark, where in doubt.")
]
Dates = Annotated[
    str | None, option("--dates", "dmy|mdy", "The order in a table's 03/04/2021, where in doubt.")
]
SheetName = Annotated[str | None, option("--sheet", "NAME", "A workbook's sheet, where in doubt.")]
ResultFormat = Annotated[
    str | None, option("--format", "NAME", "csv, excel-csv, xlsx or parquet. Default: by the name.")
]
UsageArgument = Annotated[
    Path, typer.Argument(metavar="USAGE", help="CSV, a workbook or Parquet, one bill a row.")
]
Supposed = Annotated[
    list[Path] | None, option("--with", "ACTFILE", "Answer as if this file were recorded.")
]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Check, but record nothing.")]
Date = Annotated[str | None, option("--date", "DAY", "The document's date. Default: today.")]
Series = Annotated[
    str | None, option("--series", "NAME", "Number them in this series, such as a year.")
]
Customer = Annotated[str | None, option("--customer", "ID", "The customer's id, never a name.")]
AdvancesFile = Annotated[Path | None, option("--advances", "FILE", "A table of dated advances.")]
AllowUncertain = Annotated[
    bool, typer.Option("--allow-uncertain", help="Accept inferred and indicative figures.")
]
AllowOverlap = Annotated[
    bool, typer.Option("--allow-overlap", help="Accept a consumption that is billed already.")
]
SigningKey = Annotated[Path | None, option("--sign", "KEY", "Sign checkpoints with this key.")]
CheckpointFile = Annotated[
    Path | None, option("--checkpoint", "FILE", "A checkpoint that was kept elsewhere.")
]
Author = Annotated[
    str | None,
    option("--author", "NAME", "Who records. Default: $TARIFF_LEDGER_AUTHOR, or else the login."),
]
Whole = Annotated[
    bool, typer.Option("--whole", help="Join the levies and the excise to the supply.")
]
CapCost = Annotated[
    bool, typer.Option("--cap-cost", help="Also give the amounts without the government's caps.")
]
