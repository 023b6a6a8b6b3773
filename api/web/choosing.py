"""The supplier and the tariff that a page is about, and the choices to offer for them."""

from collections.abc import Sequence
from contextlib import suppress

from pydantic import ValidationError

from api.web.page import Page
from events.refusals import BadInput, NoAnswer
from ledger.state import names
from ledger.state.as_of import AsOf
from ledger.state.view import LedgerView
from projections.answers.catalogue import Input, TariffEntry, catalogue
from projections.prices.law import split_tariff

FIELDS = ("party", "tariff")


def choices(page: Page) -> LedgerView:
    """The ledger whose tariffs the form offers: at the page's position, with all acts counted.

    If the page's times are wrong it is the head, so that the form is there to mend them in.
    """
    with suppress(BadInput, ValidationError):
        page.view()
    return page.ledger.view(AsOf(position=page.position))


def chosen_tariffs(page: Page) -> list[TariffEntry]:
    """The chosen tariff, and then those joined to it. Empty until the supplier's is named."""
    view = choices(page)
    suppliers = view.suppliers
    tariff = page.typed.get("tariff", "")
    party = page.typed.get("party") or split_tariff(tariff)[0] or next(iter(suppliers), "")
    law = view.law([party])
    offered = {entry.tariff: entry for entry in catalogue(law, law.tariffs()).tariffs}
    page.show(suppliers=suppliers, party=party, offered=offered.values(), entry=offered.get(tariff))
    if not tariff or split_tariff(tariff)[0] != party:
        return []
    joined = page.typed.get("also", "").replace("+", " ").replace(",", " ").split()
    entries = entries_at(view, [tariff, *joined])
    used = {attribute.name for attribute in inputs_of(entries)}
    page.drop_leftovers(f"set.{name}" for name in page.attributes.keys() - used)
    return entries


def entries_at(view: LedgerView, tariffs: Sequence[str]) -> list[TariffEntry]:
    entries = catalogue(names.law_for(view, tariffs), tariffs).tariffs
    for tariff in sorted({*tariffs} - {entry.tariff for entry in entries}):
        raise NoAnswer(f"No decision or price list covers {tariff}.")
    return list(entries)


def inputs_of(entries: Sequence[TariffEntry]) -> list[Input]:
    """Each attribute once, as needed for a price if any of the tariffs needs it so."""
    inputs: dict[str, Input] = {}
    attributes = (attribute for entry in entries for attribute in entry.attributes)
    for attribute in sorted(attributes, key=lambda each: each.needed_for != "price"):
        inputs.setdefault(attribute.name, attribute)
    return list(inputs.values())
