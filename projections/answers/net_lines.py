"""A recorded document's lines without VAT, as an invoice must show them.

Nothing is billed again. The lines of each rate of VAT add up to the stored net of that rate.
"""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Literal, NamedTuple

from events.bills import Line, TaxLine
from events.numbers import cents, exact_sum, shortest
from events.refusals import BadInput
from projections.answers.document import ShownDocument

Side = Literal["bill", "before", "after", "balancing"]

_CENT = Fraction(1, 100)


class NetLine(NamedTuple):
    side: Side
    """A note takes back the lines that stood `before`, and charges those `after`.

    A `balancing` line is the rest of a note's net, as where another system's bill was wrong.
    """
    line: Line | None
    """As it is stored, and so never negated. None for a balancing line."""
    quantity: Decimal
    price: Decimal
    """Without VAT, in the line's unit."""
    net: Decimal
    """It has the sign of its effect on the document, as the quantity has."""
    rate: Decimal


def net_lines(document: ShownDocument) -> list[NetLine]:
    """List the lines in their stored order, followed by any balancing ones."""
    if any(tax.rate is None for tax in document.taxes):
        raise BadInput("document_rate_unknown", number=document.number)
    lines = list(_unshared(document))
    targets = {tax.rate: tax for tax in document.taxes if tax.rate is not None}
    for rate in sorted({*targets, *(line.rate for line in lines)}):
        target = targets.get(rate) or TaxLine(net=Decimal(), vat=Decimal())
        places = [place for place, line in enumerate(lines) if line.rate == rate]
        rest = Fraction(target.net) - exact_sum(lines[place].net for place in places)
        derived = [place for place in places if _is_derived(lines[place].line)]
        if abs(rest) <= len(derived) * _CENT:
            _share_out(rest, lines, derived)
        if abs(rest) > len(derived) * _CENT or not places:
            lines.append(NetLine("balancing", None, Decimal(1), cents(rest), cents(rest), rate))
    return lines


def _unshared(document: ShownDocument) -> Iterator[NetLine]:
    sides: dict[Side, tuple[Line, ...]] = {"bill": document.lines}
    if document.bill:
        sides = {"before": document.lines_before, "after": document.lines_after}
    for side, lines in sides.items():
        sign = -1 if side == "before" else 1
        for line in lines:
            price = shortest(_without_vat(line.price, line)) if line.vat_included else line.price
            quantity = line.quantity.copy_negate() if sign < 0 and line.quantity else line.quantity
            net = cents(sign * _without_vat(line.amount, line))
            yield NetLine(side, line, quantity, price, net, line.vat_rate)


def _is_derived(line: Line | None) -> bool:
    """Say whether its net had to be rounded. A line of nothing must stay at nothing."""
    return bool(line and line.vat_included and line.amount)


def _without_vat(figure: Decimal, line: Line) -> Fraction:
    factor = 1 + Fraction(line.vat_rate) / 100 if line.vat_included else 1
    return Fraction(figure) / factor


def _share_out(rest: Fraction, lines: list[NetLine], places: list[int]) -> None:
    """Give a cent each to the lines that rounding has moved furthest the other way."""
    step = _CENT if rest > 0 else -_CENT

    def lost(place: int) -> Fraction:
        side, line, _, _, net, _ = lines[place]
        exact = _without_vat(line.amount, line) if line else Fraction(net)
        return ((-exact if side == "before" else exact) - Fraction(net)) / step

    for place in sorted(places, key=lost, reverse=True)[: int(rest / step)]:
        lines[place] = lines[place]._replace(net=cents(Fraction(lines[place].net) + step))
