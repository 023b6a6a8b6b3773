"""A CSV or Parquet table in batches of text cells, in bounded memory."""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ledger.intake.faults import Fault, Unreadable
from ledger.intake.table import Row, Table, open_table
from ledger.intake.text import Seen

_PARQUET_MARK = b"PAR1"
_BYTES_IN_A_ROW = 64


@dataclass(frozen=True)
class Frame:
    cells: pl.DataFrame
    """As written, spaces and all. An empty cell may be null."""
    lines: NDArray[np.int64]
    ragged: dict[int, Row] = field(default_factory=dict)
    """The rows, by their index, that had to be cut or padded to fit."""
    is_bare: bool = False
    """No cell holds a comma, a quote or a line break."""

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
    def __init__(self, path: Path, encoding: str | None, is_known: Callable[[str], bool]) -> None:
        self.is_parquet = _is_parquet(path)
        if self.is_parquet:
            with _reading_parquet(path):
                scan = pl.scan_parquet(path.resolve(), glob=False)
                self.table = Table(path, Row(0, scan.collect_schema().names()))
                self.extent: int = scan.select(pl.len()).collect().item()
        else:
            self.table = open_table(path, encoding, is_known)
            self.extent = path.stat().st_size

    def batches(self, size: int, seen: Seen | None = None) -> Iterator[Pending]:
        """Each of about `size` bytes."""
        return self._of_parquet(size, seen) if self.is_parquet else self._of_csv(size, seen)

    def _of_csv(self, size: int, seen: Seen | None) -> Iterator[Pending]:
        line = self.table.first_line
        for block in self.table.blocks(size, seen):
            count = _count(block, "\n")
            yield Pending(partial(_parse, self.table, block, line, count), len(block))
            line += count

    def _of_parquet(self, size: int, seen: Seen | None) -> Iterator[Pending]:
        path, row = self.table.path, 1
        with _reading_parquet(path):
            with path.open("rb") as file:
                while seen and (chunk := file.read(size)):
                    seen(chunk)
            scan = pl.scan_parquet(path.resolve(), glob=False)
            for cells in scan.collect_batches(chunk_size=size // _BYTES_IN_A_ROW):
                yield Pending(partial(_as_text, path, cells, row), len(cells))
                row += len(cells)


def _as_text(path: Path, cells: pl.DataFrame, first_row: int) -> Frame:
    """A binary fraction becomes the shortest decimal that stands for it: the one that was typed."""
    with _reading_parquet(path):
        return Frame(cells.cast(pl.String), np.arange(first_row, first_row + len(cells)))


def _parse(table: Table, block: bytes, first_line: int, count: int) -> Frame:
    """Polars forgives what it should not, so it gets only the blocks that are plainly regular."""
    width = len(table.header.cells)
    schema = {str(place): pl.String for place in range(width)}
    quoted = b'"' in block
    if _is_regular(block, table.separator, width, count, quoted):
        try:
            cells = pl.read_csv(
                block,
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
        {i: row for i, row in enumerate(rows) if len(row.cells) < width or any(row.cells[width:])},
    )


def _is_regular(block: bytes, separator: str, width: int, count: int, quoted: bool) -> bool:
    if not quoted:
        return _count(block, separator) == count * (width - 1)
    between = re.escape(separator).replace("\\\t", "\t")
    cell = f'(?:[^"{between}\\n]*|"(?:[^"\\n]|"")*")'
    pattern = f"\\A(?:{cell}(?:{between}{cell}){{{width - 1}}}\\n)*\\z"
    return width < 100 and bool(pl.Series([block.decode()]).str.contains(pattern).item())


def _count(block: bytes, character: str) -> int:
    return int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord(character)))


def _is_parquet(path: Path) -> bool:
    if not (path.is_file() and os.access(path, os.R_OK)):
        return False
    with path.open("rb") as file:
        return file.read(len(_PARQUET_MARK)) == _PARQUET_MARK


@contextmanager
def _reading_parquet(path: Path) -> Iterator[None]:
    try:
        yield
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
        cause = f"cannot be read as a table in Parquet: {str(error).splitlines()[0]}"
        raise Unreadable(Fault(str(path), 0, "", cause)) from None
