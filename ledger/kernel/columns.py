"""Columns of text as arrays of integers.

Only the plainest form of a number is read by Polars. Every other text is read once, by the parser
that reads single rows, and what that parser refuses is marked UNREADABLE.
"""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from threading import Lock

import numpy as np
import polars as pl

from ledger.intake.tables.sheet import Sheet
from ledger.kernel.calendar import Ints

UNREADABLE = -(2**62)

_MOST_TEXTS = 100_000
_WHOLE_DIGITS = 11


class Texts:
    """For a column with few different texts, such as days or tariffs."""

    def __init__(self, parse: Callable[[str], int]) -> None:
        self._parse, self._lock = parse, Lock()
        self._values: dict[str, int] = {}
        self._known = self._learn(pl.Series([], dtype=pl.String))

    def read(self, column: pl.Series) -> Ints:
        known, values = self._known
        codes = column.cast(known, strict=False)
        if codes.null_count() > column.null_count():
            known, values = self._known = self._learn(column.filter(codes.is_null()))
            codes = column.cast(known, strict=False)
        if codes.null_count() > column.null_count():
            known, values = self._learn(column)  # Another thread has emptied the table meanwhile.
            codes = column.cast(known)
        return values.take(codes.to_physical().fill_null(0).to_numpy())

    def _learn(self, texts: pl.Series) -> tuple[pl.Enum, Ints]:
        with self._lock:
            if len(self._values) > _MOST_TEXTS:
                self._values = {}
            for text in ("", *texts.drop_nulls().unique().sort()):
                if text not in self._values:
                    self._values[text] = self._value_of(text)
            return pl.Enum(list(self._values)), np.array(list(self._values.values()), np.int64)

    def _value_of(self, text: str) -> int:
        try:
            return self._parse(text)
        except ValueError:
            return UNREADABLE


def read_numbers(
    column: pl.Series,
    sheet: Sheet,
    places: int,
    empty: int,
    *,
    signed: bool,
    read: Callable[[str], Decimal] | None = None,
) -> Ints:
    """In units of `places` decimals. A text that is not plain goes to `read`, or to the sheet."""
    values = np.full(len(column), empty, np.int64)
    texts, filled = column.drop_nulls(), np.flatnonzero(column.is_not_null().to_numpy())
    # Three decimals can be thousands, unless the file keeps to one mark.
    decimals = f"[{sheet.mark}][0-9]{{1,{places}}}" if sheet.mark else "[.,][0-9]{1,2}"
    decimals = "" if sheet.awaits_a_mark else decimals
    is_plain = texts.str.contains(f"^{'-?' * signed}[0-9]{{1,{_WHOLE_DIGITS}}}(?:{decimals})?$")

    def parse(text: str) -> int:
        if not text.strip():
            return empty
        value = Fraction(read(text) if read else sheet.parse(text.strip())) * 10**places
        fits = value.denominator == 1 and abs(value) < 10 ** (_WHOLE_DIGITS + places)
        return int(value) if fits and (signed or value >= 0) else UNREADABLE

    if not is_plain.all():
        values[filled[~is_plain.to_numpy()]] = Texts(parse).read(texts.filter(~is_plain))
        texts, filled = texts.filter(is_plain), filled[is_plain.to_numpy()]
    pointed = texts if sheet.mark == "." else texts.str.replace(",", ".", literal=True)
    units = pointed.cast(pl.Decimal(18, places)).to_physical()
    values[filled] = units.cast(pl.Int64, wrap_numerical=True).to_numpy()  # 18 digits always fit.
    return values
