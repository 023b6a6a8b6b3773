"""A table as rows of text, whatever file it came from."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from events.faults import Fault
from events.messages import Message
from events.numbers import DecimalMark
from events.stopping import stop_if_asked
from ledger.intake.faults import FileFaults
from ledger.intake.text import ByteObserver

IsKnown = Callable[[str], bool]
"""Whether a cell is a heading that the reader expects."""

_LONGEST_LINE = 2**20


@dataclass(frozen=True)
class Row:
    """The cells of one row, and the line of the file on which it starts."""

    line: int
    cells: list[str]
    lines: int = 1
    """How many lines it takes up: a quoted cell can hold line breaks."""


@dataclass(frozen=True)
class Table:
    """A table's header, and the means to read the rest of it any number of times."""

    path: Path
    header: Row
    chunks: Callable[[int, ByteObserver | None], Iterator[bytes]]
    """Yields the table as CSV in UTF-8, in pieces of about the size given."""
    separator: str = ","
    mark: DecimalMark | None = "."
    """The decimal mark to assume until a number shows one."""
    above: tuple[Row, ...] = ()
    """The rows that stand above the header."""
    day_zero: date = date(1899, 12, 30)
    """The day from which a spreadsheet counts its dates."""
    merged: Mapping[int, int] = field(default_factory=dict)
    """The columns in which a cell is merged over several rows, each with such a cell's line."""

    @property
    def title(self) -> str:
        """All that stands above the header, as one text."""
        return " ".join(cell for row in self.above for cell in row.cells if cell)

    @property
    def first_line(self) -> int:
        return self.header.line + self.header.lines

    def blocks(self, size: int, seen: ByteObserver | None = None) -> Iterator[bytes]:
        """Yield all below the header as UTF-8, in runs of whole rows of about `size` bytes."""
        rest, skip = b"", self.first_line - 1
        for chunk in self.chunks(size, seen):
            stop_if_asked()
            while skip and chunk:
                _, ended, chunk = chunk.partition(b"\n")
                skip -= bool(ended)
            if end := _end_of_rows(rest, chunk):
                yield b"".join((rest, memoryview(chunk)[:end]))
                rest = chunk[end:]
            elif len(rest := rest + chunk) > _LONGEST_LINE + size:
                raise FileFaults(Fault(str(self.path), 0, "", Message("row_too_long")))
        if rest:
            yield rest if rest.endswith(b"\n") else rest + b"\n"

    def rows(self) -> Iterator[Row]:
        line = self.first_line
        for block in self.blocks(2**20):
            yield from self.rows_in(block, line)
            line += block.count(b"\n")

    def rows_in(self, block: bytes, first_line: int) -> Iterator[Row]:
        return csv_rows(self.path, block.decode(), self.separator, first_line)


def _end_of_rows(before: bytes, chunk: bytes) -> int:
    """Find the place after the last line break in `chunk` outside quotes; 0 if there is none."""
    last = end = chunk.rfind(b"\n") + 1
    if b'"' in chunk or b'"' in before:
        quotes = before.count(b'"') + chunk.count(b'"', 0, end)
        while quotes % 2 and end:
            earlier = chunk.rfind(b"\n", 0, end - 1) + 1
            quotes, end = quotes - chunk.count(b'"', earlier, end), earlier
    # No real cell is this long, so the odd quote was an inch mark or the like.
    return last if not end and len(before) + len(chunk) > csv.field_size_limit() else end


def heading(cell: str) -> str:
    """Reduce a heading to one spelling, so that `Odberné miesto` becomes `odberne_miesto`."""
    bare = "".join(c for c in unicodedata.normalize("NFKD", cell) if not unicodedata.combining(c))
    return "_".join(re.findall(r"[^\W_]+", bare.casefold()))


def csv_rows(path: Path, text: str, separator: str, first_line: int) -> Iterator[Row]:
    """Yield the rows of CSV text that are not blank, with their cells stripped."""
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    done = 0
    try:
        for cells in reader:
            if any(stripped := [cell.strip() for cell in cells]):
                yield Row(first_line + done, stripped, reader.line_num - done)
            done = reader.line_num
    except csv.Error as error:
        raise FileFaults(Fault(str(path), first_line + done, "", _csv_cause(error))) from None


def _csv_cause(error: csv.Error) -> Message:
    causes = {
        "expected after": Message("csv_text_after_quote"),
        "unexpected end of data": Message("csv_quote_not_closed"),
        "field limit": Message("csv_cell_too_long", most=csv.field_size_limit()),
    }
    found = (cause for words, cause in causes.items() if words in str(error))
    return next(found, Message("csv_invalid", detail=str(error)))
