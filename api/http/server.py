"""Assembling the service, and running it."""

import socket
from collections.abc import Callable
from importlib.metadata import version
from typing import Any

import uvicorn
from fastapi import FastAPI

from api.http import problems, routes
from ledger.application import Ledger
from projections.refusals import Unavailable


class _Service(FastAPI):
    def openapi(self) -> dict[str, Any]:
        document = super().openapi()
        document["components"]["schemas"] |= problems.schemas()
        return document


def service(ledger: Ledger) -> FastAPI:
    app = _Service(
        title="tariff-ledger",
        version=version("tariff-ledger"),
        summary="Regulated utility prices, answered from the acts on record.",
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.ledger = ledger
    app.include_router(routes.router)
    problems.answer_with_problems(app)
    return app


def run(ledger: Ledger, host: str, port: int, announce: Callable[[str], None]) -> None:
    ipv6 = ":" in host
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ipv6 else socket.AF_INET
        )
    except (OSError, TypeError) as error:
        raise Unavailable(f"Cannot listen on {host}, port {port}: {error}.") from None
    with listener:
        # asyncio sets this only on sockets that it made itself; accepted ones inherit it.
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        address = f"http://{f'[{host}]' if ipv6 else host}:{listener.getsockname()[1]}"
        announce(f"Serving {ledger.path} at {address} (the API is described at {address}/docs).")
        config = uvicorn.Config(service(ledger), log_level="warning")
        uvicorn.Server(config).run([listener])
