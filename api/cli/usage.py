"""Wrong usage: a command line that cannot be run as it is typed."""

from collections.abc import Sequence
from difflib import get_close_matches
from typing import TYPE_CHECKING

from typer.core import TyperGroup

from events.messages import Message

if TYPE_CHECKING:
    from typer._click import Command, Context

    from events.faults import Fault


class WrongUsage(Exception):
    """Ends a command with the exit status 2, under the usage line of `context`'s command.

    `faults` say the same as `message`, field by field, where a route would have such fields.
    """

    def __init__(
        self, context: "Context | None", message: Message, faults: Sequence["Fault"] = ()
    ) -> None:
        super().__init__(message.code)
        self.context, self.message, self.faults = context, message, faults


class CommandGroup(TyperGroup):
    """A group that takes an unknown command for wrong usage, and names those that are close."""

    def resolve_command(
        self, ctx: "Context", args: list[str]
    ) -> "tuple[str | None, Command | None, list[str]]":
        if (name := args[0]) not in (known := self.list_commands(ctx)):
            close = get_close_matches(name, known)
            hint = Message("possible_commands", names=close) if close else None
            raise WrongUsage(ctx, Message("unknown_command", name=name, hint=hint))
        return super().resolve_command(ctx, args)
