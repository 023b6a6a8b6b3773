"""The commands that bill."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer
from pydantic import ValidationError

from api.cli.notes.bills import bill_note, rebill_note
from api.cli.options import (
    Encoding,
    IssuedBy,
    Json,
    LedgerOption,
    Position,
    RecordedBy,
    Settings,
    Strict,
    VatDate,
    complain,
    fields_for,
    opened,
    option,
    question,
)
from api.cli.output import show
from events.numbers import DecimalMark
from ledger import rebill as rebilling
from ledger.intake.request_files import TABLES, read_request
from ledger.questions import CustomerQuestion, Quote, RebillOptions

app = typer.Typer()


class Mark(StrEnum):
    POINT = "point"
    COMMA = "comma"


Decimals = Annotated[
    Mark | None, option("--decimal", "point|comma", "A CSV file's decimal mark, where in doubt.")
]

_MARKS: dict[Mark | None, DecimalMark] = {Mark.POINT: ".", Mark.COMMA: ","}


@app.command()
def bill(
    context: typer.Context,
    tariffs: Annotated[
        list[str] | None, typer.Argument(metavar="TARIFF...", help="Several make one bill.")
    ] = None,
    start: Annotated[str | None, option("--from", "DAY", "The first day billed.")] = None,
    end: Annotated[str | None, option("--to", "DAY", "The last day billed.")] = None,
    kwh: Annotated[str | None, option("--kwh", "Q", "The period's consumption.")] = None,
    kwh_vt: Annotated[str | None, option("--vt", "Q", "Its kWh in the high band.")] = None,
    kwh_nt: Annotated[str | None, option("--nt", "Q", "Its kWh in the low band.")] = None,
    m3: Annotated[str | None, option("--m3", "Q", "Its cubic metres.")] = None,
    request: Annotated[
        Path | None, option("--request", "FILE", "A request in YAML or JSON. Options override it.")
    ] = None,
    intervals: Annotated[
        str | None, option("--intervals", "FILE", "Hourly or quarter-hourly kWh, as CSV.")
    ] = None,
    readings: Annotated[str | None, option("--readings", "FILE", "Meter readings, as CSV.")] = None,
    decimal: Decimals = None,
    encoding: Encoding = None,
    settings: Settings = None,
    strict: Strict = False,
    vat_date: VatDate = None,
    issued_by: IssuedBy = None,
    position: Position = None,
    recorded_by: RecordedBy = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Compute a bill. Nothing is recorded.

    \b
    Examples:
      tariff-ledger bill zse-energia/DD2 --from 2017-07-01 --to 2018-06-30 --kwh 2500
      tariff-ledger bill zse-energia/DD4 --from 2017-10-15 --to 2018-03-20 --vt 812.5 --nt 4310
      tariff-ledger bill spp/DD2 urso/tss government/nuclear-fund --request customer.yaml
    """
    given = fields_for(context, Quote, attributes=question(context, CustomerQuestion).attributes)
    _check_options(context, given, completed_by_file=request is not None)
    quote = read_request(request, given, encoding, _MARKS.get(decimal))
    show(opened(context, ledger).bill(quote), as_json, bill_note)


def _check_options(
    context: typer.Context, given: dict[str, object], *, completed_by_file: bool
) -> None:
    """A bad option is wrong usage, while a bad file is a refusal that names its line."""
    try:
        Quote.model_validate({name: given[name] for name in given.keys() - TABLES})
    except ValidationError as invalid:
        if errors := [
            e for e in invalid.errors() if not completed_by_file or e["type"] != "missing"
        ]:
            complain(context, errors)


@app.command()
def rebill(
    context: typer.Context,
    usage: Annotated[Path, typer.Argument(metavar="USAGE", help="A CSV file, one bill a row.")],
    out: Annotated[Path, option("--out", "FILE", "Where to write the result, as CSV.")],
    before: Annotated[
        str | None, option("--before", "N", "Add the differences from the bills at this position.")
    ] = None,
    strict: Strict = False,
    vat_date: VatDate = None,
    decimal: Decimals = None,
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
    differences from those.

    \b
    Examples:
      tariff-ledger rebill usage.csv --out bills.csv
      tariff-ledger rebill usage.csv --out differences.csv --before 0
    """
    options = question(context, RebillOptions)
    summary = rebilling.rebill(
        opened(context, ledger), usage, out, options, encoding, _MARKS.get(decimal)
    )
    show(summary, as_json, rebill_note)
