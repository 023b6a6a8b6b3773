"""Typer's usage errors as messages of ours, so that they have a code and speak Slovak."""

import re

# Typer has no public names for these.
from typer._click import Parameter, exceptions

from api.cli.usage import WrongUsage
from events.faults import Fault
from events.messages import Message, verbatim

_EXTRA_ARGUMENTS = re.compile(r"Got unexpected extra argument\(s\) \((.*)\)", re.DOTALL)


def as_wrong_usage(error: Exception) -> WrongUsage | None:
    """Reword one of Typer's usage errors. Return None for any other exception."""
    is_help = isinstance(error, exceptions.NoArgsIsHelpError)
    if is_help or not isinstance(error, exceptions.UsageError):
        return None
    if isinstance(error, exceptions.MissingParameter) and (parameter := error.param):
        is_option = parameter.param_type_name == "option"
        message = Message(
            "missing_option" if is_option else "missing_argument", name=_name(parameter)
        )
        fault = Fault("", 0, str(parameter.name), Message("missing"))
        return WrongUsage(error.ctx, message, [fault])
    return WrongUsage(error.ctx, _message(error))


def _message(error: exceptions.UsageError) -> Message:
    match error:
        case exceptions.NoSuchOption(option_name=name, possibilities=close):
            hint = Message("possible_options", names=sorted(close)) if close else None
            return Message("unknown_option", name=name, hint=hint)
        case exceptions.BadOptionUsage(option_name=name):
            is_lacking = "requires" in error.message
            return Message(
                "option_needs_value" if is_lacking else "option_takes_no_value", name=name
            )
        case exceptions.BadParameter(param=parameter) if parameter:
            return Message("invalid_argument", name=_name(parameter), cause=_cause(error))
    if extra := _EXTRA_ARGUMENTS.fullmatch(error.message):
        return Message("extra_arguments", text=extra[1])
    if error.message == "Missing command.":
        return Message("missing_command")
    return verbatim(error.format_message())


def _name(parameter: Parameter) -> str | None:
    """Return an option's flag, or an argument's name in the usage line."""
    return parameter.opts[0] if parameter.param_type_name == "option" else parameter.metavar


def _cause(error: exceptions.BadParameter) -> Message:
    """Say why a value was not taken. Typer itself checks only paths and bounded whole numbers."""
    bounded = getattr(error.param, "type", error.param)  # Older releases keep bounds in a type.
    least, most = getattr(bounded, "min", None), getattr(bounded, "max", None)
    if least is None or most is None:
        return verbatim(error.message)
    return Message("not_a_whole_number_between", least=least, most=most)
