"""Putting back the line breaks of a text that has lost them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from ledger.drafting.layout.rows import LONGEST_ROW
from ledger.drafting.reading.lines import Cell, DocumentLine
from ledger.drafting.slovak.figures import (
    PrintedFigure,
    is_only_qualifiers,
    numbers_in,
    qualifiers_end,
)
from ledger.drafting.slovak.tariffs import CODE
from ledger.drafting.slovak.text import fold, sentences

_REASONING = re.compile(r"\b(?:Odôvodnenie|ODÔVODNENIE)(?: ?:| (?=[A-ZÚČ\d]))")
_OPENS_A_LINE = re.compile(
    r"• |(?<=[:,;.\d)] )(?<!písm\. )(?<!§ \d )[a-z]\) |(?<=takto:) "
    r"|(?<=[.:] )(?<!ods\. )(?<!č\. )(?<! \d\. )(?:[IVX]+|\d\d?)\. (?=[A-ZČŠŽÚ])"
)
_LAST_CODES = re.compile(rf"(?:{CODE}[ /]*)+(?:[-:\d ]|nad|od|do|[kM]Wh|vrátane)*$")
_END_OF_HEADER = re.compile(r"(?:dph|/ ?(?:[km]wh?|m3|mes\w*\.?))\)? ")


def with_line_breaks(lines: list[DocumentLine]) -> Iterator[DocumentLine]:
    """Cut each long line where a list's item, a table's row or the reasoning begins."""
    for line in lines:
        text = line.text
        cuts = [] if line.is_grid else sorted({0, len(text), *_cuts(text)})
        if len(cuts) <= 2:
            yield line
            continue
        for start, end in pairwise(cuts):
            if piece := text[start:end].strip():
                yield replace(
                    line, cells=(Cell(piece, 0, len(piece)),), follows_gap=True, has_positions=False
                )


def _cuts(text: str) -> Iterator[int]:
    yield from (cut for found in _REASONING.finditer(text) for cut in found.span())
    if len(text) <= LONGEST_ROW:
        return
    yield from (found.start() for found in _OPENS_A_LINE.finditer(text))
    for offset, sentence in sentences(text):
        rows = list(_row_cuts(sentence))
        title_ends = (
            [colon.end() for colon in re.finditer(": ", sentence[: rows[0]])] if rows else []
        )
        yield from (offset + cut for cut in (rows and [0, *title_ends[-1:], *rows]))


def _row_cuts(sentence: str) -> Iterator[int]:
    """Yield the ends of the rows: figures that have no currency, or that follow a bare code."""
    start, is_first = 0, True
    for run in _runs(sentence):
        label = sentence[start : run[0].start]
        codes = _LAST_CODES.search(label)
        is_bare = not any(figure.is_money for figure in run)
        if codes:
            yield start + codes.start()
        elif is_first and is_bare and run[1:]:
            yield from [start + unit.end() for unit in _END_OF_HEADER.finditer(fold(label))][-1:]
        start = run[-1].end if is_bare else qualifiers_end(sentence, run[-1].end)
        if codes or (is_bare and (run[1:] or label.endswith(") "))):
            yield start
            is_first = False


def _runs(sentence: str) -> list[list[PrintedFigure]]:
    """Group the figures that no word parts."""
    runs: list[list[PrintedFigure]] = []
    for figure in (each for each in numbers_in(sentence) if each.looks_like_a_price):
        if runs and is_only_qualifiers(sentence[runs[-1][-1].end : figure.start]):
            runs[-1].append(figure)
        else:
            runs.append([figure])
    return runs
