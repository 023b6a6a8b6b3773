"""Turning a command's options into a ledger, an author and a validated question."""

import getpass
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar

import typer
from pydantic import BaseModel, ValidationError

from api.cli.options import DEFAULT_LEDGER
from api.messages.remedies import flag_for
from events.faults import cause_of
from events.fields import clean_text
from events.messages import Message
from ledger.application import Ledger

if TYPE_CHECKING:
    from ledger.intake.act_files import Submission

Question = TypeVar("Question", bound=BaseModel)


def ledger_location(context: typer.Context, given: str | None) -> str:
    """`--ledger` may stand before the command or after it."""
    named = [name for name in (given, context.obj) if name is not None]
    if len(set(named)) > 1 or {"", "-"} & {*named}:
        context.fail(str(Message("one_ledger")))
    return named[0] if named else os.environ.get("TARIFF_LEDGER") or DEFAULT_LEDGER


def open_ledger(context: typer.Context, given: str | None) -> Ledger:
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
        context.fail("The system does not know your login name; give --author.")
    return clean_argument(context, "--author", name)


def clean_argument(context: typer.Context, flag: str, given: str) -> str:
    try:
        return clean_text(given)
    except ValueError as error:
        context.fail(f"{flag}: {error}")


def fields_for(
    context: typer.Context, model: type[BaseModel], **extra: object
) -> dict[str, object]:
    """The command's parameters that bear the names of `model`'s fields, and `extra`."""
    given: Mapping[str, object] = context.params | extra
    return {
        field.alias or name: given[name]
        for name, field in model.model_fields.items()
        if given.get(name) not in (None, (), False)
    }


def validated(context: typer.Context, model: type[Question], **extra: object) -> Question:
    try:
        return model.model_validate(fields_for(context, model, **extra))
    except ValidationError as invalid:
        complain(context, invalid.errors())


def complain(context: typer.Context, errors: Sequence[Mapping[str, Any]]) -> NoReturn:
    context.fail("\n".join(map(_complaint, errors)))


def _complaint(error: Mapping[str, Any]) -> str:
    if not error["loc"]:
        return str(cause_of(error))
    field = str(error["loc"][0])
    return f"{flag_for(field)}: {cause_of(error)}"
