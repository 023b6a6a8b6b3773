"""What an operator sees: one line of JSON and some metrics for each request, and health routes."""

import logging
import os
import sys
import time
from datetime import UTC, datetime
from functools import cache

import orjson
from fastapi import APIRouter, Request, Response
from prometheus_client import (
    CONTENT_TYPE_LATEST,
    REGISTRY,
    CollectorRegistry,
    Histogram,
    generate_latest,
)
from prometheus_client.multiprocess import MultiProcessCollector
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from api.http.problems import RESPONSES
from events.fields import Frozen

router = APIRouter()

_SECONDS = Histogram(
    "tariff_ledger_request_seconds", "Time to answer.", ["method", "route", "status"]
)
_METHODS = {"GET", "HEAD", "POST"}


def log(event: str, **fields: object) -> None:
    line = {"time": datetime.now(UTC), "event": event, **fields}
    sys.stderr.write(orjson.dumps(line, option=orjson.OPT_APPEND_NEWLINE).decode())


class JsonLines(logging.Handler):
    """For the libraries' own messages."""

    def emit(self, record: logging.LogRecord) -> None:
        log(record.levelname.lower(), message=self.format(record).encode(errors="replace").decode())


class Observer:
    """It notes a request's route, never its path, query or headers, which can name customers."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        self._seconds = cache(_SECONDS.labels)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        start, status = time.perf_counter(), 500

        async def watched(message: Message) -> None:
            nonlocal status
            status = message.get("status", status)
            await send(message)

        try:
            await self._app(scope, receive, watched)
        finally:
            seconds = time.perf_counter() - start
            route = scope.get("route_path") or getattr(scope.get("route"), "path", "other")
            method = scope["method"] if scope["method"] in _METHODS else "other"
            self._seconds(method, route, status).observe(seconds)
            log("request", method=method, route=route, status=status, ms=round(seconds * 1000, 1))


class Health(Frozen):
    status: str


class Readiness(Health):
    position: int


@router.get("/healthz")
async def health() -> Health:
    """The process is alive."""
    return Health(status="alive")


@router.get("/readyz", responses={503: RESPONSES[503]})
async def readiness(request: Request) -> Readiness:
    """The store answers."""
    return Readiness(status="ready", position=await request.app.state.head.now())


@router.get("/metrics", response_class=Response, responses={200: {"content": {"text/plain": {}}}})
def metrics() -> Response:
    """For Prometheus, summed over all workers."""
    registry = REGISTRY
    if "PROMETHEUS_MULTIPROC_DIR" in os.environ:
        MultiProcessCollector(registry := CollectorRegistry())  # type: ignore[no-untyped-call]
    return Response(generate_latest(registry), media_type=CONTENT_TYPE_LATEST)
