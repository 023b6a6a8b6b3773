"""Messages as the fields of answers and events, and their two forms in JSON.

An answer shows a message's words, and its parameters as plain JSON. An event stores no words, and
marks each parameter's type, so that the message can be worded later in any language.
"""

from collections.abc import Mapping
from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Any, ClassVar

from pydantic import (
    PlainSerializer,
    PlainValidator,
    SerializationInfo,
    WithJsonSchema,
    computed_field,
)

from events.fields import Frozen
from events.messages import Message, Param, Translator, translator, verbatim
from events.numbers import plain
from events.periods import Period
from events.quoting import printable

Params = dict[str, Any]

_LONGEST_SHOWN = 2000


def shown_params(message: Message) -> Params:
    """Return the parameters as an answer shows them: days and decimals are strings."""
    if isinstance(message, SharedMessage):
        return message.shown
    return {name: _shown(value) for name, value in message.params.items()}


class SharedMessage(Message):
    """A message that many entries of a list have. It is shown and worded only once."""

    def __init__(self, code: str, /, **params: Param) -> None:
        super().__init__(code, **params)
        self.shown = shown_params(Message(code, **params))
        self._words: dict[Translator, str] = {}

    def __str__(self) -> str:
        if (words := translator()) not in self._words:
            self._words[words] = super().__str__()
        return self._words[words]


def _shown(value: Param) -> object:
    match value:
        case Message():
            return {"code": value.code, "params": shown_params(value)}
        case Period():
            return {"from": _shown(value.start), "to": _shown(value.end)}
        case tuple():
            return list(map(_shown, value))
        case date():
            return value.isoformat()
        case Decimal():
            return plain(value)
        case str():
            return printable(value[:_LONGEST_SHOWN])
    return value


def stored(value: Param) -> object:
    """Return a message, or a parameter, as an event stores it."""
    match value:
        case Message():
            return {"code": value.code, "params": {n: stored(v) for n, v in value.params.items()}}
        case Period():
            return {"period": [value.first.isoformat(), value.last.isoformat()]}
        case tuple():
            return list(map(stored, value))
        case datetime():
            return {"moment": value.isoformat()}
        case date():
            return {"day": value.isoformat()}
        case Decimal():
            return {"number": plain(value)}
    return value


def loaded(value: object) -> Param:
    """Read what `stored` has written."""
    match value:
        case {"code": str(code), "params": Mapping() as params}:
            return Message(code, **{name: loaded(each) for name, each in params.items()})
        case {"period": [str(first), str(last)]}:
            return Period(date.fromisoformat(first), date.fromisoformat(last))
        case list():
            return tuple(map(loaded, value))
        case {"moment": str(text)}:
            return datetime.fromisoformat(text)
        case {"day": str(text)}:
            return date.fromisoformat(text)
        case {"number": str(text)}:
            return Decimal(text)
        case str() | int() | None:
            return value
    raise ValueError(repr(value))


def kind_of(value: Param) -> object:
    """Return what is left of a message without its days. Equal kinds are told once, and counted."""
    match value:
        case Message():
            return value.code, *((name, kind_of(each)) for name, each in value.params.items())
        case tuple():
            return tuple(dict.fromkeys(map(kind_of, value)))
        case date() | Period():
            return None
    return value


def _message(given: object) -> Message:
    """Take a message or its stored form. Events of version 1 hold an English sentence instead."""
    found = given if isinstance(given, Message) else loaded(given)
    if isinstance(found, str):
        return verbatim(found)
    if not isinstance(found, Message):
        raise ValueError(repr(given))
    return found


def _as_sentence(message: Message, info: SerializationInfo) -> Any:
    if not info.round_trip:
        return printable(str(message))
    return message.params["text"] if message.code == "verbatim" else stored(message)


def _as_notice(message: Message, info: SerializationInfo) -> Any:
    if info.round_trip:
        return stored(message)
    return {"code": message.code, "params": shown_params(message), "text": printable(str(message))}


_NOTICE_SCHEMA = {
    "title": "Notice",
    "type": "object",
    "properties": {
        "code": {"type": "string"},
        "params": {"type": "object", "additionalProperties": True},
        "text": {"type": "string"},
    },
    "required": ["code", "params", "text"],
}

Sentence = Annotated[
    Message,
    PlainValidator(_message),
    PlainSerializer(_as_sentence),
    WithJsonSchema({"type": "string"}),
]
"""A message that an answer shows as its words alone."""

Notice = Annotated[
    Message, PlainValidator(_message), PlainSerializer(_as_notice), WithJsonSchema(_NOTICE_SCHEMA)
]
"""A message that an answer shows as `{code, params, text}`."""


class Warned(Frozen):
    """An answer with warnings. It declares them as its last field, `notices`."""

    @computed_field  # type: ignore[prop-decorator]
    @property
    def warnings(self) -> tuple[str, ...]:
        """The words of each of the notices."""
        return tuple(printable(str(notice)) for notice in self.__dict__["notices"])


class Coded(Frozen):
    """A part of an answer that shows the code and the parameters of its one sentence."""

    sentence_field: ClassVar[str] = "message"

    @computed_field  # type: ignore[prop-decorator]
    @property
    def code(self) -> str:
        return str(getattr(self, self.sentence_field).code)

    @computed_field  # type: ignore[prop-decorator]
    @property
    def params(self) -> Params:
        return shown_params(getattr(self, self.sentence_field))
