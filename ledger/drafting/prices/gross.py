"""Pairing each net figure with the gross one that is printed beside it."""

from collections.abc import Callable, Collection
from decimal import Decimal
from fractions import Fraction
from itertools import combinations

from events.messages import Message
from ledger.drafting.prices.candidates import PriceCandidate


def paired(candidates: list[PriceCandidate], rates: Collection[Decimal]) -> list[PriceCandidate]:
    """Attach each gross figure to its net one, and return the candidates that remain."""

    def has_ratio(a: PriceCandidate, b: PriceCandidate) -> bool:
        net, gross = sorted((a.figure.value, b.figure.value), key=abs)
        return _is_gross_of(net, gross, rates)

    def are_told_apart(a: PriceCandidate, b: PriceCandidate) -> bool:
        return a.has_vat != b.has_vat and True in (a.has_vat, b.has_vat)

    def stand_together(a: PriceCandidate, b: PriceCandidate) -> bool:
        is_alike = a.column == b.column or are_told_apart(a, b)
        return a.figure.place == b.figure.place and is_alike and has_ratio(a, b)

    tests: list[Callable[[PriceCandidate, PriceCandidate], bool]] = [
        stand_together,
        lambda a, b: are_told_apart(a, b) and has_ratio(a, b),
        lambda a, b: are_told_apart(a, b) and a.figure.place == b.figure.place,
    ]
    groups: dict[object, list[PriceCandidate]] = {}
    for candidate in candidates:
        groups.setdefault((candidate.subject, candidate.days), []).append(candidate)
    absorbed: set[PriceCandidate] = set()
    for test in tests:
        for group in groups.values():
            for a, b in combinations([c for c in group if not c.gross and c not in absorbed], 2):
                if not (a.gross or b.gross or {a, b} & absorbed) and test(a, b):
                    net, gross = sorted(
                        (a, b),
                        key=lambda c: abs(c.figure.value) if has_ratio(a, b) else bool(c.has_vat),
                    )
                    net.gross, net.has_vat = gross.figure, False
                    absorbed.add(gross)
                    if not has_ratio(a, b):
                        net.doubts.append(Message("draft_gross_fits_no_rate"))
    return [candidate for candidate in candidates if candidate not in absorbed]


def _is_gross_of(net: Decimal, gross: Decimal, rates: Collection[Decimal]) -> bool:
    """Tell whether one of the rates leads from net to gross, allowing for the rounding of both."""
    slack = sum(Fraction(10) ** int(figure.as_tuple().exponent) for figure in (net, gross))
    slack = min(Fraction(slack) * 6 / 10, abs(Fraction(net)) / 50)
    return any(
        abs(Fraction(net) * (100 + Fraction(r)) / 100 - Fraction(gross)) <= slack for r in rates
    )
