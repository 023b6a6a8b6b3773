"""Arrays as the columns of a result."""

import io
from decimal import Decimal
from fractions import Fraction
from functools import cache

import polars as pl

from events.numbers import cents, plain
from ledger.kernel.calendar import HORIZON, Ints
from ledger.output.results import FORMULA_STARTS

_STARTS = "".join(f"\\x{ord(character):02x}" for character in FORMULA_STARTS)


def money(amounts: Ints) -> pl.Series:
    """Turn cents into euros. What is too large for 64 bits comes as Python's own integers."""
    if amounts.dtype == object:
        return pl.Series(
            [plain(cents(Fraction(amount, 100))) for amount in amounts], dtype=pl.String
        )
    return decimals(amounts, 2)


def decimals(units: Ints, places: int) -> pl.Series:
    """Move the decimal point of whole numbers to the left."""
    unit = pl.Series([Decimal(f"1E-{places}")], dtype=pl.Decimal(38, places))
    return pl.Series(units).cast(pl.Decimal(38, 0)) * unit


def days(numbers: Ints) -> pl.Series:
    return _days().gather(numbers)


@cache
def _days() -> pl.Series:
    return pl.date_range(HORIZON.first, HORIZON.last, eager=True).cast(pl.String)


def inert_texts(texts: pl.Series) -> pl.Series:
    if not any(str(texts.min())[:1] <= start <= str(texts.max())[:1] for start in FORMULA_STARTS):
        return texts  # The usual case, which is far quicker to see so.
    risky = texts.str.contains(f"^[{_STARTS}]")
    return ("'" + texts).zip_with(risky, texts) if risky.any() else texts


def as_csv(frame: pl.DataFrame, *, is_bare: bool = False) -> bytes:
    """Write rows as CSV. `is_bare` promises that no cell needs quotes, which saves looking."""
    buffer = io.BytesIO()
    frame.write_csv(buffer, include_header=False, quote_style="never" if is_bare else "necessary")
    return buffer.getvalue()
