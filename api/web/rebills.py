"""The page that re-bills an uploaded usage file."""

import secrets
from collections.abc import AsyncIterator
from dataclasses import replace

from fastapi import APIRouter, Response
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import UploadFile
from starlette.exceptions import HTTPException
from starlette.formparsers import MultiPartException, MultiPartParser

from api.http.access import holder
from api.http.problems import problem_of_rejection
from api.http.requests import bounded
from api.http.uploads import Upload
from api.messages.words import Words, speaking
from api.web.page import Page, RequestedPage
from api.web.refusals import PageRefusal
from api.web.rejects import grouped_rejects
from events import limits
from events.messages import Message
from events.quoting import escaped
from events.refusals import BadInput, Refusal
from ledger.bulk.options import RebillOptions

router = APIRouter()

_OPTIONS = ("before", "vat_date", "decimal", "dates", "sheet", "encoding", "format")
_NAMING_ATTRIBUTES = {
    "attribute",
    "attribute_of_values",
    "attribute_of_numbers",
    "invalid_attribute",
    "attribute_not_numeric",
}


class _UsageFileWords(Words):
    """Names an attribute as a file's column and its values are written, not as a form shows it."""

    def say(self, message: Message) -> str:
        if message.code in _NAMING_ATTRIBUTES:
            return Words(self.language, "http").say(message)
        return super().say(message)


def _has_key(page: Page) -> bool:
    """Whether the address holds the key that `serve` printed.

    Nothing else shows that a request is local: a bare proxy adds no header that gives it away.
    """
    own = page.request.app.state.settings.page_key
    return bool(own and page.key) and secrets.compare_digest(own.encode(), page.key.encode())


@router.get("/rebill")
def rebill_form(page: RequestedPage) -> Response:
    with page.catching_refusals(*_OPTIONS):
        page.view()
    return _rendered(page)


@router.post("/rebill")
async def rebill_page(page: RequestedPage) -> Response:
    try:
        with page.catching_refusals(*_OPTIONS):
            await _rebill(page)
    except HTTPException as refused:
        page.refusal = PageRefusal.of_problem(problem_of_rejection(refused))
    return _rendered(page)


def _rendered(page: Page) -> Response:
    page.show(needs_token=not _has_key(page))
    response = page.render("rebill")
    response.headers["Cache-Control"] = "no-store"
    return response


async def _rebill(page: Page) -> None:
    """Read the form, check the sender's right, and bill the file."""
    request = page.request
    try:
        chunks = bounded(request, limits.UPLOAD_BYTES)
        form = await MultiPartParser(request.headers, chunks, max_files=1, max_fields=20).parse()
    except (MultiPartException, KeyError, ValueError):
        raise BadInput("unreadable_form") from None
    try:
        texts = {name: v.strip() for name, v in form.items() if isinstance(v, str) and v.strip()}
        token = texts.pop("token", None)
        page.typed |= texts
        if not _has_key(page):
            await run_in_threadpool(holder, page.ledger, token, "accounts:read")
        request.state.budget.trust()
        if not isinstance(file := form.get("usage"), UploadFile) or not file.filename:
            raise BadInput("no_usage_file_chosen")
        await run_in_threadpool(page.view)
        await _show_result(
            page, file, escaped(file.filename), page.question(RebillOptions, *_OPTIONS)
        )
    finally:
        await form.close()


async def _show_result(page: Page, file: UploadFile, name: str, options: RebillOptions) -> None:
    """Bill the file. Its faults name it as the user does."""
    with Upload(page.request) as upload:
        await upload.receive(_chunks(file))
        try:
            with speaking(_UsageFileWords(page.language, "page")):
                summary = await run_in_threadpool(upload.bill, page.ledger, options)
        except Refusal as refusal:
            faults = [replace(fault, file=name) for fault in refusal.faults]
            raise refusal.of(refusal.message, faults, refusal.unlisted) from None
        rejected = await run_in_threadpool(grouped_rejects, upload.folder / "rejects.csv")
    page.show(answer=summary, run=upload, name=name, rejected=rejected)


async def _chunks(file: UploadFile) -> AsyncIterator[bytes]:
    while chunk := await file.read(2**20):
        yield chunk
