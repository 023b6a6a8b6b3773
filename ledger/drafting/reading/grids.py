"""Tables whose cells can span rows and columns."""

from collections.abc import Iterable, Iterator

from events.messages import Message
from ledger.drafting.reading.lines import Cell, DocumentLine, line_of

Spanning = tuple[Cell, int]
"""A cell, and how many rows it takes up."""


class Grid:
    """Takes rows in order, and repeats each merged cell in all the rows that it covers."""

    def __init__(self) -> None:
        self._reaching: list[Spanning] = []

    def next_free(self, column: int) -> int:
        """Return the first column from `column` on that no cell from a row above covers."""
        for cell, _ in self._reaching:
            column = cell.right if cell.left <= column < cell.right else column
        return column

    def line(self, place: Message, starting: Iterable[Spanning]) -> DocumentLine:
        """Return the next row: the cells that start in it, and those that reach down into it."""
        cells = sorted([*self._reaching, *starting], key=lambda entry: entry[0].left)
        self._reaching = [(cell, rows - 1) for cell, rows in cells if rows > 1]
        return line_of(place, (cell for cell, _ in cells), is_grid=True)


def lines_of_grid(rows: Iterable[tuple[Message, Iterable[Spanning]]]) -> Iterator[DocumentLine]:
    grid = Grid()
    return (grid.line(place, cells) for place, cells in rows)
