"""Adding the pages to the service, with their language and the pages for failures."""

from fastapi import FastAPI, Request, Response
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Receive, Scope, Send

from api.http.problems import problem_of_rejection, response_of
from api.messages.words import Words, speaking
from api.web import acts, assets, audits, bills, home, invoices, log, prices, rebills, reference
from api.web.addresses import own_path
from api.web.page import Page, language_of
from api.web.refusals import PageRefusal
from events.messages import Message

_FOR_PROGRAMS = ("/v1/", "/healthz/", "/readyz/", "/metrics/", "/openapi.json/")


def add_to(app: FastAPI) -> None:
    for module in (home, prices, acts, bills, invoices, audits, rebills, log, reference, assets):
        app.include_router(module.router, include_in_schema=False)
    app.add_middleware(_PageLanguage)
    for status in (404, 405):
        app.add_exception_handler(status, _no_such_route)


class _PageLanguage:
    """Words all that is done for a page in that page's language, a crash included."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if not _is_page(scope):
            await self._app(scope, receive, send)
            return
        request = Request(scope)
        with speaking(Words(language_of(request), "page")):
            try:
                await self._app(scope, receive, send)
            except Exception:
                crashed = PageRefusal(500, Message("server_failed"))
                await _failure_page(request, crashed)(scope, receive, send)
                raise  # The server logs it.


def _is_page(scope: Scope) -> bool:
    return scope["type"] == "http" and not f"{own_path(scope)}/".startswith(_FOR_PROGRAMS)


async def _no_such_route(request: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    problem = problem_of_rejection(error)
    if not _is_page(request.scope):
        return response_of(problem, error.headers)
    response = _failure_page(request, PageRefusal.of_problem(problem))
    response.headers.update(error.headers or {})
    return response


def _failure_page(request: Request, refusal: PageRefusal) -> Response:
    page = Page(request)
    page.refusal = refusal
    return page.render("failure")
