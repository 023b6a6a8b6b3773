"""The page that re-bills an uploaded usage file."""

import csv
from collections.abc import AsyncIterator
from contextlib import suppress
from ipaddress import ip_address
from itertools import islice

from fastapi import APIRouter, HTTPException, Request, Response
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser

from api.http.access import holder
from api.http.problems import problem
from api.http.uploads import Run, bounded
from api.web.page import Page, Viewed
from ledger.questions import RebillOptions
from projections.refusals import BadInput

router = APIRouter()

_OPTIONS = ("before", "vat_date", "decimal", "dates", "sheet", "encoding", "format")
_REJECTS_SHOWN = 50


def _is_local(request: Request) -> bool:
    """A proxy, or another site's name pointed at this machine, makes a request a remote one."""
    forwarded = any("forwarded" in name or name in ("via", "x-real-ip") for name in request.headers)
    host = request.url.hostname or ""
    is_loopback = host == "localhost"
    with suppress(ValueError):
        is_loopback = ip_address(host).is_loopback
    is_foreign = request.headers.get("sec-fetch-site") == "cross-site" and request.method == "POST"
    return request.app.state.settings.is_local and is_loopback and not (forwarded or is_foreign)


@router.get("/rebill")
def rebill_form(page: Viewed) -> Response:
    with page.answering(*_OPTIONS):
        page.snapshot()
    page.show(needs_token=not _is_local(page.request))
    return page.render("rebill")


@router.post("/rebill")
async def rebill_page(page: Viewed) -> Response:
    page.show(needs_token=not _is_local(page.request))
    try:
        with page.answering(*_OPTIONS):
            await _rebill(page)
    except HTTPException as refused:
        page.problem = problem(refused.status_code, refused.detail)
    response = page.render("rebill")
    response.headers["Cache-Control"] = "no-store"
    return response


async def _rebill(page: Page) -> None:
    request = page.request
    try:
        form = await MultiPartParser(
            request.headers, bounded(request), max_files=1, max_fields=20
        ).parse()
    except (MultiPartException, KeyError, ValueError):
        raise BadInput("The form could not be read. Send it again.") from None
    try:
        texts = {name: v.strip() for name, v in form.items() if isinstance(v, str) and v.strip()}
        token = texts.pop("token", None)
        page.typed |= texts
        if not _is_local(request):
            await run_in_threadpool(holder, request, token, "accounts:read")
        if not isinstance(file := form.get("usage"), UploadFile) or not file.filename:
            raise BadInput("Choose a usage file.")
        await (run := Run(request)).receive(_chunks(file))
    finally:
        await form.close()
    await run_in_threadpool(page.snapshot)
    summary = await run_in_threadpool(run.bill, page.ledger, page.ask(RebillOptions, *_OPTIONS))
    page.show(answer=summary, run=run, name=file.filename, rejected=_first_rejects(run))


async def _chunks(file: UploadFile) -> AsyncIterator[bytes]:
    while chunk := await file.read(2**20):
        yield chunk


def _first_rejects(run: Run) -> list[list[str]]:
    with (run.folder / "rejects.csv").open(encoding="utf-8-sig", newline="") as file:
        separator = file.readline().removeprefix("line")[0]
        return list(islice(csv.reader(file, delimiter=separator), _REJECTS_SHOWN))
