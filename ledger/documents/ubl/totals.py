"""Writing what is to be paid and how: the payment, the VAT and the totals."""

from events.messages import Message
from events.numbers import cents, exact_sum
from ledger.documents.content import DocumentContent
from ledger.documents.ubl.elements import Element, add, add_amount, add_group
from ledger.documents.ubl.items import is_taxed
from ledger.documents.ubl.signs import as_stated, is_credit, negated
from ledger.documents.ubl.vat import Breakdown, add_category
from projections.answers.document import ShownDocument

_CREDIT_TRANSFER = "30"
_REASONS = {"E": Message("ubl_outside_vat"), "O": Message("ubl_seller_not_registered")}


def add_payment(root: Element, content: DocumentContent) -> None:
    means = add_group(root, "cac:PaymentMeans")
    add(means, "cbc:PaymentMeansCode", _CREDIT_TRANSFER)
    if is_credit(content.document):
        add(means, "cbc:PaymentDueDate", content.due_date)
    add(means, "cbc:PaymentID", content.variable_symbol)
    account = add_group(means, "cac:PayeeFinancialAccount")
    add(account, "cbc:ID", content.seller.iban)
    add(account, "cac:FinancialInstitutionBranch/cbc:ID", content.seller.bic)
    add(root, "cac:PaymentTerms/cbc:Note", _terms(content))


def add_totals(root: Element, document: ShownDocument, breakdown: Breakdown) -> None:
    """Taxed advances are lines, and so lower the net and the VAT. Only the others are prepaid."""
    net = exact_sum(subtotal.net for subtotal in breakdown.subtotals)
    vat = exact_sum(subtotal.vat for subtotal in breakdown.subtotals)
    prepaid = exact_sum(line.gross for line in document.advance_lines if not is_taxed(line))
    taxes = add_group(root, "cac:TaxTotal")
    add_amount(taxes, "cbc:TaxAmount", as_stated(cents(vat), document))
    for subtotal in breakdown.subtotals:
        group, category = add_group(taxes, "cac:TaxSubtotal"), subtotal.category
        add_amount(group, "cbc:TaxableAmount", as_stated(subtotal.net, document))
        add_amount(group, "cbc:TaxAmount", as_stated(subtotal.vat, document))
        add_category(group, "cac:TaxCategory", category, _REASONS.get(category.code))
    totals = add_group(root, "cac:LegalMonetaryTotal")
    add_amount(totals, "cbc:LineExtensionAmount", as_stated(cents(net), document))
    add_amount(totals, "cbc:TaxExclusiveAmount", as_stated(cents(net), document))
    add_amount(totals, "cbc:TaxInclusiveAmount", as_stated(cents(net + vat), document))
    if prepaid:
        add_amount(totals, "cbc:PrepaidAmount", as_stated(cents(prepaid), document))
    add_amount(totals, "cbc:PayableAmount", as_stated(document.due, document))


def _terms(content: DocumentContent) -> Message:
    """Say who owes whom, since a negative amount in a credit note is easily misread."""
    if (due := content.document.due) > 0:
        return Message("ubl_to_pay", amount=due, day=content.due_date)
    return Message("ubl_overpaid", amount=negated(due)) if due else Message("ubl_nothing_to_pay")
