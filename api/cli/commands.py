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
from api.cli.subcommand import Subcommand, summary_of
from api.cli.usage import CommandGroup, WrongUsage
from api.messages.languages import LANGUAGES
from events.messages import Message

if TYPE_CHECKING:
    from typer._click import Command, Context, HelpFormatter
    from typer._click.shell_completion import CompletionItem

_JOBS: dict[str, dict[str, tuple[str, ...]]] = {
    "Keep the records": {
        "recording": ("init", "record", "update"),
        "drafting": ("draft",),
        "schema": ("schema",),
    },
    "Look up prices and acts": {
        "price": ("price",),
        "questions": ("tariffs", "acts", "history", "schedule", "diff"),
    },
    "Compute bills": {
        "bills": ("bill",),
        "bulk": ("rebill", "repeat"),
    },
    "Check": {
        "audit": ("audit",),
        "questions": ("check",),
    },
    "Keep customers' accounts": {
        "accounts": ("issue", "import", "cancel", "reverse", "impact", "settle"),
    },
    "Report and send": {
        "accounts": ("statement", "show", "bills", "notes"),
        "documents": ("document", "documents"),
    },
    "Prove and verify": {
        "proofs": (
            *("keygen", "checkpoint", "prove"),
            *("verify", "verify-proof", "verify-evidence", "verify-document"),
        ),
    },
    "Run and maintain": {
        "serving": ("serve",),
        "tokens": ("token",),
        "proofs": ("export", "restore"),
        "recording": ("reindex",),
        "completion": ("completion",),
    },
}
"""The sections of `--help`. Each has its commands, by the module of `api.cli` that defines them."""

MODULES = {
    name: module for job in _JOBS.values() for module, names in job.items() for name in names
}
"""The module of each command."""


class _RootCommand(CommandGroup):
    """Loads the command that is named, and reports any failure of it or of the parser."""

    def list_commands(self, ctx: "Context") -> list[str]:
        return list(MODULES)

    def get_command(self, ctx: "Context", cmd_name: str) -> "Command | None":
        if cmd_name in MODULES and cmd_name not in self.commands:
            self._load(MODULES[cmd_name])
        return self.commands.get(cmd_name)

    def format_commands(self, ctx: "Context", formatter: "HelpFormatter") -> None:
        width = max(map(len, MODULES))
        for title, job in _JOBS.items():
            commands = (self.get_command(ctx, name) for names in job.values() for name in names)
            with formatter.section(title):
                formatter.write_dl([(f"{c.name:{width}}", summary_of(c)) for c in commands if c])

    def shell_complete(self, ctx: "Context", incomplete: str) -> "list[CompletionItem]":
        """Offer the commands without their summaries, for which each would have to be loaded."""
        from typer._click.shell_completion import CompletionItem

        if incomplete.startswith("-"):
            return super().shell_complete(ctx, incomplete)
        return [CompletionItem(name) for name in MODULES if name.startswith(incomplete)]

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
    defined: typer.Typer = import_module(f"api.cli.{module}").app
    for command in defined.registered_commands:
        command.cls = Subcommand
    holder = typer.Typer(rich_markup_mode=None, add_completion=False)
    holder.add_typer(defined)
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

    A day is written 2017-12-31, 31.12.2017 or today.

    Exit status: 0 done, 1 refused or no answer, 2 wrong usage.

    \b
    Examples:
      tariff-ledger init
      tariff-ledger price zse-energia/DD2 --on 2017-12-31
      tariff-ledger bill zse-energia/DD2 --from 2017-07-01 --to 2018-06-30 --kwh 2500
    """
    context.obj = ledger
