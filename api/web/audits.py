"""The pages that check a file of invoices: upload it, match its columns, and read the findings.

The modules that audit bring Polars, which most workers never need, so they are imported late.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from mimetypes import guess_type
from typing import Literal, get_args

from fastapi import APIRouter, HTTPException, Response
from pydantic import Field
from starlette.concurrency import run_in_threadpool

from api.messages.file_names import renamed_in_refusal
from api.messages.words import current
from api.web import invoice_template
from api.web.controls import COLUMN_PREFIX
from api.web.kept_invoices import KeptInvoices, keep
from api.web.page import Page, RequestedPage
from api.web.sent_files import files_in, private_page, received_form
from api.web.tariff_choice import view_of_choices
from events.fields import Frozen
from events.refusals import BadInput, NoAnswer, Refusal
from ledger.audit.options import AuditOptions, ReportFormat
from projections.audit.mistakes import Cause

router = APIRouter(prefix="/audit")

_MOST_FILES = 500
_OF_READING = ("party", "whole", "decimal", "dates", "sheet", "encoding")
_OF_BILLING = ("no_vat", "vat_date")


class Selection(Frozen):
    """The part of the result that is being read."""

    show: Literal["findings", "not_checked", "discontinuities"] | None = None
    cause: Cause | None = None
    part: int = Field(1, ge=1)


_FIELDS = (*_OF_READING, *_OF_BILLING, COLUMN_PREFIX, *Selection.model_fields)


@router.get("")
def upload_form(page: RequestedPage) -> Response:
    with page.catching_refusals("party", "removed"):
        page.show(suppliers=page.view().suppliers)
    return private_page(page, "audit")


@router.post("")
async def upload(page: RequestedPage) -> Response:
    with page.catching_refusals("party"):
        page.show(suppliers=await run_in_threadpool(lambda: page.view().suppliers))
        async with received_form(page, _MOST_FILES) as form:
            if not (invoices := files_in(form, "invoices")):
                raise BadInput("no_invoices_chosen")
            return await run_in_threadpool(keep, page, invoices, files_in(form, "names"))
    return private_page(page, "audit")


@router.get("/template.xlsx")
def template() -> Response:
    return _attachment(invoice_template.workbook(current()), "template.xlsx")


@router.get("/{run}/columns")
def columns_page(page: RequestedPage, run: str) -> Response:
    with page.catching_refusals(*_FIELDS), _opened(page, run) as kept:
        _options(page, kept)
    return _columns_or_upload(page)


@router.get("/{run}/findings")
def findings_page(page: RequestedPage, run: str) -> Response:
    with page.catching_refusals(*_FIELDS), _opened(page, run) as kept:
        _show_result(page, kept)
    return _columns_or_upload(page) if page.refusal else private_page(page, "audit_findings")


@router.get("/{run}/report.{form}")
def report_file(page: RequestedPage, run: str, form: str) -> Response:
    """Answer with the report, or with the findings and the reason why it cannot be written."""
    known: dict[str, ReportFormat] = {each: each for each in get_args(ReportFormat)}
    if form not in known:
        raise HTTPException(404)
    with page.catching_refusals(*_FIELDS), _opened(page, run) as kept:
        options = _show_result(page, kept)
    if page.refusal:
        return _columns_or_upload(page)
    with page.catching_refusals(*_FIELDS), _opened(page, run) as kept:
        from api.web.audit_results import report

        return _attachment(report(page.ledger, kept, options, known[form]), f"audit.{form}")
    page.path = f"/audit/{run}/findings"
    return private_page(page, "audit_findings")


def _show_result(page: Page, kept: KeptInvoices) -> AuditOptions:
    from api.web.audit_results import browsable

    given = {name: page.typed[name] for name in Selection.model_fields if name in page.typed}
    page.show(selection=Selection.model_validate(given))
    page.show(result=browsable(page.ledger, kept, options := _options(page, kept)))
    return options


@router.post("/{run}/removal")
def removal(page: RequestedPage, run: str) -> Response:
    with page.catching_refusals(), _opened(page, run) as kept:
        kept.remove()
        return page.redirect("/audit", removed="yes")
    return _columns_or_upload(page)


@contextmanager
def _opened(page: Page, run: str) -> Iterator[KeptInvoices]:
    """Yield the visitor's upload. A refusal inside names its files as the visitor does."""
    page.show(kept=(kept := KeptInvoices.of(page, run)))
    try:
        yield kept
    except (Refusal, FileNotFoundError) as failure:
        if not isinstance(failure, Refusal) or not kept.folder.exists():
            raise NoAnswer("invoices_not_kept") from None  # Newer uploads have displaced it.
        raise renamed_in_refusal(failure, kept.names) from None


def _options(page: Page, kept: KeptInvoices) -> AuditOptions:
    from api.web.column_choice import chosen_options

    return chosen_options(page, kept, _OF_READING, _OF_BILLING)


def _columns_or_upload(page: Page) -> Response:
    if page.has("kept"):
        return private_page(page, "audit_columns")
    page.show(suppliers=view_of_choices(page).suppliers)
    return private_page(page, "audit")


def _attachment(content: bytes, name: str) -> Response:
    headers = {
        "Content-Disposition": f'attachment; filename="{name}"',
        "Cache-Control": "no-store",
    }
    return Response(content, 200, headers, guess_type(name)[0] or "application/octet-stream")
