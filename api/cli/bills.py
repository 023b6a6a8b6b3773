"""The command that makes one bill."""

from pathlib import Path
from typing import Annotated

import typer
from pydantic import ValidationError

from api.cli.evidence import EvidenceFile, check_evidence_options, save_evidence_if_asked
from api.cli.inputs import (
    author_of,
    fields_for,
    invalid_options,
    open_ledger,
    supposed_acts,
    validated,
)
from api.cli.options import (
    AllowOverlap,
    AllowUncertain,
    Author,
    CapCost,
    CheckpointFile,
    Customer,
    Date,
    Dates,
    Decimals,
    Encoding,
    IssuedBy,
    Json,
    LedgerOption,
    NoVat,
    Position,
    RecordedBy,
    Series,
    Settings,
    SheetName,
    Strict,
    Supposed,
    VatDate,
    Whole,
    option,
)
from api.cli.output import show
from api.cli.render.bills import render_bill
from api.cli.render.issued_bills import render_issued_bill
from api.cli.usage import WrongUsage
from events.messages import Message
from ledger.accounts import issuing
from ledger.intake.options import ReadingOptions
from ledger.intake.request_files import TABLES, read_request
from ledger.queries.questions import CustomerQuestion, Quote, TypedAdvances, TypedBands

app = typer.Typer()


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
    gj: Annotated[str | None, option("--gj", "Q", "Its gigajoules, in place of kWh.")] = None,
    band: Annotated[
        list[str] | None, option("--band", "NAME=Q", "Its kWh in a named band. Repeatable.")
    ] = None,
    fed_in_kwh: Annotated[str | None, option("--fed-in-kwh", "Q", "Energy fed in.")] = None,
    kvarh: Annotated[str | None, option("--kvarh", "Q", "Reactive energy taken.")] = None,
    fed_in_kvarh: Annotated[
        str | None, option("--fed-in-kvarh", "Q", "Reactive energy fed in.")
    ] = None,
    peak_kw: Annotated[
        str | None, option("--peak-kw", "Q", "The highest quarter-hour's mean power.")
    ] = None,
    request: Annotated[
        Path | None, option("--request", "FILE", "A request in YAML or JSON. Options override it.")
    ] = None,
    intervals: Annotated[
        str | None,
        option(
            "--intervals", "FILE", "Hourly or quarter-hourly kWh, a portal's export, or MSCONS."
        ),
    ] = None,
    readings: Annotated[str | None, option("--readings", "FILE", "Meter readings.")] = None,
    decimal: Decimals = None,
    dates: Dates = None,
    sheet: SheetName = None,
    encoding: Encoding = None,
    settings: Settings = None,
    customer: Customer = None,
    advance: Annotated[
        list[str] | None, option("--advance", "DAY=GROSS", "An advance that was paid. Repeatable.")
    ] = None,
    supposed: Supposed = None,
    evidence: EvidenceFile = None,
    checkpoint: CheckpointFile = None,
    issue: Annotated[bool, typer.Option("--issue", help="Record it as issued.")] = False,
    supply_point: Annotated[str | None, option("--supply-point", "ID", "Whose bill it is.")] = None,
    corrects: Annotated[
        str | None,
        option("--corrects", "BILL", "Change these inputs of that bill, and keep the rest."),
    ] = None,
    unset: Annotated[
        list[str] | None, option("--unset", "NAME", "Drop this input of the corrected bill.")
    ] = None,
    date: Date = None,
    series: Series = None,
    allow_uncertain: AllowUncertain = False,
    allow_overlap: AllowOverlap = False,
    author: Author = None,
    strict: Strict = False,
    vat_date: VatDate = None,
    no_vat: NoVat = False,
    whole: Whole = False,
    cap_cost: CapCost = False,
    issued_by: IssuedBy = None,
    position: Position = None,
    recorded_by: RecordedBy = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Compute a bill, and with --issue, record it.

    \b
    Examples:
      tariff-ledger bill zse-energia/DD2 --from 2017-07-01 --to 2018-06-30 --kwh 2500
      tariff-ledger bill zse-energia/DD4 --from 2017-10-15 --to 2018-03-20 --vt 812.5 --nt 4310
      tariff-ledger bill spp/DD2 urso/tss government/nuclear-fund --request customer.yaml
      tariff-ledger bill kordservice/DD2 --request customer.yaml --issue --supply-point OM-001
      tariff-ledger bill --kwh 900 --issue --corrects B-000001
    """
    attributes = validated(context, CustomerQuestion).attributes
    advances = tuple(validated(context, TypedAdvances).advance)
    bands = validated(context, TypedBands).bands or None
    given = fields_for(context, Quote, attributes=attributes, advances=advances, bands=bands)
    _check_request_options(context, given, may_be_partial=bool(request or corrects))
    check_evidence_options(context)
    _check_issuing_options(context)
    options = validated(context, issuing.SingleIssue) if issue else None
    reading, source = validated(context, ReadingOptions), open_ledger(context, ledger)
    kept = issuing.required_inputs(source, options.corrects) if options and options.corrects else {}
    quote = read_request(request, given, reading, kept)
    if options:
        issued = issuing.issue(source, quote, options, author_of(context, author))
        show(issued, as_json, render_issued_bill)
    else:
        answer = source.bill(quote, supposed_acts(supposed))
        save_evidence_if_asked(context, source, quote, answer.position)
        show(answer, as_json, render_bill)


def _check_request_options(
    context: typer.Context, given: dict[str, object], *, may_be_partial: bool
) -> None:
    """Check the options apart from any file. A bad one is wrong usage, a bad file a refusal."""
    try:
        Quote.model_validate({name: given[name] for name in given.keys() - TABLES})
    except ValidationError as invalid:
        if errors := [e for e in invalid.errors() if not may_be_partial or e["type"] != "missing"]:
            raise invalid_options(context, errors) from None


def _check_issuing_options(context: typer.Context) -> None:
    """Check that `--issue` has the options that it needs, and that they do not stand without it."""
    given = {name for name, value in context.params.items() if value}
    if "issue" not in given:
        if given & {"supply_point", "corrects", "unset", "date", "series", "allow_overlap"}:
            raise WrongUsage(context, Message("options_need_issue"))
    elif "supposed" in given:
        raise WrongUsage(context, Message("hypothetical_bill_issued"))
    elif "cap_cost" in given:
        raise WrongUsage(context, Message("cap_cost_not_issued"))
    elif not given & {"supply_point", "corrects"}:
        raise invalid_options(context, [{"type": "missing", "loc": ("supply_point",)}])
