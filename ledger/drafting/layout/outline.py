"""A document as a sequence of passages and tables."""

import re
from bisect import bisect_right
from dataclasses import dataclass, field, replace
from itertools import takewhile

from events.messages import Message
from ledger.drafting.layout.rows import FigureRow, row_of
from ledger.drafting.layout.run_on import with_line_breaks
from ledger.drafting.layout.stacking import stacked_header, with_whole_rows
from ledger.drafting.layout.wrapping import NUMBERED, paragraphs
from ledger.drafting.reading.lines import Cell, DocumentLine, tidy
from ledger.drafting.slovak.facts import FactReader
from ledger.drafting.slovak.figures import CURRENCY, is_only_qualifiers, numbers_in
from ledger.drafting.slovak.text import fold, sentences

_ENDS_IN_ABBREVIATION = re.compile(r"\b[a-z]\. ?[a-z]\.$")
_END_OF_A_LABEL = re.compile(r"\(|[a-zá-ž]{2}")
_TITLE_LENGTH = 140
_LINES_BETWEEN_ROWS = 3


@dataclass(frozen=True)
class Passage:
    """A title, a paragraph or an item of a list, on one line or wrapped over several."""

    lines: tuple[DocumentLine, ...]
    is_label: bool = False
    """It belongs to the figures on the next line alone."""

    @property
    def text(self) -> str:
        return " ".join(line.text for line in self.lines)

    @property
    def is_section(self) -> bool:
        """Tell whether it is a title that ends what the titles before it began."""
        is_marked = self.lines[0].is_heading or NUMBERED.match(self.text) or self.text.isupper()
        return bool(is_marked) and len(self.text) <= _TITLE_LENGTH

    @property
    def is_title(self) -> bool:
        is_sentence = self.text[-1] in ".,;" and not _ENDS_IN_ABBREVIATION.search(self.text)
        return self.is_section or (len(self.text) <= _TITLE_LENGTH and not is_sentence)

    def place_of(self, offset: int) -> Message:
        """Return the place of the line in which the character at `offset` stands."""
        starts = [0]
        for line in self.lines[:-1]:
            starts.append(starts[-1] + len(line.text) + 1)
        return self.lines[bisect_right(starts, offset) - 1].place


@dataclass
class DocumentTable:
    """A header, and the rows below it with any short passages between them."""

    header: list[DocumentLine]
    body: list[FigureRow | Passage] = field(default_factory=list)

    @property
    def rows(self) -> list[FigureRow]:
        return [entry for entry in self.body if isinstance(entry, FigureRow)]


def outline(lines: list[DocumentLine], reader: FactReader) -> list[Passage | DocumentTable]:
    """Group lines into passages and tables, giving each table its header and each row its label."""
    parts: list[Passage | DocumentTable] = []
    waiting: list[Passage] = []
    table: DocumentTable | None = None
    restored = with_whole_rows(list(with_line_breaks(lines)), reader)
    for entry in map(_entry, paragraphs(restored, reader)):
        if isinstance(entry, Passage):
            waiting.append(entry)
            continue
        row = _labelled(entry, waiting, table, reader)
        header = _take_stacked_header(waiting, row, reader) or _take_header(waiting, row, reader)
        if not (header or (table and table.header and _continues(table, waiting, row))):
            header = _header_above([*parts, *waiting], row, reader)
        if header or not table or not _continues(table, waiting, row):
            parts += [*waiting, table := DocumentTable(header)]
        else:
            table.body += waiting
        table.body.append(row)
        waiting = []
    return [*parts, *waiting]


def _entry(lines: list[DocumentLine]) -> FigureRow | Passage:
    if len(lines) == 1:
        return row_of(lines[0]) or Passage((lines[0],))
    return Passage(tuple(replace(line, cells=(Cell(tidy(line.text), 0, 1),)) for line in lines))


def _labelled(
    row: FigureRow, waiting: list[Passage], table: DocumentTable | None, reader: FactReader
) -> FigureRow:
    """Complete a row's label from above it: from the row before, or from a line of its own."""
    above = table.rows[-1] if table and not waiting else None
    is_cut = waiting and _lacks_its_start(row, waiting[-1])
    if is_cut and _could_label(waiting[-1], row, reader):
        is_wrapped = len(waiting) > 1 and waiting[-1].text[0].islower() and waiting[-2].is_title
        count = 2 if is_wrapped and _could_label(waiting[-2], row, reader) and not row.labels else 1
        lines = tuple(line for passage in waiting[-count:] for line in passage.lines)
        waiting[-count:] = [label := Passage(lines, is_label=True)]
        *_, (_, ending) = sentences(label.text)
        return replace(row, labels=(Cell(ending, -1, 0), *row.labels))
    if above and (row.line.is_grid or not row.labels):
        first = (
            row.line.cells[0].left
            if row.labels
            else max((c.right for c in above.labels), default=0)
        )
        has_own = bool(reader.facts(row.label).tariffs)
        beside = (cell for cell in above.labels if cell.right <= first)
        kept = (cell for cell in beside if not (has_own and reader.facts(cell.text).tariffs))
        return replace(row, labels=(*kept, *row.labels))
    return row


