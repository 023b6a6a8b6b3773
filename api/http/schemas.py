"""Shaping the OpenAPI document's schemas, so that generators make a right client from them.

Each step mends one way in which pydantic's schemas mislead a generator, for all models at once.
"""

from collections.abc import Iterator
from typing import Any

from events.envelope import PUBLIC_KINDS, PublicEnvelope
from events.kinds import KINDS

Schema = dict[str, Any]

_PREFIX = "#/components/schemas/"
_BYTES = {"schema": {"type": "string", "format": "binary"}}


def fit_for_generators(document: Schema) -> None:
    """Rewrite the document in place. It describes the same requests and answers afterwards."""
    _name_models(document)
    models = document["components"]["schemas"]
    _tell_events_by_kind(models)
    _share_titled_objects(models)
    for name, model in models.items():
        model["title"] = name
        for field in model.get("properties", {}).values():
            field.pop("title", None)
            _move_default_into_words(field)
    for methods in document["paths"].values():
        for response in (r for each in methods.values() for r in each["responses"].values()):
            _offer_bytes(response.get("content", {}))


def _name_models(document: Schema) -> None:
    """Name a model that is both read and written `XInput` and `X`, and `X[Y]` `XOfY`."""

    def renamed(name: str) -> str:
        sided = name.removesuffix("-Output").replace("-Input", "Input")
        return sided.removesuffix("_").replace("_", "Of", 1) if sided.endswith("_") else sided

    def follow(reference: str) -> str:
        return _PREFIX + renamed(reference.removeprefix(_PREFIX))

    components = document["components"]
    models = {renamed(name): model for name, model in components["schemas"].items()}
    assert len(models) == len(components["schemas"]), "Two models would share a name."
    components["schemas"] = models
    for part in _parts(document):
        if "$ref" in part:
            part["$ref"] = follow(part["$ref"])
        if "propertyName" in part:
            part["mapping"] = {tag: follow(target) for tag, target in part["mapping"].items()}


def _tell_events_by_kind(models: dict[str, Schema]) -> None:
    """Give each kind of event an envelope of its own.

    Many kinds have data of one shape, so a client would take a correction for a decision.
    """
    common, by_kind = models[PublicEnvelope.__name__], {}
    for kind in sorted(PUBLIC_KINDS):
        event = KINDS[kind].__name__
        own = {"kind": {"type": "string", "const": kind}, "data": {"$ref": _PREFIX + event}}
        models[f"{event}Envelope"] = common | {"properties": common["properties"] | own}
        by_kind[kind] = f"{_PREFIX}{event}Envelope"
    models[PublicEnvelope.__name__] = {
        "description": common["description"],
        "oneOf": [{"$ref": reference} for reference in by_kind.values()],
        "discriminator": {"propertyName": "kind", "mapping": by_kind},
    }


def _share_titled_objects(models: dict[str, Schema]) -> None:
    """Make one model of an object that is written out in many, such as a notice."""
    fields = [model.get("properties", {}) for model in models.values()]
    for part in list(_parts(fields)):
        if part.get("type") == "object" and "properties" in part and "title" in part:
            name, shared = part["title"], dict(part)
            models.setdefault(name, shared)
            part.clear()
            part["$ref"] = _PREFIX + name


def _move_default_into_words(field: Schema) -> None:
    """Leave a default to the server.

    A generator would make the field required, or send the default. The second would overwrite an
    input that a correction is meant to keep.
    """
    if default := field.pop("default", None):
        spelt = str(default).lower() if isinstance(default, bool) else default
        field["description"] = f"{field.get('description', '')} Default: `{spelt}`.".strip()


def _offer_bytes(content: Schema) -> None:
    """Describe a file as plain bytes too, or a generator that lacks its type drops the answer."""
    if content and not any(
        t.endswith(("/json", "+json")) or t.startswith("text/") for t in content
    ):
        content["application/octet-stream"] = _BYTES


def _parts(value: object) -> Iterator[Schema]:
    """Yield every mapping inside a value once, outer ones first."""
    seen, waiting = set(), [value]
    while waiting:
        if isinstance(each := waiting.pop(), list):
            waiting += each
        elif isinstance(each, dict) and id(each) not in seen:
            seen.add(id(each))
            yield each
            waiting += each.values()
