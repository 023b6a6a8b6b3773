"""The PDF format: the particulars that it needs, and the order of a document's parts."""

from collections.abc import Iterator

from events.messages import Message
from ledger.documents.content import DocumentContent
from ledger.documents.parties import Buyer, Seller
from ledger.documents.pdf import styles
from ledger.documents.pdf.charges import draw_charges
from ledger.documents.pdf.fonts import unprintable
from ledger.documents.pdf.heading import draw_heading, title_of
from ledger.documents.pdf.pages import Pages
from ledger.documents.pdf.payment import draw_payment
from ledger.documents.pdf.readings import draw_readings
from ledger.documents.pdf.reasons import draw_reasons
from ledger.documents.pdf.totals import draw_advances, draw_totals

_ADDRESS = ("name", "street", "town", "postcode")


def lacking_in_seller(seller: Seller) -> list[str]:
    return [field for field in (*_ADDRESS, "iban") if not getattr(seller, field)]


def lacking_in_buyer(buyer: Buyer) -> list[str]:
    return [field for field in _ADDRESS if not getattr(buyer, field)]


def unprintable_in(party: Seller | Buyer) -> Iterator[tuple[str, Message]]:
    """Yield each field that has a character which the font lacks, with the reason."""
    for field, value in party.model_dump().items():
        for text in value if isinstance(value, tuple) else [value]:
            if isinstance(text, str) and (cause := unprintable(text)):
                yield field, cause


def render(content: DocumentContent) -> bytes:
    """Write a document in the language now spoken. The same inputs give the same bytes."""
    pages = Pages(title_of(content))
    draw_heading(pages, content)
    draw_payment(pages, content)
    draw_reasons(pages, content)
    draw_readings(pages, content)
    draw_charges(pages, content)
    draw_advances(pages, content)
    draw_totals(pages, content)
    pages.skip(10)
    for notice in content.seller.notices:
        pages.paragraph(notice, styles.SMALL)
    return pages.finish(content.seller.name or "", content.issued)
