"""Turning a command's options into a ledger, an author and a validated question."""

import getpass
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import typer
from pydantic import BaseModel, ValidationError

from api.cli.options import DEFAULT_LEDGER
from api.cli.usage import WrongUsage
from api.messages.remedies import flag_for
from events.faults import Fault, cause_of, field_name
from events.fields import clean_text
from events.messages import Message, message_of
from ledger.application import Ledger

if TYPE_CHECKING:
    from ledger.intake.act_files import Submission

Question = TypeVar("Question", bound=BaseModel)


def ledger_location(context: typer.Context, given: str | None) -> str:
    """Find the ledger by `--ledger` on either side of the command, or else by the variable."""
    named = [name for name in (given, context.obj) if name is not None]
    if len(set(named)) > 1 or {"", "-"} & {*named}:
        raise WrongUsage(context, Message("one_ledger"))
    return named[0] if named else os.environ.get("TARIFF_LEDGER") or DEFAULT_LEDGER


def open_ledger(context: typer.Context, given: str | None) -> Ledger:
    """Open the ledger until the command ends."""
    return context.with_resource(Ledger.open(ledger_location(context, given)))


def supposed_acts(files: list[Path] | None) -> "Submission | None":
    """Read the act files of `--with`. The readers of files are loaded only if there are any."""
    if not files:
        return None
    from ledger.intake.act_files import read_act_files

    return read_act_files(files)


def author_of(context: typer.Context, given: str | None) -> str:
    """Name who records: by `--author`, by the variable, or else by the login."""
    name = os.environ.get("TARIFF_LEDGER_AUTHOR") if given is None else given
    try:
        name = getpass.getuser() if name is None else name
    except (KeyError, OSError):
        raise WrongUsage(context, Message("unknown_login")) from None
    return clean_argument(context, "--author", name)


def clean_argument(context: typer.Context, name: str, given: str) -> str:
    """Check a text that no model reads. `name` is its flag, or its name in the usage line."""
    try:
        return clean_text(given)
    except ValueError as error:
        fault = Fault("", 0, name.lstrip("-").lower(), message_of(error))
        raise WrongUsage(context, Message("fault", parts=(name, fault.cause)), [fault]) from None


def fields_for(
    context: typer.Context, model: type[BaseModel], **extra: object
) -> dict[str, object]:
    """Gather `model`'s fields from `extra` and from the command's parameters of the same names."""
    given: Mapping[str, object] = context.params | extra
    return {
        field.alias or name: given[name]
        for name, field in model.model_fields.items()
        if given.get(name) not in (None, (), False)
    }


def validated(context: typer.Context, model: type[Question], **extra: object) -> Question:
    """Build `model` from the command's parameters. Any that it rejects is wrong usage."""
    try:
        return model.model_validate(fields_for(context, model, **extra))
    except ValidationError as invalid:
        raise invalid_options(context, invalid.errors()) from None


def invalid_options(context: typer.Context, errors: Sequence[Mapping[str, Any]]) -> WrongUsage:
    """Make wrong usage of pydantic's errors, each on a line that starts with its flag."""
    faults = [Fault("", 0, field_name(error["loc"]), cause_of(error)) for error in errors]
    flags = (flag_for(str(error["loc"][0])) if error["loc"] else None for error in errors)
    lines = (Message("fault", parts=(flag, f.cause)) for flag, f in zip(flags, faults, strict=True))
    return WrongUsage(context, Message("paragraph", lines=lines), faults)
