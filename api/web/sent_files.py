"""Forms that send files. Only the holder of a token, or of the printed link, may send one."""

import secrets
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import Response
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import FormData, UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser

from api.http.access import holder
from api.http.requests import bounded
from api.web.page import Page
from events import limits
from events.refusals import BadInput


@asynccontextmanager
async def received_form(page: Page, most_files: int) -> AsyncIterator[FormData]:
    """Read the form, check the sender's right, and add the form's texts to the page's fields."""
    request = page.request
    try:
        chunks = bounded(request, limits.UPLOAD_BYTES)
        parser = MultiPartParser(request.headers, chunks, max_files=most_files, max_fields=20)
        form = await parser.parse()
    except (MultiPartException, KeyError, ValueError):
        raise BadInput("unreadable_form") from None
    try:
        texts = {name: v.strip() for name, v in form.items() if isinstance(v, str) and v.strip()}
        token = texts.pop("token", None)
        page.typed |= texts
        if not _has_key(page):
            await run_in_threadpool(holder, page.ledger, token, "accounts:read")
        request.state.budget.trust()
        yield form
    finally:
        await form.close()


def files_in(form: FormData, field: str) -> list[UploadFile]:
    return [each for each in form.getlist(field) if isinstance(each, UploadFile) and each.filename]


def private_page(page: Page, name: str) -> Response:
    """Render a page that may show what was sent, and so must stay out of every cache."""
    page.show(needs_token=not _has_key(page))
    response = page.render(name)
    response.headers["Cache-Control"] = "no-store"
    return response


def _has_key(page: Page) -> bool:
    """Whether the address holds the key that `serve` printed.

    Nothing else shows that a request is local: a bare proxy adds no header that gives it away.
    """
    own = page.request.app.state.settings.page_key
    return bool(own and page.key) and secrets.compare_digest(own.encode(), page.key.encode())
