"""The command that serves HTTP."""

from typing import Annotated

import typer

from api.cli.inputs import open_ledger
from api.cli.options import LedgerOption, SigningKey
from api.cli.output import tell

app = typer.Typer()


@app.command()
def serve(
    context: typer.Context,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="The address to listen on.")
    ] = "127.0.0.1",
    port: Annotated[
        int, typer.Option(metavar="N", min=0, max=65535, help="0 takes a free one.")
    ] = 8000,
    workers: Annotated[
        int, typer.Option(metavar="N", min=1, max=64, help="How many processes.")
    ] = 1,
    sign: SigningKey = None,
    ledger: LedgerOption = None,
) -> None:
    """Serve the pages and the API.

    Writes and accounts need a token; see `token`.

    \b
    Example:
      tariff-ledger serve --port 8000
      curl 'http://127.0.0.1:8000/v1/tariffs/zse-energia/DD2/price?on=2018-01-01'
    """
    # Imported here, since `--help` loads this module and needs no web server.
    from api.server.processes import run

    run(open_ledger(context, ledger), host, port, workers, sign, announce=tell)
