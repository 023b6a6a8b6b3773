"""The supplier and the tariff that a page is about, and the choices to offer for them."""

from collections.abc import Iterable
from contextlib import suppress

from pydantic import ValidationError

from api.web.controls import ATTRIBUTE_PREFIX
from api.web.page import Page
from events.refusals import BadInput
from ledger.queries.bill_inputs import tariff_entries
from ledger.queries.overview import tariffs_of
from ledger.state.as_of import AsOf
from ledger.state.view import LedgerView
from projections.answers.catalogue import Input, TariffEntry
from projections.prices.law import split_tariff

FIELDS = ("party", "tariff")


def view_of_choices(page: Page) -> LedgerView:
    """Return the ledger whose tariffs the form offers: at the page's position, with all acts.

    If the page's times are wrong it is the head, so that the form is there to mend them in.
    """
    with suppress(BadInput, ValidationError):
        page.view()
    return page.ledger.view(AsOf(position=page.position))


def chosen_tariff(page: Page) -> TariffEntry | None:
    """Show the choices, and return the tariff once one of the chosen supplier's is named."""
    view = view_of_choices(page)
    suppliers = view.suppliers
    tariff = page.typed.get("tariff", "")
    party = page.typed.get("party") or split_tariff(tariff)[0] or next(iter(suppliers), "")
    page.show(suppliers=suppliers, party=party, offered=tariffs_of(view, party))
    if not tariff or split_tariff(tariff)[0] != party:
        return None
    [entry] = tariff_entries(view, [tariff])
    page.show(entry=entry)
    return entry


def drop_stale_attributes(page: Page, asked: Iterable[Input]) -> None:
    """Forget the attributes that the form had only for the tariffs that were chosen before."""
    unused = page.attributes.keys() - {attribute.name for attribute in asked}
    page.drop_stale_fields(f"{ATTRIBUTE_PREFIX}{name}" for name in unused)
