"""The commands, gathered."""

from importlib.metadata import version
from typing import Annotated

import typer

from api.cli import (
    accounts,
    bills,
    bulk,
    drafting,
    price,
    proofs,
    questions,
    recording,
    serving,
    tokens,
)
from api.cli.options import LedgerOption

app = typer.Typer(
    name="tariff-ledger",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for commands in (
    recording,
    drafting,
    price,
    questions,
    bills,
    bulk,
    accounts,
    proofs,
    tokens,
    serving,
):
    app.add_typer(commands.app)


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"tariff-ledger {version('tariff-ledger')}")
        raise typer.Exit


@app.callback()
def _common(
    context: typer.Context,
    ledger: LedgerOption = None,
    _version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """A ledger of regulated utility prices: the price on any day, and the act behind it.

    Exit status: 0 done, 1 refused or no answer, 2 wrong usage.

    \b
    Examples:
      tariff-ledger init
      tariff-ledger price zse-energia/DD2 --on 2017-12-31
      tariff-ledger bill zse-energia/DD2 --from 2017-07-01 --to 2018-06-30 --kwh 2500
    """
    context.obj = ledger
