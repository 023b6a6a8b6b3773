"""ETags and cache headers for every read, and a short cut for a price that was given before."""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from urllib.parse import parse_qs

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from api.http.head import Head
from api.http.problems import MEDIA_TYPE
from api.messages.problems import problem_of_refusal
from api.messages.words import current
from events.days import parse_day
from events.refusals import Refusal
from ledger.store.log import Mark
from projections.answers.price_table import PriceTable

PRICE_ROUTE = "/v1/tariffs/{party}/{tariff}/price"

_Key = tuple[str, bytes, str]
_Headers = list[tuple[bytes, bytes]]
_PRICE_PATH = re.compile(PRICE_ROUTE.format(party="[^/]+", tariff="[^/]+"))
_ON = re.compile(rb"(?:^|&)on=(\d{4}-\d\d-\d\d)(?=&|$)")
_PINNABLE = ("/v1/tariffs", "/v1/acts", "/v1/diff", "/v1/check/")
_TABLES_KEPT = 512


class Validators:
    """Lets a client keep an answer: for ever if it is pinned, and otherwise by asking first."""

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
    if start["status"] != 200 or body.get("more_body") or _header(scope, b"authorization"):
        start["headers"] = [*headers, (b"cache-control", b"no-store")]
        return
    query = scope["query_string"]
    pinned = (
        b"position" in query
        and f"{scope['path']}/".startswith(_PINNABLE)
        and b"position" in parse_qs(query)
    )
    tag = b'"%s"' % hashlib.sha256(body["body"]).hexdigest()[:32].encode()
    known = {
        each.strip().removeprefix(b"W/") for each in _header(scope, b"if-none-match").split(b",")
    }
    if known & {tag, b"*"}:
        start["status"], body["body"] = 304, b""
        headers = [(n, v) for n, v in headers if n not in (b"content-length", b"content-type")]
    control = b"public, max-age=31536000, immutable" if pinned else b"no-cache"
    start["headers"] = [*headers, (b"etag", tag), (b"cache-control", control)]


def _header(scope: Scope, name: bytes) -> bytes:
    headers: Iterable[tuple[bytes, bytes]] = scope["headers"]
    return b",".join(value for key, value in headers if key == name)


@dataclass
class _Known:
    head: Mark
    table: PriceTable
    bodies: dict[int, tuple[bytes, bytes]] = field(default_factory=dict)
    """By run of days: the JSON before the day, and after it."""


class KnownPrices:
    """Answers a question that the price route has answered for a like day, at the same head.

    The route leaves its table in the scope. Parsing, and refusing a question, stay with the route.
    """

    def __init__(self, app: ASGIApp, head: Head) -> None:
        self._app, self._head = app, head
        self._known: dict[_Key, _Known] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if asked := _asked(scope):
            scope["route_path"] = PRICE_ROUTE
            await self._answer(*asked, scope, receive, send)
        else:
            await self._app(scope, receive, send)

    async def _answer(
        self, key: _Key, day: date, scope: Scope, receive: Receive, send: Send
    ) -> None:
        try:
            head = await self._head.mark()
        except Refusal as refusal:  # The route would only wait for the store once more.
            problem = problem_of_refusal(refusal)
            await _respond(send, problem.status, MEDIA_TYPE, problem.model_dump_json().encode())
            return
        if body := self._recall(key, head, day):
            await _respond(send, 200, "application/json", body)
            return
        await self._app(scope, receive, send)
        if given := scope.get("price_given"):
            self._remember(key, head, day, *given)

    def _recall(self, key: _Key, head: Mark, day: date) -> bytes | None:
        known = self._known.get(key)
        if known and known.head == head and (parts := known.bodies.get(known.table.run_of(day))):
            return day.isoformat().encode().join(parts)
        return None

    def _remember(self, key: _Key, head: Mark, day: date, table: PriceTable, body: bytes) -> None:
        known = self._known.pop(key, None)
        if not (known and known.head == head and known.table.position == table.position):
            known = _Known(head, table)
        before, mark, after = body.partition(b'"on":"%s"' % day.isoformat().encode())
        if mark:
            known.bodies[table.run_of(day)] = before + b'"on":"', b'"' + after
        self._known[key] = known
        if len(self._known) > _TABLES_KEPT:
            del self._known[next(iter(self._known))]


def _asked(scope: Scope) -> tuple[_Key, date] | None:
    """Return the question and its language without the day, and the day."""
    if scope.get("method") != "GET" or not _PRICE_PATH.fullmatch(scope["path"]):
        return None
    if not (found := _ON.search(query := scope["query_string"])):
        return None
    key = scope["path"], query[: found.start()] + query[found.end() :], current().language
    try:
        return key, parse_day(found[1].decode())
    except (ValueError, Refusal):
        return None


async def _respond(send: Send, status: int, media_type: str, body: bytes) -> None:
    headers = [(b"content-type", media_type.encode()), (b"content-length", b"%d" % len(body))]
    await send({"type": "http.response.start", "status": status, "headers": headers})
    await send({"type": "http.response.body", "body": body})
