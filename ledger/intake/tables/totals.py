"""Rows of totals, which are checked against the other rows and then left out."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from decimal import MAX_PREC, Context, Decimal
from threading import Lock
from typing import NamedTuple

from events.stopping import stop_if_asked
from ledger.intake.tables.table import Row, Table, heading

FigureReader = Callable[[str, Mapping[str, str]], Decimal]
"""Reads the named cell among a row's cells, or raises `ValueError`."""

_WORD = "(?:spolu|celkom|celkovo|sucet|suma|sumar|medzisucet|totals?|subtotal|sum|\u03c3)"
_LABEL = re.compile(f"(?:celkovy_|grand_)?{_WORD}(?:_{_WORD})?")
_LONGER_LABEL = re.compile(f"{_WORD}_.*|.*_{_WORD}")
_MAY_BE_A_LABEL = re.compile("spolu|celko|s[uú][cč]et|total|sum|\u03a3", re.IGNORECASE)
_DAY = re.compile(r"\d:\d|\d[-./] ?\d\d?[-./] ?\d")
_BLANK = ("", "-", "\u2013", "x")
_FEWEST_TO_TELL_A_STRAY_ROW = 4
_EXACT = Context(prec=MAX_PREC)
_DIGITS_BEYOND_DOUBT = 12
"""A spreadsheet adds in binary, so the last digits of its sum can be off."""

_Sums = dict[str, Decimal]


class Mismatch(NamedTuple):
    column: str
    stated: Decimal
    found: Decimal


class Totals:
    """Tells rows of totals from others. The table is added up only once one of them is met."""

    def __init__(
        self, table: Table, names: Sequence[str], added: Collection[str], needed: Collection[str]
    ) -> None:
        """The columns `added` can have totals. Those `needed` are filled in any other row.

        Where none is said to be needed, any other row has a day or a time.
        """
        self._table, self._names = table, names
        self._added = {place: name for place, name in enumerate(names) if name in added}
        self._needed = [i for i, name in enumerate(names) if name in needed and name not in added]
        self._lock = Lock()
        self._checked: dict[object, tuple[dict[int, Mismatch], int]] = {}

    def is_labelled(self, row: Row) -> bool:
        """Tell whether a row starts with a word such as `Spolu`, and cannot be an ordinary row."""
        label = next(filter(None, row.cells), "")
        if not _MAY_BE_A_LABEL.search(label) or any(row.cells[len(self._names) :]):
            return False
        own, cells = row.cells.index(label), self._padded(row)
        blank = [cells[place] in _BLANK for place in self._needed if place != own]
        if not self._needed:
            return bool(_LABEL.fullmatch(heading(label))) and not any(map(_DAY.search, cells))
        if _LABEL.fullmatch(heading(label)):
            return any(blank) or self._names[own] in ("day", "start", "from")
        has_figure = any(cells[place] for place in self._added)
        return has_figure and all(blank) and bool(_LONGER_LABEL.fullmatch(heading(label)))

    def stated(self, row: Row) -> dict[str, str]:
        """Return the totals that a labelled row gives, by column."""
        label, cells = next(filter(None, row.cells)), self._padded(row)
        return {n: cells[i] for i, n in self._added.items() if cells[i] not in (label, *_BLANK)}

    def is_stray(self, row: Row) -> bool:
        """Tell whether a row, such as a footnote, has at most one of several needed cells."""
        filled = sum(bool(cell) for i, cell in enumerate(row.cells) if i in self._needed)
        return len(self._needed) >= _FEWEST_TO_TELL_A_STRAY_ROW and filled <= 1

    def has_only_figures(self, row: Row) -> bool:
        filled = (place for place, cell in enumerate(row.cells) if cell)
        return bool(self._needed) and all(place in self._added for place in filled)

    def check(
        self, readers: Sequence[FigureReader], notation: object
    ) -> tuple[dict[int, Mismatch], int]:
        """Return the totals that are wrong by all of the `readers`, by line, and the last line.

        The answer is kept for as long as the table's `notation` stays the same.
        """
        with self._lock:
            if notation not in self._checked:
                wrong, last = self._add_up(readers[0])
                for reader in readers[1:]:
                    if wrong:
                        again, _ = self._add_up(reader)
                        wrong = {line: each for line, each in wrong.items() if line in again}
                self._checked[notation] = wrong, last
            return self._checked[notation]

    def _add_up(self, read: FigureReader) -> tuple[dict[int, Mismatch], int]:
        """A total may be that of the rows since the last one, of all above it, or of all."""
        whole = dict.fromkeys(self._added.values(), Decimal())
        before, last = dict(whole), 0
        doubted: dict[int, tuple[_Sums, Mismatch]] = {}
        for row in self._table.rows():
            stop_if_asked()
            figures, last = self._figures(row, read), row.line
            if self.is_labelled(row) or self.has_only_figures(row):
                since = {name: _EXACT.subtract(whole[name], before[name]) for name in whole}
                if _mismatch(figures, whole) and (found := _mismatch(figures, since)):
                    doubted[row.line] = figures, found
                before = dict(whole)
            else:
                for name, figure in figures.items():
                    whole[name] = _EXACT.add(whole[name], figure)
        return {
            line: near if near.found else far
            for line, (figures, near) in doubted.items()
            if (far := _mismatch(figures, whole))
        }, last

    def _figures(self, row: Row, read: FigureReader) -> _Sums:
        """Read a row's figures. One that is no number has its own fault, or is no total."""
        cells, figures = dict(zip(self._names, self._padded(row), strict=False)), {}
        for name in self._added.values():
            if cells[name]:
                with suppress(ValueError):
                    figures[name] = read(name, cells)
        return figures

    def _padded(self, row: Row) -> list[str]:
        return row.cells + [""] * (len(self._names) - len(row.cells))


def _mismatch(stated: _Sums, sums: _Sums) -> Mismatch | None:
    """Find a total that is not its sum, rounded to the decimals that the total shows."""
    for name, total in stated.items():
        rounding = Decimal(5).scaleb(int(total.as_tuple().exponent) - 1)
        if abs(total - sums[name]) > max(rounding, abs(total).scaleb(-_DIGITS_BEYOND_DOUBT)):
            return Mismatch(name, total, sums[name])
    return None
