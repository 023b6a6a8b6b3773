"""The page that re-bills an uploaded usage file."""

import csv
import secrets
from collections.abc import AsyncIterator
from itertools import islice

from fastapi import APIRouter, HTTPException, Response
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser

from api.http.access import holder
from api.http.problems import problem_of_rejection
from api.http.requests import bounded
from api.http.uploads import Upload
from api.web.page import Page, Viewed
from events import limits
from events.quoting import escaped
from events.refusals import BadInput
from ledger.bulk.options import RebillOptions

router = APIRouter()

_OPTIONS = ("before", "vat_date", "decimal", "dates", "sheet", "encoding", "format")
_REJECTS_SHOWN = 50


def _has_key(page: Page) -> bool:
    """Whether the address holds the key that `serve` printed.

    Nothing else shows that a request is local: a bare proxy adds no header that gives it away.
    """
    own = page.request.app.state.settings.page_key
    return bool(own and page.key) and secrets.compare_digest(own.encode(), page.key.encode())


@router.get("/rebill")
def rebill_form(page: Viewed) -> Response:
    with page.answering(*_OPTIONS):
        page.view()
    return _rendered(page)


@router.post("/rebill")
async def rebill_page(page: Viewed) -> Response:
    try:
        with page.answering(*_OPTIONS):
            await _rebill(page)
    except HTTPException as refused:
        page.problem = problem_of_rejection(refused)
    return _rendered(page)


def _rendered(page: Page) -> Response:
    page.show(needs_token=not _has_key(page))
    response = page.render("rebill")
    response.headers["Cache-Control"] = "no-store"
    return response


async def _rebill(page: Page) -> None:
    request = page.request
    try:
        chunks = bounded(request, limits.UPLOAD_BYTES)
        form = await MultiPartParser(request.headers, chunks, max_files=1, max_fields=20).parse()
    except (MultiPartException, KeyError, ValueError):
        raise BadInput("The form could not be read. Send it again.") from None
    try:
        texts = {name: v.strip() for name, v in form.items() if isinstance(v, str) and v.strip()}
        token = texts.pop("token", None)
        page.typed |= texts
        if not _has_key(page):
            await run_in_threadpool(holder, page.ledger, token, "accounts:read")
        request.state.budget.trust()
        if not isinstance(file := form.get("usage"), UploadFile) or not file.filename:
            raise BadInput("Choose a usage file.")
        await run_in_threadpool(page.view)
        options = page.ask(RebillOptions, *_OPTIONS)
        with Upload(request) as upload:
            await upload.receive(_chunks(file))
            summary = await run_in_threadpool(upload.bill, page.ledger, options)
            rejected = _first_rejects(upload)
        page.show(answer=summary, run=upload, name=escaped(file.filename), rejected=rejected)
    finally:
        await form.close()


async def _chunks(file: UploadFile) -> AsyncIterator[bytes]:
    while chunk := await file.read(2**20):
        yield chunk


def _first_rejects(upload: Upload) -> list[list[str]]:
    with (upload.folder / "rejects.csv").open(encoding="utf-8-sig", newline="") as file:
        separator = file.readline().removeprefix("line")[0]
        return list(islice(csv.reader(file, delimiter=separator), _REJECTS_SHOWN))
