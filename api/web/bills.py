"""The page that makes a bill, and sets it beside the same bill at another time."""

from fastapi import APIRouter, Response

from api.web import choosing
from api.web.page import Viewed
from events.metering import REGISTERS
from ledger.queries.questions import Quote
from ledger.state.as_of import AsOf
from projections.bills.sums import difference

router = APIRouter()

_OTHER = {"other_position": "position", "other_issued_by": "issued_by"}
_FIELDS = (*choosing.FIELDS, *REGISTERS, *_OTHER, "from", "to", "vat_date", "also")


@router.get("/bill")
def bill_page(page: Viewed) -> Response:
    with page.answering(*_FIELDS):
        entries = choosing.chosen_tariffs(page)
        needed = {quantity for each in entries for quantity in each.quantities}
        quantities = [
            q for q in REGISTERS if q in needed and not (q == "kwh" and "kwh_vt" in needed)
        ]
        inputs = choosing.inputs_of(entries)
        page.show(quantities=quantities, inputs=inputs, needs_intervals="intervals" in needed)
        if entries:
            page.drop_leftovers(name for name in REGISTERS if name not in quantities)
        view = page.view()
        if entries and {"from", "to"} & page.typed.keys():
            tariffs = [each.tariff for each in entries]
            given = {**page.numbers(REGISTERS), "set": page.settings(view, tariffs)}
            quote = page.ask(Quote, "from", "to", "vat_date", tariffs=tariffs, **given)
            page.show(answer=(bill := page.ledger.bill(quote)))
            if times := {
                field: page.typed[name] for name, field in _OTHER.items() if name in page.typed
            }:
                other = page.ledger.bill(Quote.model_validate(quote.model_dump() | times))
                page.show(other=other, delta=difference(bill, other))
                # The form must keep an attribute that only the other bill reads.
                then = page.ledger.view(AsOf(position=other.position))
                page.show(inputs=choosing.inputs_of(entries + choosing.entries_at(then, tariffs)))
    return page.render("bill")
