"""The seller and the buyer, with the particulars that the Slovak tax office is said to want."""

from events.refusals import BadInput
from ledger.documents.parties import Buyer, Seller
from ledger.documents.ubl.elements import Element, add, add_group

_SLOVAKIA = "SK"
_DIC_SCHEME, _ICO_SCHEME = "0245", "0158"
_OF_BOTH = ("name", "street", "town", "postcode", "dic")


def lacking_in_seller(seller: Seller) -> list[str]:
    given = seller.model_dump(by_alias=True)
    return [name for name in (*_OF_BOTH, "ico", "register", "iban") if not given[name]]


def lacking_in_buyer(buyer: Buyer) -> list[str]:
    """Its DIČ is its address in Peppol. An IČO is not needed, since not every taxpayer has one."""
    return [name for name in _OF_BOTH if not getattr(buyer, name)]


def check_parties(seller: Seller, buyer: Buyer, number: str) -> None:
    """Refuse parties that would make the document invalid, or misdirect it."""
    if names := lacking_in_seller(seller):
        raise BadInput("ubl_seller_lacks", number=number, names=names)
    if names := lacking_in_buyer(buyer):
        raise BadInput("ubl_buyer_lacks", number=number, names=names)
    # Peppol has further rules for the sellers of some countries, and tells them by either field.
    for country in (seller.country, (seller.vat_id or _SLOVAKIA)[:2]):
        if country != _SLOVAKIA:
            raise BadInput("ubl_seller_abroad", country=country)
    # Another country's tax number, taken for a DIČ, could be a stranger's address.
    if buyer.country != _SLOVAKIA:
        raise BadInput("ubl_buyer_abroad", number=number, country=buyer.country)


def add_parties(root: Element, seller: Seller, buyer: Buyer, *, with_vat_ids: bool) -> None:
    party = add_group(root, "cac:AccountingSupplierParty/cac:Party")
    entity = _add_particulars(party, seller, with_vat_ids)
    add(entity, "cbc:CompanyLegalForm", seller.register_entry)
    if seller.phone or seller.email:
        contact = add_group(party, "cac:Contact")
        add(contact, "cbc:Telephone", seller.phone)
        add(contact, "cbc:ElectronicMail", seller.email)
    _add_particulars(add_group(root, "cac:AccountingCustomerParty/cac:Party"), buyer, with_vat_ids)


def _add_particulars(party: Element, given: Seller | Buyer, with_vat_id: bool) -> Element:
    """Add what both parties have, and return the legal entity."""
    add(party, "cbc:EndpointID", given.dic, schemeID=_DIC_SCHEME)
    address = add_group(party, "cac:PostalAddress")
    add(address, "cbc:StreetName", given.street)
    add(address, "cbc:CityName", given.town)
    add(address, "cbc:PostalZone", given.postcode)
    add(address, "cac:Country/cbc:IdentificationCode", given.country)
    if with_vat_id and given.vat_id:
        scheme = add_group(party, "cac:PartyTaxScheme")
        add(scheme, "cbc:CompanyID", given.vat_id)
        add(scheme, "cac:TaxScheme/cbc:ID", "VAT")
    entity = add_group(party, "cac:PartyLegalEntity")
    add(entity, "cbc:RegistrationName", given.name)
    add(entity, "cbc:CompanyID", given.ico, schemeID=_ICO_SCHEME)
    return entity
