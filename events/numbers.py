"""The one number parser and the one rounding rule. Nothing here passes through a float."""

import re
from collections.abc import Iterable
from decimal import Context, Decimal, Inexact, localcontext
from fractions import Fraction
from typing import Literal

from events import limits
from events.messages import InvalidValue

DecimalMark = Literal[".", ","]

DERIVED_PLACES = 10

_EXACT = Context(prec=10 * limits.DIGITS, traps=[Inexact])
_NUMBER = re.compile(
    r"(?P<sign>[+-]?)"
    r"(?P<whole>\d*|[1-9]\d{0,2}(?P<group>[ .,'])\d{3}(?:(?P=group)\d{3})*)"
    r"(?:(?P<mark>[.,])(?P<fraction>\d+))?",
    re.ASCII,
)
_DECIMAL_OR_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_PLAIN = re.compile(r"\d{1,20}(?:\.\d{1,20})?", re.ASCII)
_EXPONENT = re.compile(r"[+-]?\d(?:[.,]\d+)?[eE][+-]?\d\d?", re.ASCII)
_DECIMALS = [f".{cents:02}" for cents in range(100)]
_TYPOGRAPHY = str.maketrans("\u00a0\u202f\u2009\u2212\u2019", "   -'")


class DoubtfulNumber(InvalidValue):
    """The text can be read as a decimal or as grouped thousands."""


def parse_number(text: str, mark: DecimalMark | None = ".", *, certain: bool = False) -> Decimal:
    """Read `1234.5`, `1234,5` or `1 234,5`, keeping the digits as written.

    Only a form such as `1,234` depends on `mark`, the decimal mark expected. With the other
    mark it is refused as doubtful, or read as thousands if the user made the mark `certain`.
    """
    if mark == "." and _PLAIN.fullmatch(text):
        return Decimal(text)
    if _EXPONENT.fullmatch(text.strip()):
        # A spreadsheet's 1.23457E+11 has lost digits, so only a form that shows all is read.
        exact = Decimal(text.replace(",", "."))
        if int(exact.as_tuple().exponent) <= 0:
            return parse_number(plain(exact))
    match = _match(text)
    if match is None:
        raise InvalidValue("not_a_number", text=text)
    whole, fraction = re.sub(r"\D", "", match["whole"]), match["fraction"]
    if len(whole) + len(fraction or "") > limits.DIGITS:
        raise InvalidValue("too_many_digits", most=limits.DIGITS)
    if fraction and match["mark"] != mark:
        doubtful = _DECIMAL_OR_THOUSANDS.fullmatch(match[0])
        if doubtful and certain:
            whole, fraction = whole + fraction, None
        elif doubtful:
            decimal, thousands = Decimal(f"{whole}.{fraction}"), int(whole + fraction)
            raise DoubtfulNumber(
                "ambiguous_number", text=text, decimal=decimal, thousands=thousands
            )
        elif certain:
            raise InvalidValue("wrong_decimal_mark", text=text, mark=mark)
    number = Decimal(f"{match['sign']}{whole or 0}.{fraction or ''}")
    return number if number else number.copy_abs()


def decimal_mark_of(text: str) -> str | None:
    """The decimal mark that `text` shows beyond doubt, if it is a number with one."""
    match = _match(text)
    if match is None or _DECIMAL_OR_THOUSANDS.fullmatch(match[0]):
        return None
    return match["mark"]


def looks_numeric(text: str) -> bool:
    return _match(text) is not None


def _match(text: str) -> re.Match[str] | None:
    if len(text) > limits.LABEL_CHARACTERS:
        return None
    match = _NUMBER.fullmatch(text.translate(_TYPOGRAPHY).strip())
    if match is None or not (match["whole"] or match["fraction"]):
        return None
    return None if match["mark"] and match["mark"] == match["group"] else match


def exact_sum(numbers: Iterable[Decimal]) -> Fraction:
    """Add decimals with no rounding, also inside the products that `numbers` yields.

    This is as exact as adding fractions, and much faster.
    """
    with localcontext(_EXACT):
        return Fraction(sum(numbers))


def round_half_away(value: Fraction, places: int) -> Decimal:
    """Round to exactly `places` decimals, a half going away from zero. Never `-0.00`."""
    return Decimal(f"{_units(value, places)}E-{places}")


def _units(value: Fraction, places: int) -> int:
    """Round to a whole number of units of the last decimal place."""
    numerator, denominator = value.as_integer_ratio()
    units: int = (2 * abs(numerator) * 10**places + denominator) // (2 * denominator)
    return -units if numerator < 0 else units


def cents(value: Fraction) -> Decimal:
    """Round an amount to whole cents."""
    return round_half_away(value, 2)


def shortest(value: Fraction, at_most: int = DERIVED_PLACES, at_least: int = 0) -> Decimal:
    """Show a derived figure: rounded to `at_most` decimals, with no needless zeros."""
    units, places = _units(value, at_most), at_most
    while places > at_least and units % 10 == 0:
        units, places = units // 10, places - 1
    return Decimal(f"{units}E-{places}")


def plain(number: Decimal) -> str:
    """The digits of `number`, never in exponent form."""
    return format(number, "f")


def in_cents(text: str) -> int:
    """Read an amount that `plain` has written with two decimals."""
    if text[-3:-2] != ".":
        raise InvalidValue("amount_not_in_cents", text=text)
    return int(text.replace(".", "", 1))


def in_euros(amount: int) -> str:
    """Write a number of cents as `plain` writes the amount."""
    if amount < 0:
        return f"-{-amount // 100}{_DECIMALS[-amount % 100]}"
    return f"{amount // 100}{_DECIMALS[amount % 100]}"
