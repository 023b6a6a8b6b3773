"""Letting scripts on the pages of named origins call the service."""

from collections.abc import Sequence

from starlette.datastructures import MutableHeaders
from starlette.middleware.cors import CORSMiddleware
from starlette.types import ASGIApp, Message, Receive, Scope, Send


class CrossOrigin:
    """Answers preflights and marks answers for `origins`. Browsers send no cookies with them."""

    def __init__(self, app: ASGIApp, origins: Sequence[str]) -> None:
        self._app = CORSMiddleware(
            app,
            allow_origins=origins,
            allow_methods=("GET", "HEAD", "POST"),
            allow_headers=("Authorization", "If-None-Match"),
            expose_headers=("Content-Disposition", "ETag", "WWW-Authenticate"),
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def varied(message: Message) -> None:
            # Else a cache could keep an answer that is marked for no origin, and give it to one.
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                if not any("Origin" in value for value in headers.getlist("vary")):
                    headers.append("Vary", "Origin")
            await send(message)

        await self._app(scope, receive, varied)
