"""Putting back together what was wrapped: a table's cells, and paragraphs."""

import re
from collections.abc import Iterator
from dataclasses import replace

from events import limits
from ledger.drafting.layout.rows import row_of
from ledger.drafting.reading.lines import Cell, DocumentLine
from ledger.drafting.slovak.facts import FactReader
from ledger.drafting.slovak.figures import is_only_qualifiers

NUMBERED = re.compile(r"(?:[IVX]+|[A-Z]|\d\d?(?:\.\d\d?)*)\.[ /]+(?=[^\W\d])(?![a-zá-ž])|§ ?\d")

_LISTED = re.compile(r"[-•] |[a-z][).] ")
_FIELD = re.compile(r"(?!IČO)[A-ZČ]\w+(?: \w+)?: ")
_IN_BRACKETS = re.compile(r"\(\d[\d ,.]*\D{0,12}\)")
_UNIT_AND_WORDS = re.compile(r"(?:€|EUR|Eur)\S* [a-zá-ž(]")
_WRAPPED_LENGTH = 60


def paragraphs(lines: list[DocumentLine], reader: FactReader) -> Iterator[list[DocumentLine]]:
    """Group the lines into paragraphs. A row of a table is a paragraph of one line."""
    paragraph: list[DocumentLine] = []
    for line in _with_whole_cells(lines, reader):
        if paragraph and not _runs_on(paragraph, line):
            yield paragraph
            paragraph = []
        paragraph.append(line)
    yield paragraph


def _with_whole_cells(lines: list[DocumentLine], reader: FactReader) -> list[DocumentLine]:
    """Join to each row the lines into which its cells have wrapped."""
    whole: list[DocumentLine] = []
    for line, following in zip(lines, [*lines[1:], None], strict=True):
        joined = _below(whole[-1], line) if whole else None
        if joined and _belongs_above(whole[-1], line, joined, following, reader):
            whole[-1] = joined
        else:
            whole.append(line)
    return whole


def _below(row: DocumentLine, line: DocumentLine) -> DocumentLine | None:
    """Add a line's text to the row, if each of its cells stands under one of the row's."""
    if row.is_grid or line.is_grid or line.follows_gap or len(row.cells) < 2 or not row_of(row):
        return None
    cells = list(row.cells)
    for cell in line.cells:
        above = [place for place, other in enumerate(cells) if other.overlaps(cell)]
        if len(above) != 1:
            return None
        old = cells[above[0]]
        cells[above[0]] = Cell(f"{old.text} {cell.text}", old.left, old.right)
    return replace(row, cells=tuple(cells))


def _belongs_above(
    row: DocumentLine,
    line: DocumentLine,
    joined: DocumentLine,
    following: DocumentLine | None,
    reader: FactReader,
) -> bool:
    """Tell whether a line continues the row above, rather than being a title or the next label."""
    if own := row_of(line):
        return all(slot.cell and _IN_BRACKETS.fullmatch(slot.cell.text) for slot in own.slots)
    before, after = (row_of(each) for each in (row, joined))
    if not (before and after) or _LISTED.match(line.text) or NUMBERED.match(line.text):
        return False
    old, new, alone = (reader.facts(text) for text in (before.label, after.label, line.text))
    completes_a_name = (new.tariffs != old.tariffs and not alone.tariffs) or (
        new.when != old.when and not alone.when
    )
    opens_the_next = following and row_of(following) and following.text[0].islower()
    return completes_a_name or (line.text[0].islower() and not opens_the_next)


def _runs_on(paragraph: list[DocumentLine], line: DocumentLine) -> bool:
    """Tell whether a line continues the paragraph."""
    last = paragraph[-1]
    if any(each.is_grid or each.is_heading for each in (last, line)) or _has_columns(last):
        return False
    if any(opening.match(line.text) for opening in (_LISTED, NUMBERED, _FIELD)):
        return False
    if sum(len(each.text) + 1 for each in (*paragraph, line)) > limits.TEXT_CHARACTERS:
        return False
    if is_only_qualifiers(line.text):
        return bool(re.search(r"\d$", last.text))
    if re.search(r"\d$", last.text) and _UNIT_AND_WORDS.match(line.text) and len(line.cells) == 1:
        return True
    if len(last.text) < _WRAPPED_LENGTH or last.text.endswith((":", ";")):
        return False
    row = row_of(line)
    is_row = row and (len(line.cells) > 1 or len(row.slots) > 1 or not row.labels)
    if row and line.text[0].isupper() and last.text[-1] == ")":
        return False
    if row_of(last):
        return not row and line.text[0].islower() and last.text[-1] != "."
    if line.follows_gap:
        return line.text[0].islower() and last.text[-1] != "." and not is_row
    is_open = last.text[-1] != "." or re.search(r"\b(?:č|\d\d?)\.$", last.text)
    return line.text[0].islower() or bool(is_open and not is_row and not _has_columns(line))


def _has_columns(line: DocumentLine) -> bool:
    """Tell whether a line's gaps part columns, and not the single words of justified text."""
    return (
        len(line.cells) > 1
        and not (NUMBERED.match(line.text) and len(line.cells) == 2)
        and (
            bool(row_of(line))
            or len(line.text) < _WRAPPED_LENGTH
            or line.cells[1].left - line.cells[0].right > 2
        )
    )
