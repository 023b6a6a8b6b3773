"""The page that makes a bill, and sets it beside the same bill at another time."""

from dataclasses import replace

from fastapi import APIRouter, Response

from api.web import bill_form, evidence
from api.web.page import Page, RequestedPage
from ledger.queries.bill_comparison import OtherTime, compare
from ledger.queries.bill_inputs import bill_inputs, tariff_entries
from ledger.queries.questions import Quote
from ledger.state.as_of import AsOf

router = APIRouter()

_OTHER_TIME = tuple(OtherTime.model_fields)


@router.get("/bill")
def bill_page(page: RequestedPage) -> Response:
    wants_evidence, file = evidence.is_asked(page), None
    with page.catching_refusals(*bill_form.FIELDS, *_OTHER_TIME, "cap_cost"):
        if (chosen := bill_form.show_form(page)) and bill_form.is_filled(page):
            quote = bill_form.quote_of(page, chosen, "cap_cost")
            _show_bills(page, chosen, quote)
            file = evidence.download(page, quote) if wants_evidence else None
    return file if file and not page.refusal else page.render("bill")


def _show_bills(page: Page, chosen: bill_form.Chosen, quote: Quote) -> None:
    page.show(answer=(bill := page.ledger.bill(quote)))
    other_time = OtherTime.model_validate({name: page.typed.get(name) for name in _OTHER_TIME})
    if as_of := other_time.beside(bill):
        page.show(comparison=compare(bill, quote, page.ledger.view(as_of)))
        # The form must keep an attribute that only the other bill reads.
        then = tariff_entries(page.ledger.view(AsOf(position=as_of.position)), quote.tariffs)
        attributes = bill_inputs(chosen.entries + then).attributes
        page.show(inputs=replace(bill_inputs(chosen.entries), attributes=attributes))
