"""The top of the first page: what the document is, who it is between, and its dates."""

from collections.abc import Iterator

from events.messages import Message
from ledger.documents.content import DocumentContent
from ledger.documents.parties import Buyer, Seller
from ledger.documents.pdf import styles
from ledger.documents.pdf.fonts import Style
from ledger.documents.pdf.pages import LEFT, WIDTH, Pages, block
from ledger.documents.pdf.readings import consumption_of
from ledger.documents.pdf.wording import NO_BREAK, day, days, label

_KINDS = {"bill": "pdf_invoice", "credit_note": "pdf_credit_note", "debit_note": "pdf_debit_note"}
_HALF, _QUARTER, _GUTTER = WIDTH / 2, WIDTH / 4, 12

_Texts = Iterator[tuple[str | None, Style]]


def title_of(content: DocumentContent) -> str:
    return f"{label(_KINDS[content.document.kind])} {content.document.number}"


def draw_heading(pages: Pages, content: DocumentContent) -> None:
    document = content.document
    kind = block(LEFT, _HALF, (label(_KINDS[document.kind]), styles.TITLE))
    number = block(LEFT + _HALF, _HALF, (document.number, styles.NUMBER), right=True)
    pages.place([kind, number], 25)
    pages.paragraph(str(_subtitle(content)), styles.BODY)
    pages.skip(4)
    pages.rule(styles.ACCENT, 1.5)
    pages.skip(10)
    seller = block(LEFT, _HALF - _GUTTER, *_seller(content))
    pages.place([seller, block(LEFT + _HALF, _HALF, *_buyer(content))], 12)
    pages.skip(6)
    pages.rule()
    pages.skip(3)
    facts = [(label(code), value) for code, value in _facts(content).items() if value]
    for start in range(0, len(facts), 4):
        blocks = [
            block(LEFT + n * _QUARTER, _QUARTER - 4, (name, styles.CAPTION), (value, styles.BODY))
            for n, (name, value) in enumerate(facts[start : start + 4])
        ]
        pages.place(blocks, 11, padding=2.5)


def _subtitle(content: DocumentContent) -> Message:
    bill = content.document.bill
    if bill is None:
        return Message("pdf_bill_for", days=content.document.period)
    if content.bill_date is None:
        return Message("pdf_note_on_bill", bill=bill)
    return Message("pdf_note_on_dated_bill", bill=bill, day=content.bill_date)


def _seller(content: DocumentContent) -> _Texts:
    seller = content.seller
    yield label("pdf_seller"), styles.CAPTION
    yield from _particulars(seller, content)
    if not seller.vat_id:
        yield label("pdf_seller_not_registered"), styles.BODY
    yield seller.register_entry, styles.SMALL
    yield " · ".join(filter(None, (seller.phone, seller.email, seller.web))), styles.SMALL


def _buyer(content: DocumentContent) -> _Texts:
    yield label("pdf_buyer"), styles.CAPTION
    yield from _particulars(content.buyer, content)


def _particulars(party: Seller | Buyer, content: DocumentContent) -> _Texts:
    is_domestic = content.seller.country == content.buyer.country == "SK"
    yield party.name, styles.NAME
    yield party.street, styles.BODY
    yield f"{party.postcode} {party.town}{'' if is_domestic else f', {party.country}'}", styles.BODY
    ids = {"pdf_ico": party.ico, "pdf_dic": party.dic, "pdf_vat_id": party.vat_id}
    named = (
        f"{label(code)} {value}".replace(" ", NO_BREAK) for code, value in ids.items() if value
    )
    yield f"{NO_BREAK} ".join(named), styles.CELL


def _facts(content: DocumentContent) -> dict[str, str | None]:
    document = content.document
    return {
        "pdf_issue_date": day(content.issued),
        "pdf_supply_date": day(content.supply_date),
        "pdf_supply_point": document.supply_point,
        "pdf_billing_period": days(document.period),
        "pdf_customer": document.customer,
        "pdf_buyer_reference": content.buyer.reference,
        "pdf_consumption": consumption_of(content),
    }
