"""Writing what a document is: its number, type and dates, and what it refers to."""

from collections.abc import Iterator, Sequence
from datetime import date

from events.messages import Message
from events.periods import Period
from ledger.documents.content import DocumentContent
from ledger.documents.ubl.elements import CURRENCY, Element, add, add_group, new_root
from ledger.documents.ubl.items import Item
from ledger.documents.ubl.lines import add_period
from ledger.documents.ubl.signs import is_credit

_SPECIFICATION = "urn:cen.eu:en16931:2017#compliant#urn:fdc:peppol.eu:2017:poacc:billing:3.0"
_PROCESS = "urn:fdc:peppol.eu:2017:poacc:billing:01:1.0"
_TYPE_CODES = {"bill": "380", "credit_note": "381", "debit_note": "383"}
_METERING_POINT, _INVOICED_OBJECT = "AVE", "130"


def heading(content: DocumentContent, items: Sequence[Item]) -> Element:
    """Start a document, with all that comes before its parties."""
    document = content.document
    root = new_root("CreditNote" if is_credit(document) else "Invoice")
    add(root, "cbc:CustomizationID", _SPECIFICATION)
    add(root, "cbc:ProfileID", _PROCESS)
    add(root, "cbc:ID", document.number)
    add(root, "cbc:IssueDate", content.issued)
    note = " ".join(map(str, _reasons(content))) or None  # Peppol allows only one.
    if is_credit(document):
        add(root, "cbc:TaxPointDate", content.supply_date)
        add(root, "cbc:CreditNoteTypeCode", _TYPE_CODES[document.kind])
        add(root, "cbc:Note", note)
    else:
        add(root, "cbc:DueDate", content.due_date)
        add(root, "cbc:InvoiceTypeCode", _TYPE_CODES[document.kind])
        add(root, "cbc:Note", note)
        add(root, "cbc:TaxPointDate", content.supply_date)
    add(root, "cbc:DocumentCurrencyCode", CURRENCY)
    reference = content.buyer.reference or document.customer or document.supply_point
    add(root, "cbc:BuyerReference", reference)
    add_period(root, _days_covered(document.period, items))
    for number, day in _earlier_documents(content).items():
        earlier = add_group(root, "cac:BillingReference/cac:InvoiceDocumentReference")
        add(earlier, "cbc:ID", number)
        add(earlier, "cbc:IssueDate", day)
    point = add_group(root, "cac:AdditionalDocumentReference")
    add(point, "cbc:ID", document.supply_point, schemeID=_METERING_POINT)
    add(point, "cbc:DocumentTypeCode", _INVOICED_OBJECT)
    return root


def _days_covered(billed: Period, items: Sequence[Item]) -> Period:
    """Widen the bill's days to hold every line, as where a note takes back days billed in error."""
    periods = [billed, *(item.days for item in items if item.days)]
    return Period(min(days.first for days in periods), max(days.last for days in periods))


def _earlier_documents(content: DocumentContent) -> dict[str, date | None]:
    """List the bill that a note is on, then the note that it reverses, then those of advances."""
    document = content.document
    numbers = (document.bill, document.reverses, *(line.number for line in document.advance_lines))
    return {n: content.bill_date if n == document.bill else None for n in numbers if n}


def _reasons(content: DocumentContent) -> Iterator[Message]:
    """Say why a note was issued."""
    document = content.document
    if document.reverses:
        yield Message("ubl_reverses", note=document.reverses, bill=document.bill)
    elif document.bill:
        yield Message("ubl_cancels" if document.cancels else "ubl_corrects", bill=document.bill)
    if content.causes:
        acts = [f"{cause.act.number} ({cause.party_name})" for cause in content.causes]
        yield Message("ubl_caused_by_acts", acts=acts, count=len(acts))
    if document.inputs and not document.cancels:
        yield Message("ubl_caused_by_inputs")
    if document.unexplained:
        yield Message("ubl_unexplained", amount=document.unexplained)
