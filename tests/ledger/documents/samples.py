"""A made-up seller and buyers, and the content of a recorded document."""

from ledger.documents.content import content_of
from ledger.documents.parties import Buyer, Seller
from ledger.state.accounts import AccountRepository
from ledger.state.as_of import AsOf
from projections.accounts.account import Account

SELLER = Seller.model_validate(
    {
        "name": "Vzorová energia, s. r. o.",
        "street": "Vymyslená 1",
        "town": "Ľubľana nad Váhom",
        "postcode": "000 01",
        "ico": "00000001",
        "dic": "2020000001",
        "vat_id": "SK2020000004",
        "register": "Vymyslený register, oddiel Sro, vložka 1/X",
        "iban": "SK3112000000198742637541",
    }
)
HOUSEHOLD = Buyer(name="Vzorový Odberateľ", street="Dĺžkova 2", town="Vŕbové", postcode="000 02")
BUSINESS = HOUSEHOLD.model_copy(
    update={"name": "Vzorová pekáreň, a. s.", "ico": "00000002", "dic": "2020000002"}
)


def content(ledger, number, seller=SELLER, buyer=BUSINESS):
    view = ledger.view(AsOf())
    accounts = AccountRepository(ledger.log, view.position)
    document = accounts.existing_document(number)
    events = accounts.events_of([document.supply_point])
    account = Account.of(document.supply_point, events[: events.index(document) + 1])
    return content_of(document, account.bill_of(document), view, seller, buyer)
