"""Faults in a file or a request: where each is, and what is wrong there."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from pydantic import ValidationError

from events.messages import InvalidValue, Message, message_of, verbatim
from events.notices import kind_of
from events.quoting import quoted

FieldPath = tuple[str | int, ...]

SHOWN = 200
_LINES_NAMED = 5
_FEWEST_GROUPED = 4
_MOST_ALIKE = 20
_MOST_ERRORS_LISTED = 50_000
_INDEX = re.compile(r"\[\d+\]")
_CAUSES = {
    Message("missing"): ("missing", "union_tag_not_found"),
    Message("unknown_key"): ("extra_forbidden",),
    Message("not_text"): ("string_type",),
    Message("not_a_list"): ("tuple_type", "list_type"),
    Message("no_entries"): ("too_short",),
    Message("not_true_or_false"): ("bool_type", "bool_parsing"),
    Message("not_a_whole_number"): (
        "int_type",
        "int_parsing",
        "int_parsing_size",
        "int_from_float",
    ),
    Message("not_a_mapping"): ("dict_type", "model_type", "model_attributes_type"),
    Message("not_unicode"): ("string_unicode",),
    Message("not_json"): ("json_invalid",),
}
_CAUSE_BY_TYPE = {kind: cause for cause, kinds in _CAUSES.items() for kind in kinds}


@dataclass(frozen=True)
class Fault:
    file: str
    """Empty for a field of a request."""
    line: int
    """From 1; 0 for the file as a whole."""
    field: str
    cause: Message
    is_conflict: bool = False
    count: int = 1
    """How many lines have this fault. `line` is the first of them."""
    other_lines: tuple[int, ...] = ()
    """The next few."""

    @property
    def message(self) -> Message:
        """The fault with its place, as one line of a refusal."""
        place = Message("file_line", file=self.file, line=self.line) if self.line else self.file
        field = self.field and Message("field", name=self.field)
        found = Message("fault", parts=filter(None, (place, field, self.cause)))
        if self.count == 1:
            return found
        lines = dict.fromkeys([self.line, *self.other_lines])
        return found.adding(repeats=Message("on_lines", count=self.count, lines=lines))

    def __str__(self) -> str:
        return str(self.message)


class FaultList:
    """Gathers any number of faults in bounded memory. One that many lines share is kept once."""

    def __init__(self, faults: Iterable[Fault] = ()) -> None:
        self.count = 0
        self._firsts: dict[object, list[Fault]] = {}
        self._counts: dict[object, int] = {}
        self._alike: dict[object, int] = {}
        self.add(faults)

    def add(self, faults: Iterable[Fault]) -> None:
        for fault in sorted(dict.fromkeys(faults), key=_place):
            self.count += 1
            key = fault.file, _INDEX.sub("", fault.field), kind_of(fault.cause)
            if key in self._firsts or self._has_room_for(fault):
                self._counts[key] = self._counts.get(key, 0) + 1
                if self._counts[key] <= _LINES_NAMED:
                    self._firsts.setdefault(key, []).append(fault)

    def _has_room_for(self, fault: Fault) -> bool:
        """Take up a new fault, unless so many like it are shown that they would hide the others."""
        like = fault.file, _INDEX.sub("", fault.field), fault.cause.code
        self._alike[like] = self._alike.get(like, 0) + 1
        return len(self._firsts) < SHOWN and self._alike[like] <= _MOST_ALIKE

    def shown(self) -> list[Fault]:
        """Return the first faults, in the order of their lines."""
        found: list[Fault] = []
        for key, (first, *others) in self._firsts.items():
            if (count := self._counts[key]) < _FEWEST_GROUPED or not first.line:
                found += [first, *others]
            else:
                found.append(replace(first, count=count, other_lines=tuple(f.line for f in others)))
        return sorted(found, key=_place)[:SHOWN]


def _place(fault: Fault) -> tuple[str, int, str]:
    return fault.file, fault.line, fault.field


def field_name(path: FieldPath) -> str:
    """Spell the path to a field, such as `acts[2].prices[0].unit`."""
    steps = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in path)
    return "".join(step if step.isprintable() else ascii(step) for step in steps).lstrip(".")


def faults_of(file: str, invalid: ValidationError) -> list[Fault]:
    """List pydantic's errors as faults without lines, as for a file that a program wrote."""
    errors = errors_of(invalid)
    return [Fault(file, 0, field_name(error["loc"]), cause_of(error)) for error in errors]


def errors_of(invalid: ValidationError) -> Sequence[Mapping[str, Any]]:
    """Return its errors. Pydantic gives all of them or none, so a flood of them is only counted."""
    if (count := invalid.error_count()) <= _MOST_ERRORS_LISTED:
        return invalid.errors(include_url=False)
    flood = InvalidValue("too_many_errors_to_list", count=count)
    return [{"type": "value_error", "loc": (), "ctx": {"error": flood}, "input": count}]


def cause_of(error: Mapping[str, Any]) -> Message:
    """Turn one of pydantic's errors into our message."""
    kind, context, given = error["type"], error.get("ctx", {}), error.get("input")
    if given in (None, "") and kind not in ("missing", "extra_forbidden"):
        return Message("empty")
    match kind:
        case "value_error":
            return message_of(context["error"])
        case "literal_error" | "enum":
            return Message("not_one_of", given=_text(given), choices=_choices(context["expected"]))
        case "union_tag_invalid":
            choices = _choices(context["expected_tags"])
            return Message("not_one_of", given=_text(context["tag"]), choices=choices)
        case "too_long":
            return Message("too_many_entries", count=context["max_length"])
        case "greater_than_equal":
            return Message("too_small", least=context["ge"])
        case "greater_than":
            return Message("not_above", bound=context["gt"])
        case "less_than_equal":
            return Message("too_large", most=context["le"])
    return _CAUSE_BY_TYPE.get(kind) or verbatim(str(error["msg"]).removeprefix("Input "))


def _text(given: object) -> str:
    return given[:200] if isinstance(given, str) else quoted(given)


def _choices(listed: str) -> list[str]:
    """Read pydantic's `'a', 'b' or 'c'`."""
    return [choice.strip("'") for choice in re.split(", | or ", listed)]
