"""The report as a PDF, to attach or to print."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from events.messages import Message
from events.periods import Period
from events.refusals import BadInput
from ledger.audit.report import contents
from ledger.audit.report.contents import Cell, Listing
from ledger.audit.result import Audit, Invoice, InvoiceFinding
from ledger.documents.pdf import styles
from ledger.documents.pdf.fonts import Style, font
from ledger.documents.pdf.pages import LEFT, WIDTH, Pages, block
from ledger.documents.pdf.tables import Column, table

MOST_ENTRIES = 5000

_FIGURE_WIDTH, _INSET, _LEADING = 72, 4, 10.5
_NAME_WIDTH = 190
_LONGEST_CELL = 200


def write_pdf(audit: Audit, path: Path) -> None:
    if (count := len(audit.findings) + audit.unchecked + len(audit.discontinuities)) > MOST_ENTRIES:
        raise BadInput("report_too_long", count=count, most=MOST_ENTRIES)
    pages = Pages(title := _text(Message("report_title")))
    pages.paragraph(title, styles.TITLE)
    pages.skip(6)
    for place, sentence in enumerate(contents.summary(audit)):
        pages.paragraph(_text(sentence), styles.NAME if not place else styles.BODY)
    if (causes := contents.by_cause(audit)).size:
        _table(pages, causes, (70, 105, 105), has_total=True)
    if audit.findings:
        _findings(pages, audit.findings)
    if audit.unchecked:
        _heading(pages, Message("report_not_checked"))
        _band(pages, "", [Message("report_billed"), None, None], styles.CAPTION, None)
        for each in audit.not_checked:
            _entry(pages, each, [each.billed_gross, None, None], [each.reason])
    if audit.discontinuities:
        _heading(pages, Message("report_continuity"))
        _table(pages, contents.discontinuities(audit), (60, 68, 68, 100, 100))
    _heading(pages, Message("report_limits"))
    for notice in (Message("report_scope"), *audit.notices):
        pages.paragraph(_text(notice), styles.CELL)
    _heading(pages, Message("report_basis"))
    for name, value in contents.basis(audit):
        left = block(LEFT, _NAME_WIDTH - _INSET, (_text(name), styles.SMALL))
        right = block(LEFT + _NAME_WIDTH, WIDTH - _NAME_WIDTH, (_text(value), styles.CELL))
        pages.place([left, right], _LEADING, padding=1)
    path.write_bytes(pages.finish("", audit.day))


def _heading(pages: Pages, title: Message) -> None:
    pages.skip(14)
    pages.make_room(70)
    pages.paragraph(_text(title), styles.HEADING)


def _table(pages: Pages, listing: Listing, widths: Sequence[int], has_total: bool = False) -> None:
    first, *others = map(_text, listing.headings)
    columns = [Column(*pair, has_total) for pair in zip(others, widths, strict=True)]
    with table(pages, first, columns) as drawn:
        for place, row in enumerate(listing.rows):
            drawn.row(
                [*map(_text, row)], styles.CELL if place < listing.size else styles.STRONG_CELL
            )


def _findings(pages: Pages, findings: Iterable[InvoiceFinding]) -> None:
    def head() -> None:
        names = [Message("report_billed"), Message("report_right"), Message("report_difference")]
        _band(pages, "", names, styles.CAPTION, None)

    _heading(pages, Message("report_findings"))
    head()
    pages.repeat = head
    for each in findings:
        difference = Message("report_signed", amount=each.difference)
        why = Message("report_cause_line", cause=each.cause, why=each.message)
        acts = Message("report_acts_line", acts=each.acts) if each.acts else None
        _entry(pages, each, [each.billed_gross, each.gross, difference], [why, acts])
    pages.repeat = None


def _entry(pages: Pages, invoice: Invoice, figures: list[Cell], texts: list[Cell]) -> None:
    """Draw an invoice's number with its figures, and under them what there is to say of it."""
    place = ":".join(map(str, filter(None, (invoice.file, invoice.line))))
    _band(pages, invoice.number or place, figures, styles.STRONG_CELL, styles.TINT)
    days = Period(invoice.start, invoice.end) if invoice.start and invoice.end else None
    passed = (f"{name}: {cell[:_LONGEST_CELL]}" for name, cell in invoice.columns.items() if cell)
    about = invoice.supply_point, days and days.message, " + ".join(invoice.tariffs), *passed
    lines = [(" · ".join(_text(each) for each in about if each), styles.SMALL)]
    lines += [(_text(text), styles.CELL) for text in texts]
    pages.place([block(LEFT + _INSET, WIDTH - 2 * _INSET, *lines)], _LEADING, padding=3)


def _band(
    pages: Pages, name: str, figures: Sequence[Cell], style: Style, shade: str | None
) -> None:
    width = WIDTH - len(figures) * _FIGURE_WIDTH
    blocks = [block(LEFT + _INSET, width - _INSET, (_text(name), style))]
    for place, figure in enumerate(figures):
        x = LEFT + width + place * _FIGURE_WIDTH
        blocks.append(block(x, _FIGURE_WIDTH - _INSET, (_text(figure), style), right=True))
    pages.place(blocks, _LEADING, padding=2, shade=shade, followed_by=3 * _LEADING)


def _text(cell: Cell) -> str:
    """Word a cell. A letter of the auditor's that the font lacks becomes a question mark."""
    text, known = str(Message("report_value", value=cell)), font(False).widths
    return "".join(each if each in known or each.isspace() else "?" for each in text)
