"""A bill or a note as UBL: an invoice (380), a credit note (381) or a debit note (383)."""

from ledger.documents.content import DocumentContent
from ledger.documents.ubl.elements import serialized
from ledger.documents.ubl.heading import heading
from ledger.documents.ubl.items import items_of
from ledger.documents.ubl.lines import add_lines
from ledger.documents.ubl.parties import (
    add_parties,
    check_parties,
    lacking_in_buyer,
    lacking_in_seller,
)
from ledger.documents.ubl.totals import add_payment, add_totals
from ledger.documents.ubl.vat import Breakdown

__all__ = ["lacking_in_buyer", "lacking_in_seller", "render"]


def render(content: DocumentContent) -> bytes:
    """Write a valid document, or refuse. Its words are in the language now spoken."""
    document, seller, buyer = content.document, content.seller, content.buyer
    check_parties(seller, buyer, document.number)
    items = items_of(content)
    breakdown = Breakdown(content, items)
    root = heading(content, items)
    add_parties(root, seller, buyer, with_vat_ids=not breakdown.is_outside_vat)
    add_payment(root, content)
    add_totals(root, document, breakdown)
    add_lines(root, document, items, breakdown)
    return serialized(root)
