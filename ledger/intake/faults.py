"""Faults in a file: where each is, and what is wrong in plain words."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from events.quoting import quoted
from events.refusals import BadInput, Conflict, Refusal, listing

FieldPath = tuple[str | int, ...]
Objection = tuple[FieldPath, str]
"""A field of an entry, and what is wrong with it."""

SHOWN = 200
_MOST_ERRORS_LISTED = 50_000
_MOST_FAULTS_SOUGHT = 10_000
_CAUSES = {
    "missing": "is missing",
    "extra_forbidden": "is not a known key",
    "string_type": "must be text",
    "tuple_type": "must be a list",
    "list_type": "must be a list",
    "too_short": "must not be empty",
    "bool_type": "must be true or false",
    "bool_parsing": "must be true or false",
    "int_type": "must be a whole number",
    "int_parsing": "must be a whole number",
    "dict_type": "must be a mapping of `key: value` pairs",
    "model_type": "must be a mapping of `key: value` pairs",
    "model_attributes_type": "must be a mapping of `key: value` pairs",
}


@dataclass(frozen=True, order=True)
class Fault:
    file: str
    line: int
    """From 1; 0 for the file as a whole."""
    field: str
    cause: str
    is_conflict: bool = False

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.line else self.file
        return ": ".join(part for part in (place, self.field, self.cause) if part)


def refusal_for(faults: Iterable[Fault], outcome: str, count: int = 0) -> Refusal:
    """One message with `faults` in the order of their lines. There may be `count` in all."""
    ordered = sorted(set(faults))
    count = max(count, len(ordered))
    lines = [f"{outcome}: {count} {'error' if count == 1 else 'errors'}."]
    lines += map(str, ordered[:SHOWN])
    if count > SHOWN:
        lines.append(f"… and {count - SHOWN} more.")
    kind = Conflict if all(fault.is_conflict for fault in ordered) else BadInput
    return kind("\n".join(lines))


class FileFaults(Exception):
    """Faults that stop the reading of a file."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults


def stop_if_hopeless(faults: Sequence[Fault]) -> None:
    """End the reading of a file that has far more faults than are shown."""
    if len(faults) > _MOST_FAULTS_SOUGHT:
        cause = "has so many errors that the rest of it was not checked"
        raise FileFaults(Fault(faults[0].file, 0, "", cause), *faults)


@contextmanager
def refusing(outcome: str) -> Iterator[None]:
    try:
        yield
    except FileFaults as unreadable:
        raise refusal_for(unreadable.faults, outcome) from None


def under(parent: FieldPath, objections: Iterable[Objection]) -> Iterator[Objection]:
    return (((*parent, *path), cause) for path, cause in objections)


def field_name(path: FieldPath) -> str:
    """`acts[2].prices[0].unit`."""
    steps = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in path)
    return "".join(step if step.isprintable() else ascii(step) for step in steps).lstrip(".")


def faults_of(file: str, invalid: ValidationError) -> list[Fault]:
    """For a file that a program wrote, where lines would not help."""
    errors = errors_of(invalid)
    return [Fault(file, 0, field_name(error["loc"]), cause_of(error)) for error in errors]


def errors_of(invalid: ValidationError) -> Sequence[Mapping[str, Any]]:
    """Its errors. Pydantic gives all of them or none, so a flood of them is only counted."""
    if (count := invalid.error_count()) <= _MOST_ERRORS_LISTED:
        return invalid.errors(include_url=False)
    cause = f"has {count} errors, too many to list; try a small part of it first"
    return [{"type": "value_error", "loc": (), "ctx": {"error": cause}, "input": cause}]


def cause_of(error: Mapping[str, Any]) -> str:
    """One of pydantic's errors in our words."""
    kind, context, given = error["type"], error.get("ctx", {}), error.get("input")
    if given in (None, "") and kind not in ("missing", "extra_forbidden"):
        return "is empty"
    if kind == "value_error":
        return str(context["error"])
    if kind in ("literal_error", "enum"):
        return f"is {quoted(given)}, but must be {context['expected']}"
    if kind == "union_tag_invalid":
        kinds = listing(context["expected_tags"].split(", "), "or")
        return f"is {quoted(context['tag'])}, but must be {kinds}"
    if kind == "too_long":
        return f"may have at most {context['max_length']} entries"
    if kind == "union_tag_not_found":
        return "is missing"
    return _CAUSES.get(kind) or str(error["msg"]).removeprefix("Input ")
