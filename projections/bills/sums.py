"""Adding and subtracting rounded amounts."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from events.bills import Amounts
from events.numbers import cents, exact_sum


def amounts(net: Fraction | Decimal, vat: Fraction | Decimal) -> Amounts:
    exact = Fraction(net), Fraction(vat)
    return Amounts(net=cents(exact[0]), vat=cents(exact[1]), gross=cents(exact[0] + exact[1]))


def total_of(parts: Iterable[Amounts]) -> Amounts:
    parts = list(parts)
    return amounts(exact_sum(part.net for part in parts), exact_sum(part.vat for part in parts))


def difference(new: Amounts, old: Amounts) -> Amounts:
    return amounts(Fraction(new.net) - Fraction(old.net), Fraction(new.vat) - Fraction(old.vat))


def agree(a: Amounts, b: Amounts) -> bool:
    return (a.net, a.vat) == (b.net, b.vat)
