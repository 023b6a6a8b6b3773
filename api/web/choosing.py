"""The supplier and the tariff that a page is about, and the choices to offer for them."""

from api.web.page import Page
from ledger import names
from ledger.questions import AsOf
from projections.answers.catalogue import TariffEntry, catalogue
from projections.prices.book import split_tariff
from projections.refusals import NoAnswer

FIELDS = ("party", "tariff")


def chosen_tariff(page: Page) -> TariffEntry | None:
    """None until a tariff of the chosen supplier is named. The choices are those of the head."""
    head = page.ledger.snapshot(AsOf())
    suppliers = head.suppliers
    tariff = page.typed.get("tariff", "")
    party = page.typed.get("party") or split_tariff(tariff)[0] or next(iter(suppliers), "")
    law = head.law([party])
    offered = {entry.tariff: entry for entry in catalogue(law, law.tariffs()).tariffs}
    page.show(suppliers=suppliers, party=party, offered=offered.values(), entry=offered.get(tariff))
    if not tariff or split_tariff(tariff)[0] != party:
        return None
    names.law_for(head, [tariff])
    if (entry := offered.get(tariff)) is None:
        raise NoAnswer(f"No decision or price list covers {tariff}.")
    if "party" in page.typed:
        # The form may still hold the attributes of the tariff that was chosen before.
        used = {a.name for each in (entry, *joined_tariffs(page)) for a in each.attributes}
        for name in page.attributes.keys() - used:
            del page.typed[f"set.{name}"]
    return entry


def joined_tariffs(page: Page) -> list[TariffEntry]:
    tariffs = page.typed.get("also", "").replace("+", " ").replace(",", " ").split()
    law = names.law_for(page.ledger.snapshot(AsOf()), tariffs)
    return list(catalogue(law, tariffs).tariffs)
