"""Finding a table's header, which can take two rows and have a row of units below it."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice, zip_longest
from typing import NamedTuple

from ledger.intake.tables.headings import column_name, quantity_heading
from ledger.intake.tables.table import IsKnown, Row, heading
from ledger.intake.unit_words import UNIT, units_in

BETWEEN_HALVES = " / "
"""It joins a heading's two rows, where they do not make a known heading together."""

_ROWS_SEARCHED = 30
_UNIT = re.compile(
    rf"[\[(]?(?:(?:v|in) )?(?:{UNIT}|EUR|€|%|A|ks)\.?(?: ?/ ?\w+| {UNIT})?"
    r"(?: (?:bez|s) DPH)?[\])]?|\(?(?:bez|s) DPH\)?",
    re.IGNORECASE,
)
_HINT = re.compile(
    r"|text|kod|code|cislo|number|datum|date|den|day|ano_nie|yes_no|n_a|(?:(?:[dmyrh]+|ss)_?){2,7}"
)
"""What a row of units has under a column that has no unit, as `heading` spells it."""
_FIGURE = re.compile(r"(?<![^\W\d])\d")


class Header(NamedTuple):
    """A row that may be the header, with the rows that stand above it."""

    known: int
    """How many of its headings are known."""
    row: Row
    above: tuple[Row, ...]
    """The upper of two header rows is among them, since not all of it joins a heading."""


def best_header(rows: Iterable[Row], is_known: IsKnown) -> Header | None:
    """Choose as the header the first of the top rows that has the most known headings."""
    top = list(islice(rows, _ROWS_SEARCHED))
    best = max(_candidates(top, is_known), key=lambda header: header.known, default=None)
    if best is None:
        return None
    below = next((row for row in top if row.line >= best.row.line + best.row.lines), None)
    if below and best.known and all(_is_hint(c) or _UNIT.fullmatch(c) for c in below.cells):
        pairs = zip_longest(best.row.cells, below.cells, fillvalue="")
        return best._replace(row=_spanning(best.row, below, [_with_unit(*pair) for pair in pairs]))
    return best


def _candidates(rows: list[Row], is_known: IsKnown) -> Iterator[Header]:
    """Yield each row alone, and joined with the next where that may be its second half."""

    def count(row: Row) -> int:
        return len(set(filter(is_known, row.cells)))

    for place, (row, below) in enumerate(zip_longest(rows, rows[1:])):
        above = tuple(rows[:place])
        if below and not any(map(_FIGURE.search, below.cells)):
            both = _spanning(row, below, list(_joined(row, below, is_known)))
            is_needed = count(both) > max(count(row), count(below))
            is_shared = min(count(row), count(below)) > 1 or (
                any(map(quantity_heading, row.cells)) and sum(map(bool, row.cells)) > 1
            )
            if is_needed or (is_shared and count(below) > 1):
                yield Header(count(both), both, (*above, row))
        yield Header(count(row), row, above)


def _joined(upper: Row, lower: Row, is_known: IsKnown) -> Iterator[str]:
    """Yield each column's heading. An upper cell may also stand over the empty ones after it."""
    group = ""
    for above, below in zip_longest(upper.cells, lower.cells, fillvalue=""):
        group = above or (group if below else "")
        is_bound = bool(units_in(group) and (above or quantity_heading(below)))
        if not below or (above and not heading(below)):
            yield above
        elif is_known(both := f"{group} {below}".strip()):
            yield both
        elif above and _UNIT.fullmatch(below):
            yield _with_unit(above, below)
        elif not is_bound and (is_known(below) or not above):
            yield below
        elif _is_hint(below) or column_name(above) == column_name(below):
            yield group
        else:
            yield f"{group}{BETWEEN_HALVES}{below}"


def _is_hint(cell: str) -> bool:
    return bool(_HINT.fullmatch(heading(cell)))


def _with_unit(name: str, unit: str) -> str:
    if _is_hint(unit) or f"_{heading(unit)}_" in f"_{heading(name)}_":
        return name
    return f"{name} ({unit.strip('[]()')})".strip()


def _spanning(first: Row, last: Row, cells: list[str]) -> Row:
    return Row(first.line, cells, last.line + last.lines - first.line)
