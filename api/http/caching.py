"""ETags and cache headers for every read."""

import hashlib
from collections.abc import Iterable
from urllib.parse import parse_qs

from starlette.types import ASGIApp, Message, Receive, Scope, Send

_Headers = list[tuple[bytes, bytes]]
_PINNED = b"public, max-age=300, immutable"
"""Its life is short, since a release can correct an answer and a restore can reuse a position."""
_PINNABLE = ("/v1/tariffs", "/v1/acts", "/v1/diff", "/v1/check/")


class Validators:
    """Lets a client keep an answer: for a while if it is pinned, and otherwise by asking first."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or scope["method"] != "GET":
            await self._app(scope, receive, send)
            return
        start: Message | None = None

        async def tagged(message: Message) -> None:
            nonlocal start
            if message["type"] == "http.response.start":
                start = message
                return
            if start:
                if not any(name == b"cache-control" for name, _ in start["headers"]):
                    _add_validators(scope, start, message)
                await send(start)
                start = None
            await send(message)

        await self._app(scope, receive, tagged)


def _add_validators(scope: Scope, start: Message, body: Message) -> None:
    headers: _Headers = list(start["headers"])
    if start["status"] != 200 or body.get("more_body") or header_of(scope, b"authorization"):
        start["headers"] = [*headers, (b"cache-control", b"no-store")]
        return
    query = scope["query_string"]
    pinned = (
        b"position" in query
        and f"{scope['path']}/".startswith(_PINNABLE, len(scope["root_path"]))
        and b"position" in parse_qs(query)
    )
    tag = b'"%s"' % hashlib.sha256(body["body"]).hexdigest()[:32].encode()
    known = {
        each.strip().removeprefix(b"W/") for each in header_of(scope, b"if-none-match").split(b",")
    }
    if known & {tag, b"*"}:
        start["status"], body["body"] = 304, b""
        headers = [(n, v) for n, v in headers if n not in (b"content-length", b"content-type")]
    control = _PINNED if pinned else b"no-cache"
    start["headers"] = [*headers, (b"etag", tag), (b"cache-control", control)]


def header_of(scope: Scope, name: bytes) -> bytes:
    """Return a request's header, with its repetitions joined; empty if it has none."""
    headers: Iterable[tuple[bytes, bytes]] = scope["headers"]
    return b",".join([value for key, value in headers if key == name])
