"""Answering each request in the language that it accepts."""

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from api.messages.languages import preferred
from api.messages.words import Words, speaking

_VARY = (b"vary", b"Accept-Language")


class Multilingual:
    """Words all messages of a request by its `Accept-Language`, and tells caches so."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        headers = scope.get("headers", ())
        accepted = b",".join(value for name, value in headers if name == b"accept-language")

        async def varied(message: Message) -> None:
            if message["type"] == "http.response.start" and _VARY not in message["headers"]:
                message["headers"] = [*message["headers"], _VARY]
            await send(message)

        with speaking(Words(preferred(accepted.decode("latin-1")), "http")):
            await self._app(scope, receive, varied)
