"""The page that makes a bill, and sets it beside the same bill at another time."""

from fastapi import APIRouter, Response

from api.web import choosing
from api.web.page import Viewed
from events.metering import REGISTERS
from ledger.questions import Quote
from projections.answers.catalogue import Input
from projections.bills.sums import difference

router = APIRouter()

_OTHER = {"other_position": "position", "other_issued_by": "issued_by"}
_FIELDS = (*choosing.FIELDS, *REGISTERS, *_OTHER, "from", "to", "vat_date", "also")


@router.get("/bill")
def bill_page(page: Viewed) -> Response:
    with page.answering(*_FIELDS):
        entry = choosing.chosen_tariff(page)
        entries = [entry, *choosing.joined_tariffs(page)] if entry else []
        needed = {quantity for each in entries for quantity in each.quantities}
        quantities = [
            q for q in REGISTERS if q in needed and not (q == "kwh" and "kwh_vt" in needed)
        ]
        inputs: dict[str, Input] = {}
        for attribute in sorted(
            (a for each in entries for a in each.attributes), key=lambda a: a.needed_for != "price"
        ):
            inputs.setdefault(attribute.name, attribute)
        page.show(
            quantities=quantities,
            inputs=list(inputs.values()),
            needs_intervals="intervals" in needed,
        )
        if "party" in page.typed and entry:
            page.typed = {
                n: v for n, v in page.typed.items() if n not in REGISTERS or n in quantities
            }
        page.snapshot()
        if entry and {"from", "to"} & page.typed.keys():
            tariffs = [each.tariff for each in entries]
            quote = page.ask(
                Quote, "from", "to", "vat_date", *REGISTERS, tariffs=tariffs, set=page.attributes
            )
            page.show(answer=(bill := page.ledger.bill(quote)))
            if times := {
                field: page.typed[name] for name, field in _OTHER.items() if name in page.typed
            }:
                other = page.ledger.bill(Quote.model_validate(quote.model_dump() | times))
                page.show(other=other, delta=difference(bill, other))
    return page.render("bill")
