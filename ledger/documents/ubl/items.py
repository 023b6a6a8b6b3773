"""What a document's lines state: its charges, and the taxed advances that it deducts."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from types import MappingProxyType
from typing import NamedTuple

from events.bills import AdvanceLine, Line
from events.messages import Message
from events.numbers import plain, shortest
from events.periods import Period
from ledger.documents.content import DocumentContent
from ledger.documents.ubl.signs import negated
from projections.answers.net_lines import NetLine

ADVANCE = "advance"
"""The seller's id of a line that deducts an advance."""

_ONE = Decimal(1)
_NO_UNIT = "C62"
_UNIT_CODES = {"kWh": "KWH", "m3": "MTQ", "month": "MON", "kW": "KWT", "MW": "MAW", "A": "AMP"}
_UNIT_CODES |= {"day": "DAY", "GJ": "GV", "kVArh": "K3"}
"""From UN/ECE Recommendation 20. It has none for a product such as `A × month`."""


class Item(NamedTuple):
    """One line, without VAT and with the ledger's signs."""

    name: str
    net: Decimal
    rate: Decimal
    outside_vat: bool
    quantity: Decimal
    price: Decimal
    base_quantity: Decimal = _ONE
    """How much of the quantity the price is for, such as 1000 kWh."""
    unit_code: str = _NO_UNIT
    days: Period | None = None
    identifier: str | None = None
    description: Message | None = None
    remark: Message | None = None
    properties: Mapping[str, str] = MappingProxyType({})
    """What else the line was computed from, so that its reader can check it."""


def items_of(content: DocumentContent) -> list[Item]:
    """List the lines. There is at least one, and no price is negative, as EN 16931 demands."""
    items = [*_charges(content), *map(_advance, filter(is_taxed, content.document.advance_lines))]
    if not items:
        name = Message("ubl_only_advances" if content.document.bill else "ubl_nothing_charged")
        return [_lump_sum(name, content.document.net, Decimal(), outside_vat=True)]
    return [
        item._replace(price=negated(item.price), quantity=negated(item.quantity))
        if item.price < 0
        else item
        for item in items
    ]


def is_taxed(advance: AdvanceLine) -> bool:
    return bool(advance.rate or advance.vat)


def _charges(content: DocumentContent) -> Iterator[Item]:
    stored = [each.line for each in content.lines if each.line]
    is_zero_rated = any(not (line.vat_rate or line.outside_vat) for line in stored)
    for each in content.lines:
        if each.line:
            item = _charge(each, each.line, content.tariff_names.get(each.line.tariff))
            customer = content.request.phase_on(each.line.start).attributes
            yield item._replace(properties={} if each.side == "before" else customer)
        else:
            outside_vat = not (each.rate or is_zero_rated)
            yield _lump_sum(Message("ubl_balancing"), each.net, each.rate, outside_vat=outside_vat)


def _charge(charge: NetLine, line: Line, tariff_name: str | None) -> Item:
    name = Message("ubl_charge", component=line.component, band=line.band)
    unit_code = _UNIT_CODES.get(line.quantity_unit, _NO_UNIT)
    has_other_unit = unit_code == _NO_UNIT and line.quantity_unit != "item"
    return Item(
        name=str(name).replace("_", " "),
        net=charge.net,
        rate=charge.rate,
        outside_vat=line.outside_vat,
        quantity=charge.quantity,
        price=charge.price,
        base_quantity=shortest(line.unit.base_quantity),
        unit_code=unit_code,
        days=line.period,
        identifier="/".join(filter(None, (line.tariff, line.component, line.band))),
        description=Message(
            "ubl_charge_described",
            tariff=tariff_name or line.tariff,
            acts=line.acts,
            unit=Message("ubl_unit", unit=line.quantity_unit) if has_other_unit else None,
        ),
        remark=None
        if charge.side == "bill"
        else Message("ubl_line_before" if charge.side == "before" else "ubl_line_after"),
    )


def _advance(advance: AdvanceLine) -> Item:
    """It has no days, since those of a line must lie within the document's."""
    name = Message(
        "ubl_advance" if advance.gross > 0 else "ubl_advance_taken_back",
        number=advance.number,
        paid=Message("ubl_paid_on", day=advance.day) if advance.day else None,
    )
    split = Message("ubl_advance_split", gross=advance.gross.copy_abs(), vat=advance.vat.copy_abs())
    item = _lump_sum(name, negated(advance.net), advance.rate, outside_vat=False)
    vat = {"vat": plain(advance.vat.copy_abs())}
    return item._replace(description=split, identifier=ADVANCE, properties=vat)


def _lump_sum(name: Message, net: Decimal, rate: Decimal, *, outside_vat: bool) -> Item:
    return Item(str(name), net, rate, outside_vat, quantity=_ONE, price=net)
