"""What all commands share: the form of their usage line and help, and `today` for a day."""

import re
from datetime import datetime
from typing import TYPE_CHECKING

from typer.core import TyperArgument, TyperCommand

if TYPE_CHECKING:
    from typer._click import Command, Context, HelpFormatter, Parameter

_STARTS_WITH_A_DAY = ("DAY", "DAY=GROSS", "TIME")
_TODAY = re.compile(r"^(today|dnes)(?==|$)", re.IGNORECASE)


class Subcommand(TyperCommand):
    """A command that shows its parameters as they are typed, and never their Python types."""

    def parse_args(self, ctx: "Context", args: list[str]) -> list[str]:
        rest = super().parse_args(ctx, args)
        for name in (p.name for p in self.params if p.metavar in _STARTS_WITH_A_DAY):
            if name and (given := ctx.params.get(name)):
                is_single = isinstance(given, str)
                ctx.params[name] = _dated(given) if is_single else tuple(map(_dated, given))
        return rest

    def collect_usage_pieces(self, ctx: "Context") -> list[str]:
        """List the arguments, and then the options that must be given."""
        arguments = [p for p in self.params if isinstance(p, TyperArgument)]
        needed = [p for p in self.params if p.required and p not in arguments]
        return [
            *(_name(p) if p.required else f"[{_name(p)}]" for p in arguments),
            *(f"{p.opts[0]} {_name(p)}" for p in needed),
            "[OPTIONS]",
        ]

    def format_options(self, ctx: "Context", formatter: "HelpFormatter") -> None:
        parameters = self.get_params(ctx)
        arguments = [(_name(p), p.help or "") for p in parameters if isinstance(p, TyperArgument)]
        options = (p.get_help_record(ctx) for p in parameters if not isinstance(p, TyperArgument))
        for title, rows in ("Arguments", arguments), ("Options", list(filter(None, options))):
            if rows:
                with formatter.section(title):
                    formatter.write_dl(rows)


def summary_of(command: "Command") -> str:
    """Return the whole first paragraph of a command's help."""
    return " ".join((command.help or "").partition("\n\n")[0].split())


def _name(parameter: "Parameter") -> str:
    return (parameter.metavar or str(parameter.name).upper()).strip("[]")


def _dated(text: str) -> str:
    """Write out `today` or `dnes`, so that answers, manifests and events hold the day itself."""
    from events.days import ZONE

    return _TODAY.sub(lambda _: datetime.now(ZONE).date().isoformat(), text)
