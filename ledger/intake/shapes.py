"""Fitting part of a document to a model, with each fault placed on its line."""

from collections.abc import Iterator, Mapping
from functools import cached_property, lru_cache
from typing import Any, Generic, TypeVar, get_args

from pydantic import BaseModel, TypeAdapter, ValidationError

from events.faults import FieldPath, cause_of, errors_of
from events.messages import Message
from events.refusals import nearest
from events.stopping import stop_if_asked
from ledger.intake.document import Document

T = TypeVar("T")


class Shape(Generic[T]):
    """A type that a part of a document must have. Its validator is built on first use."""

    def __init__(self, annotation: Any) -> None:
        self._annotation = annotation

    @cached_property
    def _adapter(self) -> TypeAdapter[T]:
        return TypeAdapter(self._annotation)

    def fit(self, value: object, document: Document, path: FieldPath = ()) -> T | None:
        """Return `value` as this type, or else add its faults to the document and return None."""
        stop_if_asked()
        try:
            return self._adapter.validate_python(value)
        except ValidationError as invalid:
            for error in errors_of(invalid):
                stop_if_asked()
                steps, keys = _walk(error["loc"], value, self._annotation)
                if error["type"].startswith("union_tag"):
                    steps = (*steps, "kind")
                document.faults.append(document.fault((*path, *steps), _cause(error, keys)))
            return None


def _cause(error: Mapping[str, Any], keys: list[str]) -> Message:
    if error["type"] != "extra_forbidden":
        return cause_of(error)
    key = str(error["loc"][-1])
    if key.isdigit() and error["input"] is None:
        return Message("decimal_comma_in_braces")
    return _unknown_key(key, tuple(keys))


@lru_cache(256)
def _unknown_key(key: str, keys: tuple[str, ...]) -> Message:
    """Say which keys may be meant. Cached, since one slip is often on thousands of rows."""
    if close := nearest(key, keys):
        return Message("misspelt_key", names=close)
    return Message("key_not_allowed", keys=keys)


def _walk(location: FieldPath, value: object, shape: object) -> tuple[FieldPath, list[str]]:
    """Turn pydantic's location into a path in the file, and list the keys allowed at its end."""
    steps: list[str | int] = []
    keys: list[str] = []
    models = list(_models(shape))
    for step in location:
        if isinstance(value, dict) and len(models) > 1 and step == value.get("kind"):
            models = [m for m in models if step in get_args(m.model_fields["kind"].annotation)]
        elif isinstance(step, int):
            steps.append(step)
            value = value[step] if isinstance(value, list) else None
        elif step != "[key]":
            steps.append(step)
            fields = {f.alias or name: f for m in models for name, f in m.model_fields.items()}
            keys = list(fields)
            models = list(_models(fields[step].annotation)) if step in fields else []
            value = value.get(step) if isinstance(value, dict) else None
    return tuple(steps), keys


def _models(shape: object) -> Iterator[type[BaseModel]]:
    """Yield the models that a type annotation mentions."""
    if isinstance(shape, type) and issubclass(shape, BaseModel):
        yield shape
    for argument in get_args(shape):
        yield from _models(argument)
