"""The table of charges, without VAT.

Each tariff has a section with its own sum, under the name of the party that it belongs to. That
keeps supply, distribution and each levy apart wherever the records do.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from events.bills import Line
from events.messages import Message
from events.numbers import cents, exact_sum, round_half_away
from ledger.documents.content import DocumentContent
from ledger.documents.pdf import styles
from ledger.documents.pdf.pages import Pages
from ledger.documents.pdf.tables import Column, Table, table
from ledger.documents.pdf.wording import caption, days, figure, label, percent, prose, unit
from projections.answers.net_lines import NetLine
from projections.prices.law import split_tariff

_SIDES = {"before": "pdf_lines_before", "after": "pdf_lines_after", "balancing": "pdf_lines_other"}
_FEWEST_PLACES, _MOST_PLACES_KEPT = 4, 8
_UNNOTICED = Fraction(1, 2000)


def draw_charges(pages: Pages, content: DocumentContent) -> None:
    if not content.lines:
        return
    with table(pages, label("pdf_charges"), _columns(content)) as charges:
        if content.document.bill is None:
            _draw_tariffs(charges, content, content.lines, level=0)
        for side, code in _SIDES.items():
            if lines := [line for line in content.lines if line.side == side]:
                charges.section(label(code), _sum(lines))
                _draw_tariffs(charges, content, lines, level=1)
    pages.skip(2)
    for remark in dict.fromkeys(_remarks(content)):
        pages.paragraph(remark, styles.CAPTION)


def is_outside_vat(line: NetLine) -> bool:
    return line.line.outside_vat if line.line else not line.rate


def _columns(content: DocumentContent) -> list[Column]:
    columns = [Column(label("pdf_period"), 110, False), Column(label("pdf_quantity"), 68)]
    if not content.seller.vat_id:
        return [*columns, Column(label("pdf_price"), 92), Column(label("pdf_amount"), 68)]
    price, amount = Column(label("pdf_net_price"), 92), Column(label("pdf_net_amount"), 68)
    return [*columns, price, Column(label("pdf_vat"), 36), amount]


def _draw_tariffs(
    charges: Table, content: DocumentContent, lines: Sequence[NetLine], level: int
) -> None:
    by_tariff: dict[str | None, list[NetLine]] = {}
    for line in lines:
        by_tariff.setdefault(line.line.tariff if line.line else None, []).append(line)
    for tariff, own in by_tariff.items():
        if tariff:
            total = "" if level and len(by_tariff) == 1 else _sum(own)
            charges.section(_tariff_name(content, tariff), total, level)
        for line in own:
            rate = label("pdf_outside_vat") if is_outside_vat(line) else percent(line.rate)
            rates = [rate] if content.seller.vat_id else []
            charges.row([*_cells(content, line), *rates, figure(line.net)])


def _tariff_name(content: DocumentContent, tariff: str) -> str:
    """Name a tariff and its party. A code in lower case is only the records' word for it."""
    party, code = split_tariff(tariff)
    name = content.tariff_names.get(tariff)
    if code.islower():
        name = prose(name) if name else caption(code)
    else:
        name = str(Message("pdf_tariff", code=code, name=name))
    return f"{name} · {prose(content.party_names.get(party, party))}"


def _cells(content: DocumentContent, shown: NetLine) -> list[str]:
    if (line := shown.line) is None:
        return [label("pdf_balancing_line"), "", "", ""]
    per = line.unit.base_quantity
    quantity = _shortened(shown.quantity, Fraction(shown.price) / per)
    price = _shortened(shown.price, Fraction(shown.quantity) / per)
    return [
        _description(content, line),
        days(line.period),
        f"{figure(quantity)} {unit(line.quantity_unit)}",
        f"{figure(price)} {unit(line.unit)}",
    ]


def _description(content: DocumentContent, line: Line) -> str:
    name = f"{caption(line.component)} {line.band or ''}".rstrip()
    caps = (number for number in line.acts if number in content.caps)
    remarks = [str(Message("named_cap", number=number)) for number in caps]
    if line.vat_included and line.vat_rate:
        remarks.append(str(Message("pdf_gross_price", price=line.price)))
    return f"{name} ({', '.join(remarks)})" if remarks else name


def _shortened(value: Decimal, multiplier: Fraction) -> Decimal:
    """Drop those decimals of a long fraction that cannot move the amount by a twentieth of a cent.

    A figure with as few decimals as acts print keeps them all.
    """
    places = -int(value.as_tuple().exponent)
    for fewer in range(_FEWEST_PLACES, places if places > _MOST_PLACES_KEPT else 0):
        rounded = round_half_away(Fraction(value), fewer)
        if abs((Fraction(rounded) - Fraction(value)) * multiplier) < _UNNOTICED:
            return rounded
    return value


def _sum(lines: Sequence[NetLine]) -> str:
    return figure(cents(exact_sum(line.net for line in lines)))


def _remarks(content: DocumentContent) -> Iterator[str]:
    for line in (shown.line for shown in content.lines if shown.line):
        if line.vat_included and line.vat_rate:
            yield label("pdf_prices_were_gross")
        if line.basis:
            yield f"{caption(line.component)}: {line.basis}"
    for entry in content.document.not_judged:
        yield str(Message("pdf_not_judged", charge=caption(entry.component), days=entry.period))
