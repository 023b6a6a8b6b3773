"""The page that makes a bill, and sets it beside the same bill at another time."""

from dataclasses import replace

from fastapi import APIRouter, Response

from api.web import tariff_choice
from api.web.page import Page, RequestedPage
from events.metering import SINGLE_QUANTITIES
from ledger.queries.bill_comparison import OtherTime, compare
from ledger.queries.bill_inputs import bill_inputs, tariff_entries
from ledger.queries.questions import Quote
from ledger.state.as_of import AsOf
from projections.answers.catalogue import TariffEntry

router = APIRouter()

_DAYS = ("from", "to", "vat_date")
_OTHER_TIME = tuple(OtherTime.model_fields)
_FIELDS = (*tariff_choice.FIELDS, *SINGLE_QUANTITIES, *_OTHER_TIME, *_DAYS, "also")


@router.get("/bill")
def bill_page(page: RequestedPage) -> Response:
    page.show(inputs=bill_inputs([]))
    with page.catching_refusals(*_FIELDS):
        entries = tariff_choice.chosen_tariffs(page)
        page.show(inputs=(inputs := bill_inputs(entries)))
        if entries:
            page.drop_stale_fields(
                name for name in SINGLE_QUANTITIES if name not in inputs.registers
            )
        page.view()
        if entries and {"from", "to"} & page.typed.keys():
            _show_bills(page, entries)
    return page.render("bill")


def _show_bills(page: Page, entries: list[TariffEntry]) -> None:
    tariffs = [entry.tariff for entry in entries]
    given = {**page.numbers(SINGLE_QUANTITIES), "set": page.settings(page.view(), tariffs)}
    quote = page.question(Quote, *_DAYS, tariffs=tariffs, **given)
    page.show(answer=(bill := page.ledger.bill(quote)))
    other_time = OtherTime.model_validate({name: page.typed.get(name) for name in _OTHER_TIME})
    if as_of := other_time.beside(bill):
        page.show(comparison=compare(bill, quote, page.ledger.view(as_of)))
        # The form must keep an attribute that only the other bill reads.
        then = tariff_entries(page.ledger.view(AsOf(position=as_of.position)), tariffs)
        attributes = bill_inputs(entries + then).attributes
        page.show(inputs=replace(bill_inputs(entries), attributes=attributes))
