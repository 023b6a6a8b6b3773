"""Adding and subtracting rounded amounts."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from events.bills import Amounts, TaxLine
from events.numbers import cents, exact_sum, in_euros


class Cents(NamedTuple):
    """Amounts as bulk work holds them."""

    net: int
    vat: int
    by_rate: dict[str, tuple[int, int]] | None
    """The net and the VAT at each rate that has either. None where only the totals are known."""

    def stored(self) -> dict[str, str]:
        """Write the totals as an event stores them."""
        return {
            "net": in_euros(self.net),
            "vat": in_euros(self.vat),
            "gross": in_euros(self.net + self.vat),
        }


def amounts(net: Fraction | Decimal, vat: Fraction | Decimal) -> Amounts:
    """Make amounts of a net and a VAT, whose sum is the gross."""
    exact = Fraction(net), Fraction(vat)
    return Amounts(net=cents(exact[0]), vat=cents(exact[1]), gross=cents(exact[0] + exact[1]))


def total_of(parts: Iterable[Amounts]) -> Amounts:
    parts = list(parts)
    return amounts(exact_sum(part.net for part in parts), exact_sum(part.vat for part in parts))


def difference(new: Amounts, old: Amounts) -> Amounts:
    return amounts(Fraction(new.net) - Fraction(old.net), Fraction(new.vat) - Fraction(old.vat))


def agree(a: Amounts, b: Amounts) -> bool:
    """Whether both have the same net and the same VAT."""
    return (a.net, a.vat) == (b.net, b.vat)


def sum_by_rate(added: Iterable[TaxLine], less: Iterable[TaxLine] = ()) -> tuple[TaxLine, ...]:
    """One line for each rate of VAT that does not come to zero. An unknown rate is last."""
    signed = [*((1, tax) for tax in added), *((-1, tax) for tax in less)]
    lines = []
    for rate in sorted({tax.rate for _, tax in signed}, key=lambda rate: (rate is None, rate)):
        net = exact_sum(sign * tax.net for sign, tax in signed if tax.rate == rate)
        vat = exact_sum(sign * tax.vat for sign, tax in signed if tax.rate == rate)
        if net or vat:
            lines.append(TaxLine(rate=rate, net=cents(net), vat=cents(vat)))
    return tuple(lines)
