"""The supplier and the tariff that a page is about, and the choices to offer for them."""

from contextlib import suppress

from pydantic import ValidationError

from api.web.page import Page
from events.refusals import BadInput
from ledger.queries.bill_inputs import bill_inputs, tariff_entries
from ledger.state.as_of import AsOf
from ledger.state.view import LedgerView
from projections.answers.catalogue import TariffEntry, catalogue
from projections.prices.law import split_tariff

FIELDS = ("party", "tariff")


def view_of_choices(page: Page) -> LedgerView:
    """Return the ledger whose tariffs the form offers: at the page's position, with all acts.

    If the page's times are wrong it is the head, so that the form is there to mend them in.
    """
    with suppress(BadInput, ValidationError):
        page.view()
    return page.ledger.view(AsOf(position=page.position))


def chosen_tariffs(page: Page) -> list[TariffEntry]:
    """Show the choices, and return the chosen tariff followed by those joined to it.

    The list is empty until a tariff of the chosen supplier is named.
    """
    view = view_of_choices(page)
    suppliers = view.suppliers
    tariff = page.typed.get("tariff", "")
    party = page.typed.get("party") or split_tariff(tariff)[0] or next(iter(suppliers), "")
    law = view.law([party])
    offered = {entry.tariff: entry for entry in catalogue(law, law.tariffs()).tariffs}
    page.show(suppliers=suppliers, party=party, offered=offered.values(), entry=offered.get(tariff))
    if not tariff or split_tariff(tariff)[0] != party:
        return []
    joined = page.typed.get("also", "").replace("+", " ").replace(",", " ").split()
    entries = tariff_entries(view, [tariff, *joined])
    used = {attribute.name for attribute in bill_inputs(entries).attributes}
    page.drop_stale_fields(f"set.{name}" for name in page.attributes.keys() - used)
    return entries
