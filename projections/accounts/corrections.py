"""Correcting a bill's inputs: what is named changes, and everything else is kept."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any

import orjson
from pydantic import ValidationError

from events.faults import cause_of, errors_of
from events.fields import Frozen
from events.refusals import BadInput
from events.requests import BillRequest
from projections.accounts.account import BillHistory
from projections.prices.attributes import Vocabulary

_ATTRIBUTE = "set."
_FIELDS = {
    field.alias or name: name
    for name, field in BillRequest.model_fields.items()
    if name != "strict"
}
_SHORT_NAMES = {"vt": "kwh_vt", "nt": "kwh_nt", "advance": "advances", "band": "bands"}
_IN_BANDS = ("kwh_vt", "kwh_nt", "bands")
_DISPLACES: dict[str, tuple[str, ...]] = {"kwh": ("gj", *_IN_BANDS), "gj": ("kwh", *_IN_BANDS)}
_DISPLACES |= dict.fromkeys(_IN_BANDS, ("kwh", "gj"))
_LONGEST_SHOWN = 80


class InputChange(Frozen):
    input: str
    """A field of the request, or `set.NAME` for an attribute."""
    before: str | None
    after: str | None


def corrected(
    history: BillHistory, given: BillRequest, unset: Sequence[str], vocabulary: Vocabulary
) -> BillRequest:
    """Return the bill's inputs, with those set in `given` and without those in `unset`.

    `vocabulary` is that of the corrected tariffs. What only the old ones used is dropped.
    """
    named = _inputs(given, given.model_fields_set)
    dropped = {_input_named(name, history) for name in unset}
    if both := sorted(dropped & named.keys()):
        raise BadInput("input_given_and_dropped", names=both)
    if "customer" in dropped or named.get("customer") not in (None, history.request.customer):
        raise BadInput("customer_is_fixed", bill=history.bill.number)
    dropped.update(other for name in named for other in _DISPLACES.get(name, ()))
    inputs = _inputs(history.request, _FIELDS.values())
    if "tariffs" in named and {*given.tariffs} != {*history.request.tariffs}:
        dropped.update(
            _ATTRIBUTE + n for n in history.request.attributes if n not in vocabulary.domains
        )
    elif given.bands and history.request.bands:
        named["bands"] = history.request.bands | given.bands
    try:
        return _request({k: v for k, v in inputs.items() if k not in dropped} | named)
    except ValidationError as invalid:
        raise BadInput("kept_inputs_clash", causes=map(cause_of, errors_of(invalid))) from None


def changes(old: BillRequest, new: BillRequest) -> Iterator[InputChange]:
    before, after = (_inputs(request, _FIELDS.values()) for request in (old, new))
    for name in dict.fromkeys([*before, *after]):
        if before.get(name) != after.get(name):
            yield InputChange(input=name, before=_shown(old, name), after=_shown(new, name))


def _inputs(request: BillRequest, fields: Collection[str]) -> dict[str, Any]:
    """Some fields by the names that users write, with an entry for each attribute."""
    found = {alias: getattr(request, name) for alias, name in _FIELDS.items() if name in fields}
    attributes = found.pop("set", {})
    found = {name: value for name, value in found.items() if value is not None}
    return found | {_ATTRIBUTE + name: value for name, value in attributes.items()}


def _request(inputs: dict[str, Any]) -> BillRequest:
    attributes = {n.removeprefix(_ATTRIBUTE): v for n, v in inputs.items() if n not in _FIELDS}
    fields = {name: value for name, value in inputs.items() if name in _FIELDS}
    return BillRequest.model_validate(fields | {"set": attributes})


def _input_named(name: str, history: BillHistory) -> str:
    """An attribute that was dropped earlier is still known, so that a repeat is safe."""
    attributes = {each for request in history.requests for each in request.attributes}
    if (attribute := name.removeprefix(_ATTRIBUTE)) in attributes:
        return _ATTRIBUTE + attribute
    field = _SHORT_NAMES.get(name, name.replace("-", "_"))
    if field in ("tariffs", "from", "to"):
        raise BadInput("input_cannot_be_dropped", name=field)
    if field not in _FIELDS.keys() - {"set"}:
        held = _inputs(history.request, _FIELDS.values())
        names = (n.removeprefix(_ATTRIBUTE) for n in held if _shown(history.request, n))
        raise BadInput("unknown_input", bill=history.bill.number, name=name, inputs=names)
    return field


def _shown(request: BillRequest, name: str) -> str | None:
    if name not in _FIELDS:
        return request.attributes.get(name.removeprefix(_ATTRIBUTE))
    value = request.model_dump(mode="json", include={_FIELDS[name]}, exclude_none=True).get(name)
    if not value or isinstance(value, str):
        return value or None
    text = " + ".join(value) if name == "tariffs" else orjson.dumps(value).decode()
    return text if len(text) <= _LONGEST_SHOWN or name == "tariffs" else f"[…] × {len(value)}"
