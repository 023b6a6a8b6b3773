"""The command that serves HTTP."""

from typing import Annotated

import typer

from api.cli.inputs import open_ledger, validated
from api.cli.options import LedgerOption, SigningKey, option
from api.cli.output import tell
from api.server.exposure import Exposure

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
    root_path: Annotated[
        str | None, option("--root-path", "PATH", "The prefix that a proxy takes off each path.")
    ] = None,
    trusted_proxy: Annotated[
        list[str] | None,
        option("--trusted-proxy", "IP", "Believe its X-Forwarded-Proto. Repeatable."),
    ] = None,
    cors_origin: Annotated[
        list[str] | None,
        option("--cors-origin", "URL", "Let this site's scripts call the API. Repeatable."),
    ] = None,
    sign: SigningKey = None,
    ledger: LedgerOption = None,
) -> None:
    """Serve the pages and the API.

    Writes and accounts need a token; see `token`.

    \b
    Examples:
      tariff-ledger serve --port 8000
      curl 'http://127.0.0.1:8000/v1/tariffs/zse-energia/DD2/price?on=2018-01-01'
      tariff-ledger serve --root-path /ceny --trusted-proxy 127.0.0.1
    """
    # Imported here, since `--help` loads this module and needs no web server.
    from api.server.processes import run

    exposure = validated(context, Exposure)
    run(open_ledger(context, ledger), host, port, workers, sign, exposure, announce=tell)
