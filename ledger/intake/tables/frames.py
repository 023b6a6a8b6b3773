"""A table in batches of text cells, in bounded memory."""

import codecs
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np
import polars as pl
from numpy.typing import NDArray

from events.stopping import stop_if_asked
from ledger.intake.tables import parquet
from ledger.intake.tables.table import Row, Table
from ledger.intake.text import ByteObserver, binary_kind

_TAKEN_FOR_A_SIGNATURE = (b"x", codecs.BOM_UTF8)
"""Polars unpacks a block that starts as zlib does, such as `x^`, and drops a byte-order mark."""


@dataclass(frozen=True)
class Frame:
    """A batch of rows as columns of text, with the line of each row."""

    cells: pl.DataFrame
    """The cells as written, spaces and all. An empty cell may be null."""
    lines: NDArray[np.int64]
    ragged: dict[int, Row] = field(default_factory=dict)
    """The rows, by their index, that run over lines, or had to be cut or padded to fit."""
    is_bare: bool = False
    """Whether it is certain that no cell holds a comma, a quote or a line break."""

    def row(self, index: int) -> Row:
        cells = [(cell or "").strip() for cell in self.cells.row(index)]
        return self.ragged.get(index) or Row(int(self.lines[index]), cells)


@dataclass(frozen=True)
class Pending:
    """A batch that is read but not yet parsed, so that another thread can parse it."""

    parse: Callable[[], Frame]
    progress: int
    """How much of `extent` it takes up."""


class Frames:
    """Reads a table in batches."""

    def __init__(self, table: Table) -> None:
        self.table, self._kind = table, binary_kind(table.path)

    @cached_property
    def extent(self) -> int:
        """The size of the whole table, for showing progress: rows of Parquet, or else bytes."""
        if self._kind == "Parquet file":
            return parquet.row_count(self.table.path)
        if self._kind:
            return sum(map(len, self.table.chunks(2**20, None)))
        return self.table.path.stat().st_size

    def batches(self, size: int, seen: ByteObserver | None = None) -> Iterator[Pending]:
        """Yield the rows in batches of about `size` bytes."""
        line = self.table.first_line
        if self._kind == "Parquet file":
            for cells in parquet.text_batches(self.table.path, size, seen):
                stop_if_asked()
                yield Pending(partial(Frame, cells, np.arange(line, line + len(cells))), len(cells))
                line += len(cells)
        else:
            for block in self.table.blocks(size, seen):
                count = _count(block, "\n")
                yield Pending(partial(_parse, self.table, block, line, count), len(block))
                line += count


def _parse(table: Table, block: bytes, first_line: int, count: int) -> Frame:
    """Parse a block of CSV. Polars is too forgiving, so it gets only plainly regular blocks."""
    width = len(table.header.cells)
    schema = {str(place): pl.String for place in range(width)}
    quoted = b'"' in block
    if _is_regular(block, table.separator, width, count, quoted):
        is_guarded = block.startswith(_TAKEN_FOR_A_SIGNATURE)
        try:
            cells = pl.read_csv(
                b"\n" + block if is_guarded else block,
                skip_lines=int(is_guarded),
                has_header=False,
                separator=table.separator,
                quote_char='"' if quoted else None,
                schema=schema,
            )
        except pl.exceptions.PolarsError:
            pass  # A long row has made up for a short one.
        else:
            if len(cells) == count:
                lines = np.arange(first_line, first_line + count)
                return Frame(cells.rechunk(), lines, is_bare=table.separator == "," and not quoted)
    rows = list(table.rows_in(block, first_line))
    fitted = [(row.cells + [""] * width)[:width] for row in rows]
    return Frame(
        pl.DataFrame(fitted, schema=schema, orient="row"),
        np.array([row.line for row in rows], np.int64),
        {
            i: row
            for i, row in enumerate(rows)
            if row.lines > 1 or len(row.cells) < width or any(row.cells[width:])
        },
    )


def _is_regular(block: bytes, separator: str, width: int, count: int, quoted: bool) -> bool:
    """Tell whether a block seems to be `count` rows of `width` cells, each row on one line."""
    if not quoted:
        return _count(block, separator) == count * (width - 1)
    between = re.escape(separator).replace("\\\t", "\t")
    cell = f'(?:[^"{between}\\n]*|"(?:[^"\\n]|"")*")'
    pattern = f"\\A(?:{cell}(?:{between}{cell}){{{width - 1}}}\\n)*\\z"
    return width < 100 and bool(pl.Series([block.decode()]).str.contains(pattern).item())


def _count(block: bytes, character: str) -> int:
    return int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord(character)))
