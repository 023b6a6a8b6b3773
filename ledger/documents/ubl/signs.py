"""The sign that an amount has in UBL.

The ledger's amounts are positive where the customer is charged. A credit note states what is
credited, so all of its amounts and quantities have the opposite sign.
"""

from decimal import Decimal

from projections.answers.document import ShownDocument


def is_credit(document: ShownDocument) -> bool:
    return document.kind == "credit_note"


def as_stated(figure: Decimal, document: ShownDocument) -> Decimal:
    return negated(figure) if is_credit(document) else figure


def negated(figure: Decimal) -> Decimal:
    """Change the sign and keep every digit. Zero never becomes `-0`."""
    return figure.copy_negate() if figure else figure
