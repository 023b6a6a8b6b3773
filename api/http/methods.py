"""What HTTP asks of methods: HEAD works wherever GET does, and a 405 lists all that are allowed."""

from collections.abc import Sequence

from starlette.datastructures import MutableHeaders
from starlette.routing import BaseRoute, Match
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_ALLOWED_BY = {"GET": "GET, HEAD", "POST": "POST"}


class HeadAsGet:
    """Answers HEAD with the status and the headers of GET."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") != "HEAD":
            await self._app(scope, receive, send)
            return

        async def without_body(message: Message) -> None:
            # Ending the response at once also stops a long stream, whose client is then gone.
            if message["type"] == "http.response.start":
                await send(message)
                await send({"type": "http.response.body"})

        as_get = {**scope, "method": "GET"}  # A copy, since the server reads its own again.
        try:
            await self._app(as_get, receive, without_body)
        finally:
            scope.update(as_get, method="HEAD")


class CompleteAllow:
    """Lists in `Allow` the methods of all routes at a path. The framework names only the first."""

    def __init__(self, app: ASGIApp, routes: Sequence[BaseRoute]) -> None:
        self._app, self._routes = app, routes

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def completed(message: Message) -> None:
            if message.get("status") == 405:
                MutableHeaders(scope=message)["Allow"] = self._allowed(scope)
            await send(message)

        await self._app(scope, receive, completed)

    def _allowed(self, scope: Scope) -> str:
        request = {key: scope[key] for key in ("type", "path", "root_path", "headers")}
        return ", ".join(
            names
            for method, names in _ALLOWED_BY.items()
            if any(r.matches(request | {"method": method})[0] is Match.FULL for r in self._routes)
        )
