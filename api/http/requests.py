"""Reading a request exactly: no floats, and nothing in it dropped without a word."""

import json
from collections import Counter
from collections.abc import Callable, Coroutine
from typing import Any

from fastapi import HTTPException, Request, Response
from fastapi.routing import APIRoute

from events import limits
from projections.refusals import BadInput, listing

_REPEATABLE = {"set", "tariff"}


class _ExactRequest(Request):
    async def body(self) -> bytes:
        if not hasattr(self, "_body"):
            received = bytearray()
            async for chunk in self.stream():
                received += chunk
                if len(received) > limits.BODY_BYTES:
                    raise HTTPException(413, f"The body is over {limits.BODY_BYTES} bytes.")
            self._body = bytes(received)
        return self._body

    async def json(self) -> Any:
        """Numbers stay text until the ledger's own parser reads them."""
        body = await self.body()
        try:
            return json.loads(body, parse_float=str, parse_int=str, object_pairs_hook=_mapping)
        except (ValueError, RecursionError) as error:
            raise HTTPException(422, f"The body is not valid JSON: {error}.") from None


def _mapping(pairs: list[tuple[str, object]]) -> dict[str, object]:
    if repeated := _repeated([key for key, _ in pairs]):
        raise ValueError(f"it repeats {listing(map(repr, repeated))}")
    return dict(pairs)


def _repeated(names: list[str]) -> list[str]:
    return [name for name, count in Counter(names).items() if count > 1]


class ExactRoute(APIRoute):
    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def checked(request: Request) -> Response:
            names = [name for name, _ in request.query_params.multi_items()]
            if repeated := set(_repeated(names)) - _REPEATABLE:
                raise BadInput(f"The query repeats {listing(sorted(repeated))}.")
            if self.body_field:
                if names:
                    raise BadInput(f"Put {listing(names)} in the body, not in the query.")
                if "json" not in request.headers.get("content-type", ""):
                    raise HTTPException(415, "Send the body as Content-Type: application/json.")
            return await handle(_ExactRequest(request.scope, request.receive))

        return checked
