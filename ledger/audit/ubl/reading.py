"""Reading an invoice or a credit note in UBL, with no entities and no network."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING

from events.days import parse_day
from events.messages import InvalidValue
from events.numbers import cents, parse_number
from events.periods import Period
from ledger.intake.xml import parsed_xml

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

_UBL = "urn:oasis:names:specification:ubl:schema:xsd:"
_SIGNS = {f"{{{_UBL}Invoice-2}}Invoice": 1, f"{{{_UBL}CreditNote-2}}CreditNote": -1}
_CREDIT, _CORRECTIONS = "381", ("383", "384")
_SUPPLIER = "AccountingSupplierParty/Party"
_SUPPLIER_NAMES = (
    "PartyTaxScheme/CompanyID",
    "PartyLegalEntity/CompanyID",
    "PartyLegalEntity/RegistrationName",
    "PartyName/Name",
    "EndpointID",
)


@dataclass(frozen=True)
class StatedLine:
    """One line as the document has it. In a credit note, its figures are negative."""

    name: str
    identifier: str | None
    net: Decimal
    quantity: Decimal | None = None
    unit: str | None = None
    """A code of UN/ECE Recommendation 20, such as `KWH`."""
    days: Period | None = None
    rate: Decimal = Decimal()
    properties: tuple[tuple[str, str], ...] = ()

    def negated(self) -> "StatedLine":
        return replace(self, net=-self.net, quantity=self.quantity and -self.quantity)


@dataclass(frozen=True)
class StatedInvoice:
    number: str | None
    issued: date | None
    tax_dates: tuple[date, ...]
    """Its own, if it gives one, and then that of the latest note on it."""
    supply_point: str | None
    days: Period | None
    currency: str | None
    supplier: tuple[str, ...]
    """All the names and numbers by which it names its supplier."""
    is_taxed: bool
    """Its supplier gives a VAT id."""
    is_note: bool
    corrects: str | None
    lines: tuple[StatedLine, ...]
    net: Decimal
    vat: Decimal
    gross: Decimal


def read_invoice(path: Path) -> StatedInvoice:
    """Read a document, or raise `InvalidValue`."""
    root = parsed_xml(path)
    if root.tag not in _SIGNS:
        raise InvalidValue("not_ubl")
    code = _text(root, "InvoiceTypeCode")
    sign, currency = (
        -1 if code == _CREDIT else _SIGNS[str(root.tag)],
        _text(root, "DocumentCurrencyCode"),
    )
    lines = [*map(_line, _all(root, "InvoiceLine", "CreditNoteLine")), *_allowances(root)]
    taxes = (t for t in _all(root, "TaxTotal/TaxAmount") if t.get("currencyID") in (None, currency))
    corrects = _text(root, "BillingReference/InvoiceDocumentReference/ID")
    return StatedInvoice(
        number=_text(root, "ID"),
        issued=_day(root, "IssueDate"),
        tax_dates=tuple(filter(None, [_day(root, "TaxPointDate")])),
        supply_point=_supply_point(root),
        days=_period(root) or days_of(lines),
        currency=currency,
        supplier=tuple(filter(None, (_text(root, f"{_SUPPLIER}/{p}") for p in _SUPPLIER_NAMES))),
        is_taxed=any(
            _text(scheme, "TaxScheme/ID") == "VAT"
            for scheme in _all(root, f"{_SUPPLIER}/PartyTaxScheme")
        ),
        is_note=sign < 0 or code in _CORRECTIONS,
        corrects=corrects,
        lines=tuple(line if sign > 0 else line.negated() for line in lines),
        net=sign * _amount(root, "LegalMonetaryTotal/TaxExclusiveAmount"),
        vat=sign * next((parse_number(tax.text or "") for tax in taxes), Decimal()),
        gross=sign * _amount(root, "LegalMonetaryTotal/TaxInclusiveAmount"),
    )


def days_of(lines: Iterable[StatedLine]) -> Period | None:
    """Return the days from the first that any line with a quantity names to the last."""
    days = [line.days for line in lines if line.days and line.quantity is not None]
    return Period(min(d.first for d in days), max(d.last for d in days)) if days else None


def _line(line: "Element") -> StatedLine:
    quantity = next(_all(line, "InvoicedQuantity", "CreditedQuantity"), None)
    properties = (
        (_text(each, "Name") or "", _text(each, "Value") or "")
        for each in _all(line, "Item/AdditionalItemProperty")
    )
    return StatedLine(
        name=_text(line, "Item/Name") or "",
        identifier=_text(line, "Item/SellersItemIdentification/ID"),
        net=_amount(line, "LineExtensionAmount"),
        quantity=None if quantity is None else parse_number(quantity.text or ""),
        unit=None if quantity is None else quantity.get("unitCode"),
        days=_period(line),
        rate=parse_number(_text(line, "Item/ClassifiedTaxCategory/Percent") or "0"),
        properties=tuple(properties),
    )


def _allowances(root: "Element") -> Iterator[StatedLine]:
    """Yield the discounts and charges on the whole document as lines, named by their reasons."""
    for each in _all(root, "AllowanceCharge"):
        name = _text(each, "AllowanceChargeReason") or _text(each, "AllowanceChargeReasonCode")
        line = StatedLine(name or "", None, _amount(each, "Amount"))
        yield line if _text(each, "ChargeIndicator") in ("true", "1") else line.negated()


def _supply_point(root: "Element") -> str | None:
    """Take the invoiced object, or else the place of delivery, or else a lone reference."""
    references = list(_all(root, "AdditionalDocumentReference"))
    objects = (each for each in references if _text(each, "DocumentTypeCode") == "130")
    candidates = (
        *(_text(each, "ID") for each in objects),
        _text(root, "Delivery/DeliveryLocation/ID"),
        *(_text(each, "ID") for each in references if _text(each, "DocumentDescription") == "ATS"),
    )
    return next(filter(None, candidates), None)


def _all(parent: "Element", *paths: str) -> Iterator["Element"]:
    for path in paths:
        yield from parent.iterfind("/".join(f"{{*}}{step}" for step in path.split("/")))


def _text(parent: "Element", path: str) -> str | None:
    found = next(_all(parent, path), None)
    return None if found is None else " ".join((found.text or "").split()) or None


def _amount(parent: "Element", path: str) -> Decimal:
    if (text := _text(parent, path)) is None:
        raise InvalidValue("ubl_lacks", element=path)
    if (amount := parse_number(text)) != cents(Fraction(amount)):
        raise InvalidValue("amount_not_in_cents", text=text)
    return amount


def _day(parent: "Element", path: str) -> date | None:
    """Read a day, leaving out the time zone that XML Schema allows after it."""
    return parse_day(text[: len("yyyy-mm-dd")]) if (text := _text(parent, path)) else None


def _period(parent: "Element") -> Period | None:
    first, last = (_day(parent, f"InvoicePeriod/{end}") for end in ("StartDate", "EndDate"))
    return Period(first, last) if first and last else None
