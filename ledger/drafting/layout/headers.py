"""The ways in which a table's header can be laid over its columns."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from events.messages import Message
from ledger.drafting.layout.rows import FigureRow
from ledger.drafting.reading.lines import Cell, DocumentLine
from ledger.drafting.slovak.facts import FactReader

Column = tuple[str, ...]
"""The headings above a column, the most telling first."""

_LINES_TO_COUNT = 3
"""A taller header has wrapped, and its lines cannot be counted off against the columns."""

_Spill = Callable[[DocumentLine, Cell], Cell | None]


@dataclass(frozen=True)
class HeaderLayout:
    """One way to match a table's header with its columns."""

    columns: list[Column]
    extents: list[Cell] | None = None
    """Where the columns' figures stand, if that can be trusted."""
    remark: Message | None = None
    is_guess: bool = False

    def places(self, row: FigureRow) -> list[int] | None:
        """Return the column that each of the row's slots stands in, if that can be told."""
        cells = [slot.cell for slot in row.slots if slot.cell]
        if not self.extents or len(cells) < len(row.slots):
            return row.places_among_dashes(len(self.columns))
        found = [next(n for n, e in enumerate(self.extents) if e.overlaps(c)) for c in cells]
        return found if len(set(found)) == len(found) else None


def layouts(
    header: list[DocumentLine], rows: list[FigureRow], reader: FactReader
) -> Iterator[HeaderLayout]:
    """Yield each way to match the header with the rows' columns, the plainest first."""
    extents, is_grid = _extents(rows), rows[0].line.is_grid
    is_placed = all(line.has_positions for line in header)
    if extents and is_placed and any(len(line.cells) > 1 or line.cells[0].left for line in header):
        for shift in (0, 1, -1) if is_grid else (0,):
            shifted = [replace(e, left=e.left - shift, right=e.right - shift) for e in extents]
            lines = header if is_grid else [_snapped(line, extents, rows) for line in header]
            for spill in (_from_the_left,) if is_grid else (_from_the_left, _from_the_nearest):
                remark = Message("draft_header_shifted") if shift else None
                yield HeaderLayout([_above(e, lines, spill) for e in shifted], extents, remark)
    widest = max(len(row.slots) for row in rows)
    counted = _by_counting(header, reader)
    if widest % len(counted) == 0:
        counted = [column for column in counted for _ in range(widest // len(counted))]
    remark = Message("draft_columns_by_order") if len(set(counted)) > 1 else None
    yield HeaderLayout(
        counted,
        extents if len(extents) == len(counted) else None,
        remark,
        len(header) > _LINES_TO_COUNT,
    )


def _extents(rows: list[FigureRow]) -> list[Cell]:
    """Return the stretch of the line that the figures of each column take up."""
    cells = {replace(slot.cell, text="") for row in rows for slot in row.slots if slot.cell}
    if rows[0].line.is_grid:
        # A figure that is merged over several columns belongs to the first.
        cells = {replace(cell, right=cell.left + 1) for cell in cells}
    extents: list[Cell] = []
    for cell in sorted(cells, key=lambda cell: cell.left):
        if extents and extents[-1].overlaps(cell):
            extents[-1] = replace(extents[-1], right=max(extents[-1].right, cell.right))
        else:
            extents.append(cell)
    return extents


def _snapped(line: DocumentLine, extents: list[Cell], rows: list[FigureRow]) -> DocumentLine:
    """Stretch a heading to the figures on its right, and drop those that head the labels."""
    labels = [cell for row in rows for cell in row.labels if cell.right <= extents[0].left]
    cells = []
    for cell in line.cells:
        if any(cell.overlaps(extent) for extent in extents):
            cells.append(cell)
        elif not any(cell.overlaps(label) for label in labels):
            beside = next((e for e in extents if e.left >= cell.right), extents[-1])
            cells.append(
                Cell(cell.text, min(cell.left, beside.left), max(cell.right, beside.right))
            )
    return replace(line, cells=tuple(cells))


def _above(extent: Cell, header: list[DocumentLine], spill: _Spill) -> Column:
    """Return the headings of one column.

    Text converted from a merged cell stands above only one of its columns. Where a line has nothing
    above this one, `spill` picks the neighbour that may cover it.
    """
    own, spilled, since = [], [], -1
    for number, line in enumerate(header, 1):
        if cells := [cell for cell in line.cells if cell.overlaps(extent)]:
            own += [cell.text for cell in cells]
            since = max(since, cells[0].left) if spill is _from_the_left else since
        elif (
            (cell := spill(line, extent))
            and cell.left >= since
            and (number < len(header) or not own)
        ):
            spilled.append(cell.text)
            since = cell.left if spill is _from_the_left else since
    wrapped = [" ".join(own)] if len(own) > 1 else []
    return (*reversed(dict.fromkeys(own)), *wrapped, *reversed(spilled))


def _from_the_left(line: DocumentLine, extent: Cell) -> Cell | None:
    return next((cell for cell in reversed(line.cells) if cell.left < extent.left), None)


def _from_the_nearest(line: DocumentLine, extent: Cell) -> Cell | None:
    middle = extent.left + extent.right
    return min(line.cells, key=lambda cell: abs(cell.left + cell.right - middle), default=None)


def _by_counting(header: list[DocumentLine], reader: FactReader) -> list[Column]:
    """Derive the columns from the order of the headings alone.

    Each line divides the columns of the one above among its own headings.
    """
    columns: list[Column] = [()]
    for line in header:
        texts = (
            [cell.text for cell in line.cells] if len(line.cells) > 1 else reader.pieces(line.text)
        )
        pieces = [text for text in texts if reader.facts(text).heads_a_column]
        if len(pieces) > 1 and pieces[0] == line.cells[0].text and _heads_labels(pieces[0], reader):
            del pieces[0]
        if pieces:
            columns = _divided(columns, pieces, reader)
    return columns


def _heads_labels(text: str, reader: FactReader) -> bool:
    """Tell whether a heading is that of the rows' labels, and not of a column of figures."""
    facts = reader.facts(text)
    return not (
        facts.describes_a_figure or facts.tariffs or facts.days or facts.service == "sewage"
    )


def _divided(columns: list[Column], pieces: list[str], reader: FactReader) -> list[Column]:
    """Share out the headings of a further line among the columns so far."""
    divided = list(range(len(columns)))
    if all(reader.facts(piece).band for piece in pieces):
        divided = [
            n for n in divided if not any(reader.facts(t).nature == "fixed" for t in columns[n])
        ]
    if not divided or (len(pieces) % len(divided) and len(divided) % len(pieces)):
        return columns
    if len(pieces) < len(divided):
        pieces = [piece for piece in pieces for _ in range(len(divided) // len(pieces))]
    remaining, each = iter(pieces), len(pieces) // len(divided)
    return [
        new
        for number, column in enumerate(columns)
        for new in (
            [(next(remaining), *column) for _ in range(each)] if number in divided else [column]
        )
    ]
