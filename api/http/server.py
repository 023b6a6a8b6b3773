"""Assembling the service, and running it."""

import socket
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Any

import uvicorn
from fastapi import FastAPI

from api.http import guarded, problems, proofs, routes
from ledger.application import Ledger
from ledger.intake.act_files import ActFile
from ledger.proofs.signing import Signer
from ledger.proofs.tree import Tree
from projections.refusals import Unavailable


class _Service(FastAPI):
    def openapi(self) -> dict[str, Any]:
        document = super().openapi()
        schemas = document["components"]["schemas"]
        for model in (problems.Problem, ActFile):
            own = model.model_json_schema(ref_template="#/components/schemas/{model}")
            for name, schema in (own.pop("$defs") | {model.__name__: own}).items():
                schemas.setdefault(name, schema)
        return document


def service(ledger: Ledger, signer: Signer | None) -> FastAPI:
    app = _Service(
        title="tariff-ledger",
        version=version("tariff-ledger"),
        summary="Regulated utility prices, answered from the acts on record.",
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.ledger, app.state.tree, app.state.signer = ledger, Tree(ledger.log), signer
    for module in (routes, proofs, guarded):
        app.include_router(module.router)
    problems.answer_with_problems(app)
    return app


def run(
    ledger: Ledger, host: str, port: int, key: Path | None, announce: Callable[[str], None]
) -> None:
    app, ipv6 = service(ledger, Signer(key) if key else None), ":" in host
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
        announce(
            f"Serving {ledger.location} at {address} (the API is described at {address}/docs)."
        )
        config = uvicorn.Config(app, log_level="warning")
        uvicorn.Server(config).run([listener])
