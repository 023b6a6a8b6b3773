"""The page that checks one invoice, as the user types it in."""

from decimal import Decimal

from fastapi import APIRouter, Response

from api.web import bill_form, evidence
from api.web.controls import LINE_PREFIX
from api.web.page import Page, RequestedPage
from events.fields import Frozen, Money
from events.numbers import in_euros
from events.refusals import BadInput
from ledger.queries.charged_components import charged_components
from ledger.queries.questions import Quote
from projections.audit.billed import Billed
from projections.audit.components import Component, compare_components

router = APIRouter()


class _Totals(Frozen):
    billed_net: Money | None = None
    billed_vat: Money | None = None
    billed_gross: Money | None = None


@router.get("/invoice")
def invoice_page(page: RequestedPage) -> Response:
    wants_evidence, file = evidence.is_asked(page), None
    page.show(lines={})
    with page.catching_refusals(*bill_form.FIELDS, *_Totals.model_fields, LINE_PREFIX):
        if chosen := bill_form.show_form(page):
            lines = _show_lines(page, chosen)
            if bill_form.is_filled(page):
                _show_judgement(page, quote := bill_form.quote_of(page, chosen), lines)
                file = evidence.download(page, quote) if wants_evidence else None
    return file if file and not page.refusal else page.render("invoice")


def _show_lines(page: Page, chosen: bill_form.Chosen) -> dict[str, Component]:
    """Offer a field for each component, and return them by the fields' names."""
    found = charged_components(page.view(), [entry.tariff for entry in chosen.entries])
    lines = {f"{LINE_PREFIX}{name}.{tariff}": Component(tariff, name) for tariff, name in found}
    page.show(lines=lines)
    page.drop_stale_fields(n for n in page.typed if n.startswith(LINE_PREFIX) and n not in lines)
    if unknown := [n for n in page.typed if n.startswith(LINE_PREFIX) and n not in lines]:
        raise BadInput("unknown_parameters", names=unknown[:1], count=1)
    return lines


def _show_judgement(page: Page, quote: Quote, lines: dict[str, Component]) -> None:
    from ledger.audit.running import judge_invoice  # It brings Polars.

    totals = _Totals.model_validate(page.numbers(_Totals.model_fields))
    billed = Billed.of(totals.billed_net, totals.billed_vat, totals.billed_gross)
    typed = {lines[name]: Decimal(amount) for name, amount in page.numbers(lines).items()}
    judgement = judge_invoice(page.ledger, quote, billed)
    checks = compare_components(typed.items(), judgement.right)
    amounts = billed._asdict().items()
    page.show(
        answer=judgement.right,
        diagnosis=judgement.diagnosis,
        billed={name: None if own is None else Decimal(in_euros(own)) for name, own in amounts},
        checks=[(each, Component(each.tariff, each.component) in typed) for each in checks],
    )
