"""What an invoice says that it comes to, and how near that is to a bill."""

from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

from events.bills import Amounts
from events.refusals import BadInput

Count = TypeVar("Count", bound=Any)
"""A whole number, or an array of them."""


def in_whole_cents(amount: Decimal) -> int:
    return int(Fraction(amount) * 100)


class Billed(NamedTuple):
    """An invoice's totals in cents. Net and VAT are None where it gives only the gross."""

    gross: int
    net: int | None = None
    vat: int | None = None

    @classmethod
    def of(cls, net: Decimal | None, vat: Decimal | None, gross: Decimal | None) -> "Billed":
        """Take the gross alone, or any two or all three of the amounts."""
        given = [None if each is None else in_whole_cents(each) for each in (net, vat, gross)]
        match given:
            case [int(own), int(tax), None]:
                return cls(own + tax, own, tax)
            case [int(own), None, int(whole)]:
                return cls(whole, own, whole - own)
            case [None, int(tax), int(whole)]:
                return cls(whole, whole - tax, tax)
            case [own_or_none, tax_or_none, int(whole)]:
                return cls(whole, own_or_none, tax_or_none)
        raise BadInput("billed_amount_missing")

    def with_note(self, note: "Billed") -> "Billed":
        if self.net is None or self.vat is None or note.net is None or note.vat is None:
            return Billed(self.gross + note.gross)
        return Billed(self.gross + note.gross, self.net + note.net, self.vat + note.vat)

    def less(self, bill: Amounts) -> tuple[int, int, int]:
        """Return how much more it is than a bill: in gross, and where known, in net and in VAT."""
        gross = self.gross - in_whole_cents(bill.gross)
        if self.net is None or self.vat is None:
            return gross, 0, 0
        return gross, self.net - in_whole_cents(bill.net), self.vat - in_whole_cents(bill.vat)


def rounding_allowed(lines: Count) -> tuple[Count, Count, Count]:
    """Return how far rounding can move the gross, the net and the VAT, in cents.

    Each line may be a cent off, and the gross bears the VAT on those cents too.
    """
    return lines + (lines + 3) // 4, lines, lines
