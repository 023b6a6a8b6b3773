"""The commands on bearer tokens."""

from typing import Annotated, get_args

import typer

from api.cli.inputs import clean_argument, open_ledger, validated
from api.cli.options import Json, LedgerOption, option
from api.cli.output import show, tell
from api.cli.render.printout import Printout, TextTable
from api.cli.usage import CommandGroup
from api.cli.wording import columns, label, worded
from ledger.application import system_clock
from ledger.store.tokens import Grant, Scope, TokenList, Tokens

app = typer.Typer(name="token", cls=CommandGroup, no_args_is_help=True, rich_markup_mode=None)

Name = Annotated[str, typer.Argument(metavar="NAME", help="The author of its commits.")]


@app.callback()
def _token() -> None:
    """Create, list and revoke the tokens that HTTP writes and accounts need.

    \b
    Examples:
      tariff-ledger token create billing --scope accounts:read --scope accounts:write
      tariff-ledger token revoke billing
    """


@app.command()
def create(
    context: typer.Context,
    name: Name,
    scope: Annotated[list[str], option("--scope", "SCOPE", f"Of {', '.join(get_args(Scope))}.")],
    as_json: Json = False,
    ledger: LedgerOption = None,
) -> None:
    """Print a new token."""
    grant = validated(context, Grant)
    new = Tokens(open_ledger(context, ledger).log).create(grant, system_clock())
    show(new, as_json, lambda _: [new.token])
    tell(label("Only its hash is stored, so it cannot be shown again."))


@app.command("list")
def list_tokens(context: typer.Context, as_json: Json = False, ledger: LedgerOption = None) -> None:
    """List the tokens, without their secrets."""
    show(Tokens(open_ledger(context, ledger).log).all(), as_json, _render_tokens)


@app.command()
def revoke(
    context: typer.Context, name: Name, as_json: Json = False, ledger: LedgerOption = None
) -> None:
    """Revoke a token, from the next request on."""
    token = Tokens(open_ledger(context, ledger).log).revoke(
        clean_argument(context, "NAME", name), system_clock()
    )
    show(token, as_json, lambda _: [label("The token {name} is revoked.", name=token.name)])


def _render_tokens(found: TokenList) -> Printout:
    rows = [
        [
            t.name,
            " ".join(t.scope),
            *(worded(time and time.date()) for time in (t.created_at, t.revoked_at)),
        ]
        for t in found.tokens
    ]
    headers = columns("Name", "Scopes", "Created", "Revoked")
    yield TextTable(headers, rows) if rows else label("There is no token.")
