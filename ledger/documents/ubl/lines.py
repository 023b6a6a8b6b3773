"""Writing a document's lines."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from events.messages import Message
from events.numbers import cents
from events.periods import Period
from ledger.documents.ubl.elements import Element, add, add_amount, add_group
from ledger.documents.ubl.items import Item
from ledger.documents.ubl.signs import as_stated, is_credit
from ledger.documents.ubl.vat import Breakdown, add_category
from projections.answers.document import ShownDocument

_TOLERANCE = Fraction(2, 100)
"""How far Peppol's R120 lets a line's net be from its quantity times its price."""


def add_lines(
    root: Element, document: ShownDocument, items: Sequence[Item], breakdown: Breakdown
) -> None:
    line_path, quantity_path = "cac:InvoiceLine", "cbc:InvoicedQuantity"
    if is_credit(document):
        line_path, quantity_path = "cac:CreditNoteLine", "cbc:CreditedQuantity"
    for place, item in enumerate(items, 1):
        line = add_group(root, line_path)
        add(line, "cbc:ID", str(place))
        add(line, "cbc:Note", item.remark)
        add(line, quantity_path, as_stated(item.quantity, document), unitCode=item.unit_code)
        add_amount(line, "cbc:LineExtensionAmount", as_stated(item.net, document))
        if item.days:
            add_period(line, item.days)
        if rounding := _rounding(item):
            _add_rounding(line, as_stated(rounding, document))
        goods = add_group(line, "cac:Item")
        add(goods, "cbc:Description", item.description)
        add(goods, "cbc:Name", item.name)
        add(goods, "cac:SellersItemIdentification/cbc:ID", item.identifier)
        add_category(goods, "cac:ClassifiedTaxCategory", breakdown.category_of(item))
        for name, value in item.properties.items():
            pair = add_group(goods, "cac:AdditionalItemProperty")
            add(pair, "cbc:Name", name)
            add(pair, "cbc:Value", value)
        price = add_group(line, "cac:Price")
        add_amount(price, "cbc:PriceAmount", item.price)
        if item.base_quantity != 1:
            add(price, "cbc:BaseQuantity", item.base_quantity, unitCode=item.unit_code)


def add_period(parent: Element, days: Period) -> None:
    period = add_group(parent, "cac:InvoicePeriod")
    add(period, "cbc:StartDate", days.first)
    add(period, "cbc:EndDate", days.last)


def _rounding(item: Item) -> Decimal | None:
    """Return what a price of ten decimals misses of the net, where that is beyond the tolerance.

    It takes some hundred million kWh.
    """
    product = Fraction(item.quantity) * Fraction(item.price) / Fraction(item.base_quantity)
    missing = Fraction(item.net) - product
    return cents(missing) if abs(missing) >= _TOLERANCE else None


def _add_rounding(line: Element, amount: Decimal) -> None:
    group = add_group(line, "cac:AllowanceCharge")
    add(group, "cbc:ChargeIndicator", "true" if amount > 0 else "false")
    add(group, "cbc:AllowanceChargeReason", Message("ubl_price_rounding"))
    add_amount(group, "cbc:Amount", amount.copy_abs())
