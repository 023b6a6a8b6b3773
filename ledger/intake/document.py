"""YAML or JSON as plain text values that remember their lines.

No scalar is typed here, so a number never passes through a float and a bare `no` stays text.
"""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import yaml

from events import limits
from events.faults import Fault, FieldPath, field_name
from events.messages import Message
from events.stopping import stop_if_asked
from ledger.intake.faults import FileFaults
from ledger.intake.pasted import mended
from ledger.intake.sizes import TOO_MANY_VALUES, refuse_too_many_values
from ledger.intake.yaml_errors import yaml_cause

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NULLS = {"", "~", "null", "Null", "NULL"}
_MOST_ENTRIES = limits.ENTRIES_IN_A_BILL
"""The longest list that any file may have. Reading stops at a longer one."""
_VALUES_BETWEEN_STOPS = 1024
_SURROGATE_PAIR = re.compile(r"(?<!\\)\\ud[89ab][0-9a-f]{2}\\ud[c-f][0-9a-f]{2}", re.IGNORECASE)


class Origin(NamedTuple):
    """The row of a table from which a part of a document came."""

    file: str
    line: int
    heading_of: Callable[[str], str]
    """Gives the table's own heading for a field."""


@dataclass
class Document:
    """A parsed file, with the line of each of its fields and the faults found so far."""

    name: str
    root: object = None
    lines: dict[FieldPath, int] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    included: dict[FieldPath, Origin] = field(default_factory=dict)
    """The parts that came from a table."""

    def line_of(self, path: FieldPath) -> int:
        """Return the line of a field, or of its nearest parent if the field is absent."""
        while path and path not in self.lines:
            path = path[:-1]
        return self.lines.get(path, 0)

    def fault(self, path: FieldPath, cause: Message, *, is_conflict: bool = False) -> Fault:
        """Make a fault at a field, in the file that the field came from."""
        for depth in range(len(path) + 1):
            if origin := self.included.get(path[:depth]):
                column = origin.heading_of(field_name(path[depth:]))
                return Fault(origin.file, origin.line, column, cause, is_conflict)
        return Fault(self.name, self.line_of(path), field_name(path), cause, is_conflict)


def parse_document(name: str, text: str) -> Document:
    """Parse YAML or JSON within the limits, or raise `FileFaults`.

    Only a text that is not valid as it stands has its layout mended.
    """
    try:
        return _parse(name, text)
    except FileFaults as unreadable:
        if (
            not unreadable.faults[0].cause.code.startswith("yaml_")
            or (tidy := mended(text)) == text
        ):
            raise
    return _parse(name, tidy)


def _parse(name: str, text: str) -> Document:
    refuse_too_many_values(name, text)
    if text.lstrip().startswith("{"):
        # JSON is YAML, but for the way it escapes characters beyond U+FFFF.
        text = _SURROGATE_PAIR.sub(lambda pair: json.loads(f'"{pair[0]}"'), text)
    builder = _DocumentBuilder(Document(name), iter(yaml.parse(text, Loader=_LOADER)))
    try:
        return builder.build()
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 0
        raise FileFaults(Fault(name, line, "", yaml_cause(error))) from None
    except yaml.reader.ReaderError as error:
        line = text.encode().count(b"\n", 0, error.position) + 1
        raise FileFaults(Fault(name, line, "", Message("file_has_control_character"))) from None


class _DocumentBuilder:
    """Builds a document's values from the YAML parser's events."""

    def __init__(self, document: Document, events: Iterator[yaml.Event]) -> None:
        self._document, self._events = document, events
        self._anchors: dict[str | None, tuple[object, int]] = {}
        self._values = 0
        self._aliased = 0

    def build(self) -> Document:
        for event in self._events:
            if isinstance(event, yaml.NodeEvent):
                value = self._value(event, ())
                if self._document.root is None:
                    self._document.root = value
                elif value is not None:
                    raise self._stop(event, Message("second_yaml_document"))
        return self._document

    def _value(self, event: yaml.NodeEvent, path: FieldPath) -> object:
        if len(path) > limits.NESTING:
            raise self._stop(event, Message("nested_too_deep", most=limits.NESTING))
        self._document.lines.setdefault(path, _line(event))
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event)
        before = self._values + self._aliased
        self._values += 1
        if self._values > limits.VALUES_IN_A_FILE:
            raise self._stop(event, TOO_MANY_VALUES)
        if not self._values % _VALUES_BETWEEN_STOPS:
            stop_if_asked()
        value: object
        if isinstance(event, yaml.ScalarEvent):
            value = None if not event.style and event.value in _NULLS else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            value = [self._value(item, (*path, i)) for i, item in enumerate(self._children())]
        else:
            value = self._mapping(path)
        if event.anchor:
            self._anchors[event.anchor] = value, self._values + self._aliased - before
        return value

    def _mapping(self, path: FieldPath) -> dict[str, object]:
        mapping: dict[str, object] = {}
        merged: dict[str, object] = {}
        children = self._children(2 * _MOST_ENTRIES)  # Keys and values take turns.
        for key in children:
            if not isinstance(key, yaml.ScalarEvent):
                raise self._stop(key, Message("key_not_text"))
            here = (*path, key.value)
            first = self._document.lines.setdefault(here, _line(key))
            value = self._value(next(children), here)
            if key.value == "<<" and isinstance(value, dict) and not merged:
                merged = value
            elif key.value in mapping:
                cause = Message("key_repeated", first_line=first)
                fault = Fault(self._document.name, _line(key), field_name(here), cause)
                self._document.faults.append(fault)
            else:
                mapping[key.value] = value
        return merged | mapping

    def _children(self, most: int = _MOST_ENTRIES) -> Iterator[yaml.NodeEvent]:
        """Yield the first event of each entry in the list or the mapping that is open."""
        for _ in range(most + 1):
            if not isinstance(event := next(self._events), yaml.NodeEvent):
                return
            yield event
        raise self._stop(event, Message("list_too_long", most=_MOST_ENTRIES))

    def _alias(self, event: yaml.AliasEvent) -> object:
        if event.anchor not in self._anchors:
            raise self._stop(event, Message("unknown_alias", name=event.anchor))
        value, size = self._anchors[event.anchor]
        self._aliased += size
        if self._aliased > limits.ALIASED_VALUES:
            raise self._stop(event, Message("aliases_too_large", most=limits.ALIASED_VALUES))
        return value

    def _stop(self, event: yaml.Event, cause: Message) -> FileFaults:
        return FileFaults(Fault(self._document.name, _line(event), "", cause))


def _line(event: yaml.Event) -> int:
    return event.start_mark.line + 1 if event.start_mark else 0
