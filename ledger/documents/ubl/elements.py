"""Adding UBL's elements to a tree. Whatever is given as text stays text."""

import re
from datetime import date
from decimal import Decimal
from functools import cache
from typing import TypeAlias

from lxml import etree

from events.messages import Message
from events.numbers import plain
from events.refusals import BadInput

Element: TypeAlias = etree._Element
Value = str | Decimal | date | Message

CURRENCY = "EUR"

_SCHEMAS = "urn:oasis:names:specification:ubl:schema:xsd:"
_NAMESPACES = {
    "cac": f"{_SCHEMAS}CommonAggregateComponents-2",
    "cbc": f"{_SCHEMAS}CommonBasicComponents-2",
}
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def new_root(name: str) -> Element:
    """Start an `Invoice` or a `CreditNote`."""
    own = f"{_SCHEMAS}{name}-2"
    return etree.Element(f"{{{own}}}{name}", nsmap={None: own, **_NAMESPACES})  # type: ignore[dict-item]


def add_group(parent: Element, path: str) -> Element:
    """Add a new element for each step of a path such as `cac:Item/cbc:Name`. Return the last."""
    for tag in _tags(path):
        parent = etree.SubElement(parent, tag)
    return parent


def add(parent: Element, path: str, value: Value | None, **attributes: str) -> None:
    """Add a value at the end of a new path. Peppol allows no empty element, so None adds none."""
    if value is not None:
        element = add_group(parent, path)
        element.text = _text(value)
        for name, code in attributes.items():
            element.set(name, code)


def add_amount(parent: Element, path: str, euros: Decimal | None) -> None:
    add(parent, path, euros, currencyID=CURRENCY)


def serialized(root: Element) -> bytes:
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)


@cache
def _tags(path: str) -> tuple[str, ...]:
    steps = (step.split(":") for step in path.split("/"))
    return tuple(f"{{{_NAMESPACES[prefix]}}}{name}" for prefix, name in steps)


def _text(value: Value) -> str:
    text = plain(value) if isinstance(value, Decimal) else str(value)
    if found := _NOT_IN_XML.search(text):
        raise BadInput("character_not_in_xml", text=text, character=f"U+{ord(found[0]):04X}")
    return text
