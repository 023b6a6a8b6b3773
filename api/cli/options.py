"""The options that commands share, and turning them into a question or a usage error."""

import getpass
import os
import sys
from collections.abc import Mapping, Sequence
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated, Any, NoReturn, TypeVar

import typer
from pydantic import BaseModel, ValidationError

from api.messages.remedies import flag_for
from events.faults import cause_of
from events.fields import clean_text
from events.messages import Message
from ledger.application import Ledger
from ledger.intake.act_files import Submission, read_act_files
from ledger.output.results import STANDARD_OUTPUT

Question = TypeVar("Question", bound=BaseModel)

DEFAULT_LEDGER = "tariff-ledger.sqlite"


def option(flag: str, metavar: str, text: str) -> Any:
    """An option taken as text, so that the ledger's own parsers read it."""
    return typer.Option(flag, metavar=metavar, help=text, show_default=False)


def output_option(flag: str, text: str) -> Any:
    return typer.Option(flag, metavar="FILE", help=text, show_default=False, callback=as_output)


def as_output(context: typer.Context, path: Path | None) -> Path | None:
    """Where a file is written to standard output, all else that is printed makes way for it."""
    if path == STANDARD_OUTPUT:
        context.with_resource(redirect_stdout(sys.stderr))
    return path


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
    Path, typer.Argument(metavar="USAGE", help="A CSV, XLSX or Parquet file, one bill a row.")
]
Supposed = Annotated[
    list[Path] | None, option("--with", "ACTFILE", "Answer as if this file were recorded.")
]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Check, but record nothing.")]
Date = Annotated[str | None, option("--date", "DAY", "The document's date. Default: today.")]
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
EvidenceFile = Annotated[
    Path | None, output_option("--evidence", "Also save the answer with its acts and proofs.")
]
Author = Annotated[
    str | None,
    option("--author", "NAME", "Who records. Default: $TARIFF_LEDGER_AUTHOR, or else the login."),
]


def ledger_location(context: typer.Context, given: str | None) -> str:
    """`--ledger` may stand before the command or after it."""
    named = [name for name in (given, context.obj) if name is not None]
    if len(set(named)) > 1 or {"", "-"} & {*named}:
        context.fail(str(Message("one_ledger")))
    return named[0] if named else os.environ.get("TARIFF_LEDGER") or DEFAULT_LEDGER


def open_ledger(context: typer.Context, given: str | None) -> Ledger:
    return context.with_resource(Ledger.open(ledger_location(context, given)))


def supposed_acts(files: list[Path] | None) -> Submission | None:
    return read_act_files(files) if files else None


def author_of(context: typer.Context, given: str | None) -> str:
    name = os.environ.get("TARIFF_LEDGER_AUTHOR") if given is None else given
    try:
        name = getpass.getuser() if name is None else name
    except (KeyError, OSError):
        context.fail("The system does not know your login name; give --author.")
    return clean_argument(context, "--author", name)


def clean_argument(context: typer.Context, flag: str, given: str) -> str:
    try:
        return clean_text(given)
    except ValueError as error:
        context.fail(f"{flag}: {error}")


def fields_for(
    context: typer.Context, model: type[BaseModel], **extra: object
) -> dict[str, object]:
    """The command's parameters that bear the names of `model`'s fields, and `extra`."""
    given: Mapping[str, object] = context.params | extra
    return {
        field.alias or name: given[name]
        for name, field in model.model_fields.items()
        if given.get(name) not in (None, (), False)
    }


def validated(context: typer.Context, model: type[Question], **extra: object) -> Question:
    try:
        return model.model_validate(fields_for(context, model, **extra))
    except ValidationError as invalid:
        complain(context, invalid.errors())


def complain(context: typer.Context, errors: Sequence[Mapping[str, Any]]) -> NoReturn:
    context.fail("\n".join(map(_complaint, errors)))


def _complaint(error: Mapping[str, Any]) -> str:
    if not error["loc"]:
        return str(cause_of(error))
    field = str(error["loc"][0])
    return f"{flag_for(field)}: {cause_of(error)}"
