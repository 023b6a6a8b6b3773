"""Finding a file's table: its format, its sheet or separator, and its header."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

from events.faults import Fault
from events.messages import Message
from events.numbers import DecimalMark
from ledger.intake.faults import FileFaults
from ledger.intake.options import ReadingOptions
from ledger.intake.tables.header import best_header
from ledger.intake.tables.table import IsKnown, Row, Table, csv_rows
from ledger.intake.text import FORMAT_NAMES, binary_kind, utf8_chunks

_MARKS: dict[str, DecimalMark | None] = {",": ".", ";": ",", "\t": None, "|": None}
"""The separators, with the decimal mark that goes with each."""
_HEAD_BYTES = 2**16


def open_table(path: Path, options: ReadingOptions, is_known: IsKnown) -> Table:
    """Find the table in a CSV file, a workbook or a Parquet file.

    The readers of the binary formats are slow to import, so each is loaded only when needed.
    """
    match binary_kind(path):
        case "workbook":
            from ledger.intake.tables.worksheets import table_in_workbook

            return table_in_workbook(path, options, is_known)
        case "Parquet file":
            from ledger.intake.tables.parquet import table_in_parquet

            return table_in_parquet(path)
        case None:
            return _table_in_text(path, options.encoding, is_known)
        case other:
            cause = Message("not_a_table_format", format=FORMAT_NAMES[other])
            raise FileFaults(Fault(str(path), 0, "", cause))


def _table_in_text(path: Path, encoding: str | None, is_known: IsKnown) -> Table:
    """Find the separator and the header under which the most headings are known."""
    chunks = partial(utf8_chunks, path, encoding)
    head = next(chunks(_HEAD_BYTES), b"").decode()
    found = []
    for separator in _MARKS:
        if best := best_header(_readable_rows(path, head, separator), is_known):
            found.append((best, separator))
    if not found:
        raise FileFaults(Fault(str(path), 0, "", Message("no_header")))
    header, separator = max(found, key=lambda entry: entry[0].known)
    return Table(path, header.row, chunks, separator, _MARKS[separator], header.above)


def _readable_rows(path: Path, text: str, separator: str) -> Iterator[Row]:
    """Yield the rows up to the first misplaced quote, which may only show a wrong separator."""
    with suppress(FileFaults):
        yield from csv_rows(path, text, separator, 1)
