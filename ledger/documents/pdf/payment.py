"""The panel that says what is to be paid or refunded, by when, and how."""

from decimal import Decimal

from ledger.documents.content import DocumentContent
from ledger.documents.pdf import styles
from ledger.documents.pdf.pages import LEFT, RIGHT, WIDTH, Pages
from ledger.documents.pdf.pay_by_square import Payment, draw_code
from ledger.documents.pdf.wording import day, euros, label

_CODE_SIDE, _CODE_MARGIN = 100, 4
_INSET = 14
_AMOUNT_WIDTH = 175
_DETAILS = LEFT + _INSET + _AMOUNT_WIDTH + 5
_NAME_WIDTH, _VALUE_WIDTH, _LEADING = 72, 140, 15


def outcome_of(due: Decimal) -> str:
    """Say in a word or two which way the money goes."""
    return label("pdf_to_refund" if due < 0 else "pdf_to_pay")


def draw_payment(pages: Pages, content: DocumentContent) -> None:
    due = content.document.due
    height = _CODE_SIDE + 2 * _CODE_MARGIN if due > 0 else 68
    pages.skip(6)
    pages.make_room(height)
    top, middle = pages.y, pages.y - height / 2
    pages.fill(LEFT, top, WIDTH, height, styles.TINT)
    pages.fill(LEFT, top, 3, height, styles.ACCENT)
    for rise, text, style in (
        (15, outcome_of(due), styles.STRONG),
        (-8, euros(due.copy_abs()), styles.TITLE),
        (-22, _advice(due), styles.SMALL),
    ):
        pages.write(LEFT + _INSET, middle + rise, _AMOUNT_WIDTH, text, style)
    details = [(label(code), value) for code, value in _details(content).items() if value]
    for row, (name, value) in enumerate(details):
        y = middle + ((len(details) - 1) / 2 - row) * _LEADING - 3
        pages.write(_DETAILS, y, _NAME_WIDTH - 4, name, styles.SMALL)
        pages.write(_DETAILS + _NAME_WIDTH, y, _VALUE_WIDTH, value, styles.STRONG)
    if due > 0:
        x = RIGHT - _CODE_MARGIN - _CODE_SIDE
        draw_code(pages, _payment(content), x, top - _CODE_MARGIN, _CODE_SIDE)
        pages.write(x - 105, top - height + 7, 100, label("pdf_code_name"), styles.CAPTION, True)
    pages.skip(height)


def _advice(due: Decimal) -> str:
    if due > 0:
        return label("pdf_how_to_pay")
    return label("pdf_how_refunded" if due else "pdf_nothing_to_pay")


def _details(content: DocumentContent) -> dict[str, str | None]:
    due, payment = content.document.due, _payment(content)
    iban = " ".join(payment.iban[start : start + 4] for start in range(0, len(payment.iban), 4))
    return {
        "pdf_due_date": day(payment.due) if due else None,
        "pdf_variable_symbol": payment.variable_symbol,
        "pdf_iban": iban if due > 0 else None,
        "pdf_bic": payment.bic if due > 0 else None,
    }


def _payment(content: DocumentContent) -> Payment:
    seller = content.seller
    return Payment(
        amount=content.document.due,
        due=content.due_date,
        variable_symbol=content.variable_symbol,
        note=content.document.number,
        iban=seller.iban or "",
        bic=seller.bic or "",
        payee=seller.name or "",
    )