def _lacks_its_start(row: FigureRow, above: Passage) -> bool:
    """Tell whether a row has no label, or only the end of one that was wrapped."""
    is_end = _END_OF_A_LABEL.match(row.label) and not (row.line.is_grid or row.line.follows_gap)
    is_open = above.is_title and not (above.is_section or above.text.endswith(":"))
    return not row.labels or bool(is_end and is_open and len(above.lines[0].cells) == 1)


def _could_label(passage: Passage, row: FigureRow, reader: FactReader) -> bool:
    is_subtitle = _names_a_group(passage, reader) and reader.facts(row.label).nature
    return not (is_subtitle or _has_money(passage) or _heads_columns(passage, row, reader))


def _names_a_group(passage: Passage, reader: FactReader) -> bool:
    """Tell whether a line is one word, such as "Stočné", that says what the rows below it price."""
    return " " not in passage.text and bool(reader.facts(passage.text).service)


def _has_money(passage: Passage) -> bool:
    return any(figure.is_money for figure in numbers_in(passage.text))


def _heads_columns(passage: Passage, row: FigureRow, reader: FactReader) -> bool:
    [first, *others] = passage.lines[0].cells
    if len(passage.lines) > 1 or _has_money(passage) or passage.lines[0].is_heading:
        return False
    if others:
        return any(reader.facts(cell.text).heads_a_column for cell in others)
    has_pieces = len(list(reader.pieces(first.text))) > 1 and not first.text.endswith((".", ":"))
    return (has_pieces and len(row.slots) > 1) or (
        is_only_qualifiers(first.text) and reader.facts(first.text).describes_a_figure
    )


def _take_header(waiting: list[Passage], row: FigureRow, reader: FactReader) -> list[DocumentLine]:
    """Move the lines that head the row's columns out of those that wait."""
    is_label = bool(waiting) and waiting[-1].is_label
    margin, end = row.line.cells[0].right if row.labels else 0, len(waiting) - is_label

    def could_head(passage: Passage) -> bool:
        [line, *wrapped] = passage.lines
        is_placed = len(line.cells) > 1 or line.cells[0].left >= max(margin, 1)
        is_like = not wrapped and line.is_grid == row.line.is_grid
        return _heads_columns(passage, row, reader) or (
            is_like and is_placed and not passage.is_section
        )

    # One title can stand between a header and its first row.
    if end > 1 and not could_head(waiting[end - 1]) and waiting[end - 1].is_title:
        end -= waiting[end - 1].lines[0].is_grid or _names_a_group(waiting[end - 1], reader)
    start = end
    while start and could_head(waiting[start - 1]):
        start -= 1
    if not any(_heads_columns(passage, row, reader) for passage in waiting[start:end]):
        return []
    header = [passage.lines[0] for passage in waiting[start:end]]
    del waiting[start:end]
    return header


def _take_stacked_header(
    waiting: list[Passage], row: FigureRow, reader: FactReader
) -> list[DocumentLine]:
    """Move the headings that stand one below another out of the lines that wait."""
    end = len(waiting) - (bool(waiting) and waiting[-1].is_label)
    single = takewhile(lambda p: len(p.lines) == 1 and not _has_money(p), reversed(waiting[:end]))
    above = [passage.lines[0] for passage in single][::-1]
    header, count = stacked_header(above, len(row.slots), reader)
    texts = (passage.text for passage in waiting[end - count : end])
    if any(len(list(reader.pieces(text))) >= len(row.slots) for text in texts):
        return []  # One line heads all the columns.
    del waiting[end - count : end]
    return header


def _header_above(
    parts: list[Passage | DocumentTable], row: FigureRow, reader: FactReader
) -> list[DocumentLine]:
    """Return the header of a table just above, if it names a tariff for each of a row's figures."""
    tables = (part for part in parts[-_LINES_BETWEEN_ROWS:] if isinstance(part, DocumentTable))
    for header in (table.header for table in tables if row.slots[1:]):
        if any(len(reader.facts(line.text).tariffs) == len(row.slots) for line in header):
            return header
    return []


def _continues(table: DocumentTable, between: list[Passage], row: FigureRow) -> bool:
    """Tell whether a row belongs to the table above it, despite the passages between them."""
    last = table.rows[-1]
    stands_alone = (between or not row.line.is_grid) and len(row.slots) == 1 < len(last.slots)
    return (
        last.line.is_grid == row.line.is_grid
        and len(between) <= _LINES_BETWEEN_ROWS
        and all(passage.is_title or passage.is_label for passage in between)
        and not (stands_alone and re.search(CURRENCY, fold(row.line.text)))
    )
