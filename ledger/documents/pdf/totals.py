"""The advances, the VAT at each rate, and the way from them to what is due."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from events.bills import AdvanceLine, Amounts, TaxLine
from events.messages import Message
from events.numbers import exact_sum
from ledger.documents.content import DocumentContent
from ledger.documents.pdf import styles
from ledger.documents.pdf.charges import is_outside_vat
from ledger.documents.pdf.pages import Pages
from ledger.documents.pdf.payment import outcome_of
from ledger.documents.pdf.tables import Column, table
from ledger.documents.pdf.wording import euros, figure, label, percent
from projections.bills.advances import advances_by_rate
from projections.bills.sums import amounts, sum_by_rate

_WITH_VAT = {"pdf_vat_rate": 70, "pdf_tax_base": 80, "pdf_vat_amount": 70, "pdf_gross_amount": 85}
_WITHOUT_VAT = {"pdf_amount": 85}
_MOST_ROWS_KEPT_TOGETHER = 20


class _Sum(NamedTuple):
    name: str
    rate: str
    amounts: Amounts
    is_total: bool = False


def draw_advances(pages: Pages, content: DocumentContent) -> None:
    if not (lines := content.document.advance_lines):
        return
    title = label("pdf_advances_changed" if content.document.bill else "pdf_advances_paid")
    with table(pages, title, _columns(content), rows=min(len(lines), 3)) as advances:
        for line in lines:
            row = _Sum(_advance_name(line), _rate_of_advance(line.rate), line)
            advances.row(_cells(content, row))


def draw_totals(pages: Pages, content: DocumentContent) -> None:
    rows, due = [*_supply(content), *_deductions(content)], content.document.due
    title = label("pdf_vat_summary" if content.seller.vat_id else "pdf_summary")
    together = min(len(rows) + 2, _MOST_ROWS_KEPT_TOGETHER)
    with table(pages, title, _columns(content), rows=together) as totals:
        for row in rows:
            totals.row(_cells(content, row), styles.STRONG_CELL if row.is_total else styles.CELL)
        totals.result(outcome_of(due), euros(due.copy_abs()))


def _columns(content: DocumentContent) -> list[Column]:
    widths = _WITH_VAT if content.seller.vat_id else _WITHOUT_VAT
    return [Column(label(code), width) for code, width in widths.items()]


def _cells(content: DocumentContent, row: _Sum) -> list[str]:
    if not content.seller.vat_id:
        return [row.name, figure(row.amounts.gross)]
    return [row.name, row.rate, *map(figure, (row.amounts.net, row.amounts.vat, row.amounts.gross))]


def _advance_name(line: AdvanceLine) -> str:
    name = Message("pdf_advance", day=line.day) if line.day else Message("pdf_advances_total")
    if line.number:
        name = Message("pdf_advance_numbered", advance=name, number=line.number)
    return str(Message("pdf_advance_taken_back", advance=name) if line.gross < 0 else name)


def _rate_of_advance(rate: Decimal | None) -> str:
    return percent(rate) if rate else label("pdf_untaxed")


def _supply(content: DocumentContent) -> Iterator[_Sum]:
    """Yield what is charged at each rate, and the total unless a single row is that already."""
    name = label("pdf_total_corrected" if content.document.bill else "pdf_total_billed")
    parts = [part for tax in content.document.taxes for part in _by_rate(content, tax)]
    if len(parts) == 1:
        yield _Sum(name, *parts[0], is_total=True)
        return
    yield from (_Sum(label("pdf_at_rate"), *part) for part in parts if content.seller.vat_id)
    yield _Sum(name, "", content.document, is_total=True)


def _by_rate(content: DocumentContent, tax: TaxLine) -> Iterator[tuple[str, Amounts]]:
    """Word one stored sum. That of rate zero holds both what is so taxed and what is not taxed."""
    if tax.rate:
        yield percent(tax.rate), amounts(tax.net, tax.vat)
        return
    taxed = exact_sum(n.net for n in content.lines if not n.rate and not is_outside_vat(n))
    if taxed:
        yield percent(Decimal()), amounts(taxed, Decimal())
    if outside := Fraction(tax.net) - taxed:
        yield label("pdf_outside_vat"), amounts(outside, tax.vat)


def _deductions(content: DocumentContent) -> Iterator[_Sum]:
    """Yield the advances at each rate, and what those that were taxed leave of base and VAT."""
    paid = advances_by_rate(content.document.advance_lines)
    for tax in sum_by_rate((), less=paid):
        yield _Sum(
            label("pdf_less_advances"), _rate_of_advance(tax.rate), amounts(tax.net, tax.vat)
        )
    if any(tax.rate for tax in paid):
        for tax in content.taxes_due:
            if tax.rate:
                left = amounts(tax.net, tax.vat)
                yield _Sum(label("pdf_after_advances"), percent(tax.rate), left, is_total=True)
