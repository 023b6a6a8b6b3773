"""The root command. It finds each of the others, and imports its module only when it is needed."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import TYPE_CHECKING, Annotated

import typer
from typer.core import TyperGroup
from typer.main import get_group

from api.cli.invocation import LANGUAGE_VARIABLE, current_invocation
from api.cli.options import LedgerOption
from api.cli.usage import CommandGroup, WrongUsage
from api.messages.languages import LANGUAGES
from events.messages import Message

if TYPE_CHECKING:
    from typer._click import Command, Context

_COMMANDS_BY_MODULE = {
    "recording": ("init", "record", "update", "reindex"),
    "drafting": ("draft",),
    "price": ("price",),
    "questions": ("tariffs", "acts", "history", "schedule", "diff", "check"),
    "bills": ("bill",),
    "bulk": ("rebill", "repeat"),
    "accounts": (
        *("issue", "import", "cancel", "reverse", "settle"),
        *("statement", "show", "notes", "bills", "impact"),
    ),
    "documents": ("document", "documents"),
    "proofs": (
        *("keygen", "checkpoint", "prove", "export", "restore"),
        *("verify", "verify-proof", "verify-evidence", "verify-document"),
    ),
    "tokens": ("token",),
    "serving": ("serve",),
}
MODULES = {name: module for module, names in _COMMANDS_BY_MODULE.items() for name in names}
"""The module of `api.cli` that defines each command, in the order of `--help`."""


class _RootCommand(CommandGroup):
    """Loads the command that is named, and reports any failure of it or of the parser."""

    def list_commands(self, ctx: "Context") -> list[str]:
        return list(MODULES)

    def get_command(self, ctx: "Context", cmd_name: str) -> "Command | None":
        if cmd_name in MODULES and cmd_name not in self.commands:
            self._load(MODULES[cmd_name])
        return self.commands.get(cmd_name)

    def parse_args(self, ctx: "Context", args: list[str]) -> list[str]:
        with _reporting_failures():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: "Context") -> object:
        with _reporting_failures():
            if (asked := current_invocation().asked_language) not in LANGUAGES:
                unknown = Message("unknown_language", name=asked, choices=sorted(LANGUAGES))
                raise WrongUsage(ctx, unknown)
            return super().invoke(ctx)

    def _load(self, module: str) -> None:
        """Add a module's commands, and give this command's `--lang` to them and to theirs."""
        language = next(each for each in self.params if "--lang" in each.opts)
        for command in commands_in(module).commands.values():
            self.add_command(command)
            for each in (command, *getattr(command, "commands", {}).values()):
                each.params.append(language)


def commands_in(module: str) -> TyperGroup:
    """Import a module of `api.cli`, and return its commands as a group."""
    holder = typer.Typer(rich_markup_mode=None)
    holder.add_typer(import_module(f"api.cli.{module}").app)
    return get_group(holder)


@contextmanager
def _reporting_failures() -> Iterator[None]:
    """End with the exit status of a failure. What reports it is loaded only if there is one."""
    try:
        yield
    except typer.Exit:
        raise
    except Exception as error:
        from api.cli.failures import report

        if (status := report(error)) is None:
            raise
        raise typer.Exit(status) from None


app = typer.Typer(
    name="tariff-ledger",
    cls=_RootCommand,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"tariff-ledger {version('tariff-ledger')}")
        raise typer.Exit


@app.callback()
def _root(
    context: typer.Context,
    ledger: LedgerOption = None,
    # `Invocation` reads it. It is declared, here and on each command, to be accepted and listed.
    _language: Annotated[
        str | None,
        typer.Option(
            "--lang",
            metavar="en|sk",
            help=f"Default: ${LANGUAGE_VARIABLE}, or else en.",
            expose_value=False,
        ),
    ] = None,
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
