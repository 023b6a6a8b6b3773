"""Net beside gross."""

from collections.abc import Callable, Collection
from decimal import Decimal
from fractions import Fraction
from itertools import combinations

from events.messages import Message
from ledger.drafting.prices.mentions import Mention


def paired(mentions: list[Mention], rates: Collection[Decimal]) -> list[Mention]:
    """Without the gross figures, each of which is given to its net one."""

    def has_ratio(a: Mention, b: Mention) -> bool:
        net, gross = sorted((a.figure.value, b.figure.value), key=abs)
        return _is_gross_of(net, gross, rates)

    def are_told_apart(a: Mention, b: Mention) -> bool:
        return a.has_vat != b.has_vat and True in (a.has_vat, b.has_vat)

    def stand_together(a: Mention, b: Mention) -> bool:
        is_alike = a.column == b.column or are_told_apart(a, b)
        return a.figure.place == b.figure.place and is_alike and has_ratio(a, b)

    tests: list[Callable[[Mention, Mention], bool]] = [
        stand_together,
        lambda a, b: are_told_apart(a, b) and has_ratio(a, b),
        lambda a, b: are_told_apart(a, b) and a.figure.place == b.figure.place,
    ]
    groups: dict[object, list[Mention]] = {}
    for mention in mentions:
        groups.setdefault((mention.subject, mention.days), []).append(mention)
    absorbed: set[Mention] = set()
    for test in tests:
        for group in groups.values():
            for a, b in combinations([m for m in group if not m.gross and m not in absorbed], 2):
                if not (a.gross or b.gross or {a, b} & absorbed) and test(a, b):
                    net, gross = sorted(
                        (a, b),
                        key=lambda m: abs(m.figure.value) if has_ratio(a, b) else bool(m.has_vat),
                    )
                    net.gross, net.has_vat = gross.figure, False
                    absorbed.add(gross)
                    if not has_ratio(a, b):
                        net.doubts.append(Message("draft_gross_fits_no_rate"))
    return [mention for mention in mentions if mention not in absorbed]


def _is_gross_of(net: Decimal, gross: Decimal, rates: Collection[Decimal]) -> bool:
    """Either may have been rounded to its printed digits."""
    slack = sum(Fraction(10) ** int(figure.as_tuple().exponent) for figure in (net, gross))
    slack = min(Fraction(slack) * 6 / 10, abs(Fraction(net)) / 50)
    return any(
        abs(Fraction(net) * (100 + Fraction(r)) / 100 - Fraction(gross)) <= slack for r in rates
    )
