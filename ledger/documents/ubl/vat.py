"""A document's categories of VAT, and the net and the VAT in each."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Literal, NamedTuple

from events.numbers import cents, exact_sum
from events.refusals import BadInput
from ledger.documents.content import DocumentContent
from ledger.documents.ubl.elements import Element, Value, add, add_group
from ledger.documents.ubl.items import Item

_NONE = Decimal("0.00")
_HALF = Decimal("0.5")


class Category(NamedTuple):
    code: Literal["S", "Z", "E", "O"]
    """Taxed, taxed at zero, exempt, or not subject to VAT."""
    rate: Decimal


class Subtotal(NamedTuple):
    category: Category
    net: Decimal
    vat: Decimal


class Breakdown:
    """Sorts a document's lines into categories. It refuses VAT that no valid document can state.

    EN 16931 allows O only for a whole document, and then forbids both parties' VAT ids. So O is
    for a seller who is not registered. A registered seller's charge outside VAT goes under E, with
    a reason which says that it is not subject to VAT.
    """

    def __init__(self, content: DocumentContent, items: Sequence[Item]) -> None:
        number, is_taxed = content.document.number, any(item.rate for item in items)
        self.is_outside_vat = not is_taxed and (content.request.no_vat or not content.seller.vat_id)
        nets: dict[Category, list[Decimal]] = {}
        for item in items:
            nets.setdefault(self.category_of(item), []).append(item.net)
        vat = {tax.rate: tax.vat for tax in content.taxes_due}
        self.subtotals = [
            Subtotal(category, cents(exact_sum(nets[category])), vat.get(category.rate, _NONE))
            for category in sorted(nets)
        ]
        for (_, rate), net, stated in self.subtotals:
            if not _fits(stated, net, rate):
                raise BadInput("ubl_vat_unlike_rate", number=number, vat=stated, net=net, rate=rate)

    def category_of(self, item: Item) -> Category:
        if item.rate:
            return Category("S", item.rate)
        if self.is_outside_vat:
            return Category("O", item.rate)
        return Category("E" if item.outside_vat else "Z", item.rate)


def add_category(
    parent: Element, path: str, category: Category, reason: Value | None = None
) -> None:
    group = add_group(parent, path)
    add(group, "cbc:ID", category.code)
    if category.code != "O":
        add(group, "cbc:Percent", category.rate)
    elif reason:
        add(group, "cbc:TaxExemptionReasonCode", "VATEX-EU-O")
    add(group, "cbc:TaxExemptionReason", reason)
    add(group, "cac:TaxScheme/cbc:ID", "VAT")


def _fits(vat: Decimal, net: Decimal, rate: Decimal) -> bool:
    """Apply BR-CO-17, but mind the sign. That rule takes a rate below 0.5 % for none."""
    if rate < _HALF:
        return abs(vat) < _HALF if rate else not vat
    return abs(Fraction(vat) - Fraction(cents(Fraction(net) * Fraction(rate) / 100))) < 1
