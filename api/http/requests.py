"""Reading a request exactly: no floats, and nothing in it dropped without a word."""

import json
from collections import Counter
from collections.abc import AsyncGenerator, Callable, Coroutine
from functools import cached_property
from typing import Any

from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.routing import APIRoute
from pydantic import TypeAdapter, ValidationError
from starlette.concurrency import run_in_threadpool

from api.http.access import has_token
from api.http.problems import Rejection, response_of
from api.messages.problems import Problem, problem_of_invalid
from events import limits
from events.faults import errors_of
from events.messages import InvalidValue, Message, message_of
from events.refusals import BadInput
from ledger.intake.sizes import has_too_many_values

_REPEATABLE = {"set", "tariff"}
_REPEATS_NAMED = 10


class _ExactRequest(Request):
    content: object = None
    """The body as its route's model. If that is not set, FastAPI finds the body wrong."""

    async def body(self) -> bytes:
        if not hasattr(self, "_body"):
            self._body = b"".join([chunk async for chunk in bounded(self, limits.BODY_BYTES)])
        return self._body

    async def json(self) -> Any:
        return self.content


async def bounded(request: Request, most: int) -> AsyncGenerator[bytes, None]:
    """The body's chunks. One that declares too great a length is refused before any is read."""
    declared, received = request.headers.get("content-length", ""), 0
    too_large = Rejection(413, Message("body_too_large", bytes=most))
    if declared.isdecimal() and int(declared) > most:
        raise too_large
    async for chunk in request.stream():
        if (received := received + len(chunk)) > most:
            raise too_large
        yield chunk


def parsed_body(body: bytes) -> object:
    """Read a body's JSON. Numbers stay text until the ledger's own parser reads them."""
    if body.count(b"{") + body.count(b"[") > (most := limits.LISTS_AND_MAPPINGS_IN_A_BODY):
        raise Rejection(413, Message("body_too_many_lists", most=most))
    try:
        text = body.decode(json.detect_encoding(body), "surrogatepass")
        if has_too_many_values(text):
            raise Rejection(413, Message("body_too_many_values", most=limits.VALUES_IN_A_FILE))
        return json.loads(text, parse_float=str, parse_int=str, object_pairs_hook=_mapping)
    except (ValueError, RecursionError) as error:
        raise Rejection(422, Message("body_not_json", cause=message_of(error))) from None


def _mapping(pairs: list[tuple[str, object]]) -> dict[str, object]:
    if len(pairs) > (most := limits.ENTRIES_IN_A_BILL):
        raise Rejection(413, Message("body_mapping_too_large", most=most))
    if len(mapping := dict(pairs)) < len(pairs):
        repeated = _repeated([key for key, _ in pairs])
        raise InvalidValue("repeated_keys", keys=repeated[:_REPEATS_NAMED])
    return mapping


def _repeated(names: list[str]) -> list[str]:
    return [name for name, count in Counter(names).items() if count > 1]


class ExactRoute(APIRoute):
    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def checked(request: Request) -> Response:
            names = [name for name, _ in request.query_params.multi_items()]
            if repeated := set(_repeated(names)) - _REPEATABLE:
                raise BadInput("repeated_parameter", names=sorted(repeated))
            if "authorization" in request.headers and await run_in_threadpool(has_token, request):
                request.state.budget.trust()
            exact = _ExactRequest(request.scope, request.receive)
            if not self.body_field:
                return await handle(exact)
            if names:
                raise BadInput("parameter_belongs_in_body", names=names)
            if "json" not in request.headers.get("content-type", ""):
                raise Rejection(415, Message("json_expected"))
            # FastAPI would parse and validate it on the event loop, and hold up all other requests.
            exact.content, found = await run_in_threadpool(self._validated, await exact.body())
            try:
                return await handle(exact)  # Also with a wrong body, so that 401 comes before 422.
            except RequestValidationError:
                if found is None:
                    raise
                return response_of(found)

        return checked

    def _validated(self, body: bytes) -> tuple[object, Problem | None]:
        try:
            return self._model.validate_python(parsed_body(body)) if body else None, None
        except ValidationError as invalid:
            return None, problem_of_invalid(errors_of(invalid))

    @cached_property
    def _model(self) -> TypeAdapter[object]:
        assert self.body_field
        declared = self.body_field.field_info
        return TypeAdapter(declared.rebuild_annotation())
