"""The page that re-bills an uploaded usage file."""

from collections.abc import AsyncIterator
from dataclasses import replace

from fastapi import APIRouter, Response
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import UploadFile

from api.http.uploads import Upload
from api.messages.words import Words, speaking
from api.web.page import Page, RequestedPage
from api.web.rejects import grouped_rejects
from api.web.sent_files import files_in, private_page, received_form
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


@router.get("/rebill")
def rebill_form(page: RequestedPage) -> Response:
    with page.catching_refusals(*_OPTIONS):
        page.view()
    return private_page(page, "rebill")


@router.post("/rebill")
async def rebill_page(page: RequestedPage) -> Response:
    with page.catching_refusals(*_OPTIONS):
        async with received_form(page, most_files=1) as form:
            if not (files := files_in(form, "usage")):
                raise BadInput("no_usage_file_chosen")
            await run_in_threadpool(page.view)
            options = page.question(RebillOptions, *_OPTIONS)
            await _show_result(page, files[0], escaped(files[0].filename or ""), options)
    return private_page(page, "rebill")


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
