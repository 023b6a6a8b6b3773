"""Putting back together a table that was saved with each cell on a line of its own."""

import re
from dataclasses import replace
from itertools import groupby

from ledger.drafting.layout.rows import row_of
from ledger.drafting.reading.lines import Cell, DocumentLine
from ledger.drafting.slovak.facts import FactReader
from ledger.drafting.slovak.figures import is_only_qualifiers

_BARE_FIGURE = re.compile(r"\d+(?: \d{3})*[.,]\d+(?: ?€)?")
_LONGEST_HEADING = 60
_LINES_OF_A_LABEL = 8


def with_whole_rows(lines: list[DocumentLine], reader: FactReader) -> list[DocumentLine]:
    """Join each run of lines that hold nothing but one figure, and the lines of its label."""
    whole: list[DocumentLine] = []
    for is_figure, run in groupby(lines, _is_lone_figure):
        stacked = list(run)
        if is_figure and len(stacked) > 1:
            start = _start_of_label(whole, reader)
            whole[start:] = [*_as_one(whole[start:]), *_as_one(stacked)]
        else:
            whole += stacked
    return whole


def _as_one(lines: list[DocumentLine]) -> list[DocumentLine]:
    text = " ".join(line.text for line in lines)
    return [replace(first, cells=(Cell(text, 0, len(text)),)) for first in lines[:1]]


def _start_of_label(above: list[DocumentLine], reader: FactReader) -> int:
    """Return where the lines begin that stand between a row and the heading or row before it."""
    for start in range(len(above), max(0, len(above) - _LINES_OF_A_LABEL), -1):
        line = above[start - 1]
        if row_of(line) or reader.facts(line.text).describes_a_figure:
            return start
        if not _is_short(line):
            break
    return len(above)


def _is_short(line: DocumentLine) -> bool:
    """Tell whether a line could be one cell, and is neither a sentence nor several columns."""
    is_spread = line.cells[-1].right - line.cells[0].left > len(line.text) + 2
    is_sentence = len(line.text) > _LONGEST_HEADING or line.text[-1] in ".:"
    return not (line.is_grid or is_spread or is_sentence)


def _is_lone_figure(line: DocumentLine) -> bool:
    return not line.is_grid and len(line.cells) == 1 and bool(_BARE_FIGURE.fullmatch(line.text))


def stacked_header(
    above: list[DocumentLine], columns: int, reader: FactReader
) -> tuple[list[DocumentLine], int]:
    """Make a header of the headings that stand one below another at the end of `above`.

    Return it with the number of lines that it takes up. Each `columns` headings make one line.
    """
    headings: list[tuple[str, int]] = []
    wrapped: list[str] = []
    for count, line in enumerate(reversed(above), 1):
        if not _is_short(line):
            break
        wrapped.insert(0, line.text)
        goes_on = line.text[0].islower() or (line.text[0] == "(" and is_only_qualifiers(line.text))
        if line.follows_gap or not goes_on:
            if not reader.facts(text := " ".join(wrapped)).describes_a_figure:
                break
            headings.insert(0, (text, count))
            wrapped = []
    headings = headings[len(headings) % columns :] if columns > 1 else []
    rows = (headings[start : start + columns] for start in range(0, len(headings), columns))
    header = [
        DocumentLine(
            above[-row[0][1]].place,
            tuple(Cell(text, n, n + 1) for n, (text, _) in enumerate(row)),
            has_positions=False,
        )
        for row in rows
    ]
    return header, headings[0][1] if headings else 0
