"""The command that shows one price. It stands alone, so that it loads little."""

from typing import Annotated

import typer

from api.cli.evidence import EvidenceFile, check_evidence_options, save_evidence_if_asked
from api.cli.inputs import open_ledger, supposed_acts, validated
from api.cli.options import (
    CheckpointFile,
    IssuedBy,
    Json,
    LedgerOption,
    Position,
    RecordedBy,
    Settings,
    Strict,
    Supposed,
    option,
)
from api.cli.output import show
from api.cli.render.prices import render_price
from ledger.queries.questions import (
    PriceQuestion,
)

app = typer.Typer()


@app.command()
def price(
    context: typer.Context,
    tariff: Annotated[str, typer.Argument(metavar="TARIFF", help="As party/tariff.")],
    on: Annotated[str, option("--on", "DAY", "The day of supply.")],
    settings: Settings = None,
    supposed: Supposed = None,
    evidence: EvidenceFile = None,
    checkpoint: CheckpointFile = None,
    strict: Strict = False,
    issued_by: IssuedBy = None,
    position: Position = None,
    recorded_by: RecordedBy = None,
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Show the price on a day, and the act behind it.

    \b
    Examples:
      tariff-ledger price zse-energia/DD2 --on 2017-12-31
      tariff-ledger price zse-energia/DD2 --on 2018-06-01 --issued-by 2017-11-26
      tariff-ledger price spp/DD2 --on 2022-12-31 --set area=ZSD --set level=jedna-energia
    """
    asked = validated(context, PriceQuestion)
    check_evidence_options(context)
    source = open_ledger(context, ledger)
    answer = source.price(tariff, asked, supposed_acts(supposed))
    save_evidence_if_asked(context, source, asked, answer.position)
    show(answer, as_json, render_price)
