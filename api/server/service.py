"""Assembling the service: the routes, the pages, and what every request passes through."""

import gc
import logging
import signal
import sys
import warnings
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version
from types import FrameType
from typing import Any

from fastapi import FastAPI
from pydantic.warnings import UnsupportedFieldAttributeWarning
from starlette.types import ASGIApp

from api.http import (
    accounts,
    audits,
    batches,
    documents,
    guarded,
    observing,
    problems,
    proofs,
    routes,
)
from api.http.budget import Budgeted, Shutdown
from api.http.caching import Validators
from api.http.cors import CrossOrigin
from api.http.description import complete
from api.http.head import Head
from api.http.language import Multilingual
from api.http.methods import CompleteAllow, HeadAsGet
from api.http.shortcuts import Shortcuts
from api.messages.words import Words
from api.server.settings import Settings
from api.web import site
from events.refusals import Refusal
from ledger.application import Ledger
from ledger.proofs.signing import Signer
from ledger.proofs.tree import Tree


class _Service(FastAPI):
    def openapi(self) -> dict[str, Any]:
        if self.openapi_schema is None:
            self.openapi_schema = complete(super().openapi())
        return self.openapi_schema


def from_environment() -> ASGIApp:
    logging.captureWarnings(capture=True)
    # FastAPI silences this while it makes its adapters, but our models are built at first use.
    warnings.simplefilter("ignore", UnsupportedFieldAttributeWarning)
    settings = Settings.published()
    try:
        ledger = Ledger.open(settings.location)
    except Refusal as refusal:
        sys.exit(Words().say(refusal.explanation))  # A worker has no command line to word it.
    head, shutdown = Head(ledger.log), Shutdown()

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        for number in (signal.SIGINT, signal.SIGTERM):
            _wind_down_on(number, head, shutdown)
        gc.freeze()  # What was loaded stays, so collections need not pause to go through it.
        with ledger:
            yield
        observing.log("stopped")

    app = _Service(
        title="tariff-ledger",
        version=version("tariff-ledger"),
        summary="Regulated utility prices, answered from the acts on record.",
        docs_url=None,
        redoc_url=None,
        lifespan=lifespan,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.ledger, app.state.head, app.state.settings = ledger, head, settings
    app.state.tree, app.state.signer = Tree(ledger.log), settings.key and Signer(settings.key)
    for module in (routes, batches, proofs, guarded, accounts, audits, documents, observing):
        app.include_router(module.router)
    site.add_to(app)
    problems.answer_with_problems(app)
    routed = Budgeted(CompleteAllow(app, app.routes), shutdown)
    service: ASGIApp = HeadAsGet(Multilingual(Validators(Shortcuts(routed, head))))
    if origins := settings.exposure.cors_origin:
        service = CrossOrigin(service, origins)
    return observing.Observer(service)


def _wind_down_on(number: signal.Signals, head: Head, shutdown: Shutdown) -> None:
    """A stop waits for the requests in progress, so the waiting and the long ones must end."""
    servers_own = signal.getsignal(number)

    def handle(received: int, frame: FrameType | None) -> None:
        head.is_stopping = True
        shutdown.begin()
        if callable(servers_own):
            servers_own(received, frame)

    signal.signal(number, handle)
