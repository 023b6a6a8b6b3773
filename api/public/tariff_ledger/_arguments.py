"""Turning a caller's keyword arguments into a validated question."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from numbers import Integral
from typing import Literal, TypeAlias, TypedDict, TypeVar

from pydantic import BaseModel, ValidationError

from events.faults import SHOWN, Fault, FieldPath, cause_of, errors_of, field_name
from events.messages import Message
from events.refusals import BadInput

Day: TypeAlias = date | str
Number: TypeAlias = Decimal | int | str
Attributes: TypeAlias = Mapping[str, Number]

Question = TypeVar("Question", bound=BaseModel)

_KEYWORDS = {"from": "start", "to": "end"}


class Times(TypedDict, total=False):
    """Which acts count, and at which state of the ledger. By default all do, as it stands now."""

    issued_by: Day | None
    position: int | None
    recorded_by: datetime | Day | None


class Reading(Times, total=False):
    """Answers to what a file can leave in doubt."""

    decimal: Literal["point", "comma"]
    dates: Literal["dmy", "mdy"]
    sheet: str
    encoding: str


class Billing(Times, total=False):
    """How to bill."""

    whole: bool
    strict: bool
    vat_date: Day | None
    no_vat: bool
    cap_cost: bool


class Rebilling(Reading, Billing, total=False):
    """How to read a usage file, and to bill its rows."""

    before: int | None


class Auditing(Reading, total=False):
    """How to read invoices, and to compute their right bills."""

    whole: bool
    vat_date: Day | None
    no_vat: bool


def validated(model: type[Question], fields: Mapping[str, object]) -> Question:
    """Build `model` from fields that are named as over HTTP, or refuse with all that is wrong."""
    given = {name: value for name, value in fields.items() if value is not None}
    faults = list(_floats_in(given, ()))
    if not faults:
        try:
            return model.model_validate(_as_sent(given))
        except ValidationError as invalid:
            faults = [Fault("", 0, field_name(e["loc"]), cause_of(e)) for e in errors_of(invalid)]
    named = [replace(f, field=_KEYWORDS.get(f.field, f.field)) for f in faults[:SHOWN]]
    raise BadInput.of(Message("invalid_input", count=len(named)), named)


def _as_sent(value: object) -> object:
    """Write numbers as text, so that they meet the same parser and limits as over HTTP."""
    if isinstance(value, Mapping):
        return {name: _as_sent(inner) for name, inner in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_as_sent, value))
    if isinstance(value, Decimal):
        return format(value, "f")
    return str(value) if isinstance(value, Integral) and not isinstance(value, bool) else value


def _floats_in(value: object, path: FieldPath) -> Iterator[Fault]:
    if isinstance(value, float):
        yield Fault("", 0, field_name(path), Message("float_given", text=str(value)))
    elif isinstance(value, Mapping | list | tuple):
        for step, inner in value.items() if isinstance(value, Mapping) else enumerate(value):
            yield from _floats_in(inner, (*path, step))
