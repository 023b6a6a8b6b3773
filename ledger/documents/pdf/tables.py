"""Tables that run over pages, and repeat their headings on each."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate
from typing import NamedTuple

from events.messages import Message
from ledger.documents.pdf import styles
from ledger.documents.pdf.fonts import Style
from ledger.documents.pdf.pages import LEFT, WIDTH, Block, Pages, block

_INSET = 4
_LEADING, _PADDING = 10, 1.75
_ROW = _LEADING + 2 * _PADDING
_SUM_WIDTH = 110


class Column(NamedTuple):
    heading: str
    width: float
    flush_right: bool = True


class Table:
    """Its first column stands under its title, and takes the width that the others leave."""

    def __init__(self, pages: Pages, title: str, columns: Sequence[Column]) -> None:
        self._pages = pages
        rest = WIDTH - sum(column.width for column in columns)
        self._columns = [Column(title, rest, flush_right=False), *columns]
        self._edges = list(accumulate((each.width for each in self._columns), initial=LEFT))
        self._within: list[str] = []

    def row(self, cells: Sequence[str], style: Style = styles.CELL) -> None:
        blocks = self._blocks(cells, [style] * len(cells))
        self._pages.place(blocks, _LEADING, padding=_PADDING)
        self._pages.rule()

    def section(self, name: str, total: str, level: int = 0) -> None:
        """Start a group of rows, with their sum. One of level 1 lies inside one of level 0."""
        del self._within[level:]
        if level:
            self._band(name, total, styles.SUBHEADING, None, followed_by=2 * _ROW)
            self._pages.rule()
        else:
            self._band(name, total, styles.STRONG_CELL, styles.TINT, followed_by=3 * _ROW)
        self._within.append(name)

    def result(self, name: str, amount: str) -> None:
        """End the table with the figure that it leads to."""
        self._band(name, amount, styles.REVERSED, styles.ACCENT, padding=5)

    def head(self) -> None:
        """Draw the headings of the columns, and say which section goes on below them."""
        looks = [styles.HEADING, *[styles.CAPTION] * (len(self._columns) - 1)]
        blocks = self._blocks([column.heading for column in self._columns], looks)
        self._pages.place(blocks, _LEADING, padding=3)
        self._pages.rule(styles.ACCENT, 0.8)
        self._pages.skip(0.8)
        if self._within:
            first, *rest = styles.STRONG_CELL.wrap(": ".join(self._within), WIDTH - 2 * _SUM_WIDTH)
            name = Message("pdf_continued", name=f"{first}…" if rest else first)
            self._band(str(name), "", styles.STRONG_CELL, styles.TINT)

    def _blocks(self, cells: Sequence[str], looks: Sequence[Style]) -> list[Block]:
        return [
            block(x + _INSET, column.width - 2 * _INSET, (text, style), right=column.flush_right)
            for x, column, text, style in zip(
                self._edges[:-1], self._columns, cells, looks, strict=True
            )
        ]

    def _band(
        self,
        name: str,
        amount: str,
        style: Style,
        shade: str | None,
        followed_by: float = 0,
        padding: float = _PADDING,
    ) -> None:
        width = WIDTH - _SUM_WIDTH
        blocks = [
            block(LEFT + _INSET, width - _INSET, (name, style)),
            block(LEFT + width, _SUM_WIDTH - _INSET, (amount, style), right=True),
        ]
        self._pages.place(blocks, _LEADING, padding=padding, shade=shade, followed_by=followed_by)


@contextmanager
def table(pages: Pages, title: str, columns: Sequence[Column], rows: int = 4) -> Iterator[Table]:
    """Start a table where its headings and so many rows fit on the page."""
    pages.skip(10)
    pages.make_room((rows + 1.5) * _ROW)
    started = Table(pages, title, columns)
    started.head()
    pages.repeat = started.head
    yield started
    pages.repeat = None
