"""Answering prices and short quotes on the event loop, without the framework or a thread.

A short cut reads the head like any request, and uses only a law that a route has read at that head.
It computes with the routes' own functions. Whatever is unusual, long or refused goes to the route.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import lru_cache, partial
from time import perf_counter
from typing import NamedTuple

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from api.http.caching import header_of
from api.http.head import Head
from api.http.known_laws import KnownLaws, LawAsked, NeedsThread
from api.http.price_bodies import PriceAsked, price_body
from api.http.problems import MEDIA_TYPE
from api.http.requests import parsed_body
from api.messages.problems import problem_of_refusal
from events.days import parse_day
from events.refusals import Refusal
from events.stopping import stoppable
from ledger.queries.asking import bill_from
from ledger.queries.questions import Quote
from projections.caching import Memo

PRICE_ROUTE = "/v1/tariffs/{party}/{tariff}/price"
QUOTE_ROUTE = "/v1/quotes"

LONGEST_S = 0.005
"""How long a short cut may compute. A thread holds the interpreter for as long at a time."""

_LONGEST_QUOTE_BYTES = 2048
_QUERY_BYTES_KEPT = 2**21
_BYTES_OF_A_QUESTION = 500
_PRICE_PATH = re.compile(PRICE_ROUTE.format(party="[^/]+", tariff="[^/]+"))
_DAY = re.compile(rb"(?:^|&)(on|issued_by)=(\d{4}-\d\d-\d\d)(?=&|$)")
_JSON = re.compile(rb"application/json(; ?charset=utf-8)?", re.IGNORECASE)

_Answer = Callable[[KnownLaws], bytes | None]


class PriceParsed(NamedTuple):
    """A question for a price, as its route has understood it."""

    law: LawAsked
    price: PriceAsked
    issued_by: date | None


class Shortcuts:
    """Stands before the routes, which leave in the scope the question and the law they read."""

    def __init__(self, app: ASGIApp, head: Head) -> None:
        self._app, self._head = app, head
        self._laws: KnownLaws | None = None
        self._questions = Memo(_QUERY_BYTES_KEPT)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        method = scope.get("method")
        if method == "GET" and _PRICE_PATH.fullmatch(_route_path(scope)):
            await self._price(scope, receive, send)
        elif method == "POST" and _route_path(scope) == QUOTE_ROUTE and _is_short_json(scope):
            await self._quote(scope, receive, send)
        else:
            await self._app(scope, receive, send)

    async def _price(self, scope: Scope, receive: Receive, send: Send) -> None:
        found = _DAY.findall(query := scope["query_string"])
        days = {name: _day(text) for name, text in found}
        if not (day := days.get(b"on")) or len(days) < len(found) or None in days.values():
            await self._app(scope, receive, send)
            return
        scope["route_path"] = PRICE_ROUTE
        key = scope["path"], _DAY.sub(b"", query), len(days)
        parsed = self._questions.get(key)
        answer = parsed and partial(_price_from, parsed, day, days.get(b"issued_by"))
        await self._answer(answer, scope, receive, send)
        if not parsed and (parsed := scope.get("price_parsed")):
            self._questions.put(key, parsed, weight=len(query) + _BYTES_OF_A_QUESTION)

    async def _quote(self, scope: Scope, receive: Receive, send: Send) -> None:
        scope["route_path"] = QUOTE_ROUTE
        messages = [await receive()]
        while messages[-1].get("more_body"):
            messages.append(await receive())
        again = partial(_replayed, messages, receive)
        if quote := _quote_in(messages):
            await self._answer(partial(_bill_from, quote), scope, again, send)
        else:
            await self._app(scope, again, send)

    async def _answer(
        self, answer: _Answer | None, scope: Scope, receive: Receive, send: Send
    ) -> None:
        """Respond with what `answer` gives at the present head, or else let the route respond."""
        try:
            head = await self._head.mark()
        except Refusal as refusal:  # The route would only wait for the store once more.
            problem = problem_of_refusal(refusal)
            await _respond(send, problem.status, MEDIA_TYPE, problem.model_dump_json().encode())
            return
        if self._laws is None or self._laws.head != head:
            self._laws = KnownLaws(head)
        laws = self._laws
        if answer and (body := _if_quick(answer, laws)):
            await _respond(send, 200, "application/json", body)
            return
        await self._app(scope, receive, send)
        if read := scope.get("law_read"):
            laws.add(read)


def _route_path(scope: Scope) -> str:
    path: str = scope["path"]
    return path.removeprefix(scope["root_path"])


def _if_quick(answer: _Answer, laws: KnownLaws) -> bytes | None:
    deadline = perf_counter() + LONGEST_S

    def check() -> None:
        if perf_counter() > deadline:
            raise NeedsThread

    try:
        with stoppable(check):
            return answer(laws)
    except (NeedsThread, Exception):  # The route will meet the same failure, and answer for it.
        return None


def _price_from(
    parsed: PriceParsed, day: date, issued_by: date | None, laws: KnownLaws
) -> bytes | None:
    law = laws.get(parsed.law, issued_by := issued_by or parsed.issued_by)
    if law is None or not law.has_tariff(parsed.price.tariff):
        return None
    return price_body(laws.head.history, law, parsed.price, day, issued_by)


def _bill_from(quote: Quote, laws: KnownLaws) -> bytes | None:
    tariffs = quote.all_tariffs
    law = laws.get(LawAsked.of(tariffs, quote), quote.issued_by)
    if law is None or not all(map(law.has_tariff, tariffs)):
        return None
    if law.issued_by != quote.issued_by:
        law = replace(law, issued_by=quote.issued_by)
    return bill_from(law, quote).model_dump_json().encode()


@lru_cache(8192)
def _day(text: bytes) -> date | None:
    try:
        return parse_day(text.decode())
    except ValueError:
        return None


def _is_short_json(scope: Scope) -> bool:
    length = header_of(scope, b"content-length")
    return (
        not scope["query_string"]
        and length.isdigit()
        and int(length) <= _LONGEST_QUOTE_BYTES
        and bool(_JSON.fullmatch(header_of(scope, b"content-type")))
    )


def _quote_in(messages: list[Message]) -> Quote | None:
    """Read a body that has arrived whole and is a valid quote."""
    if messages[-1]["type"] != "http.request":
        return None
    try:
        return Quote.model_validate(parsed_body(b"".join([each["body"] for each in messages])))
    except Exception:  # The route says what is wrong with it.
        return None


async def _replayed(messages: list[Message], receive: Receive) -> Message:
    """Give the route the messages that were read before it, and then the further ones."""
    return messages.pop(0) if messages else await receive()


async def _respond(send: Send, status: int, media_type: str, body: bytes) -> None:
    headers = [(b"content-type", media_type.encode()), (b"content-length", b"%d" % len(body))]
    await send({"type": "http.response.start", "status": status, "headers": headers})
    await send({"type": "http.response.body", "body": body})
