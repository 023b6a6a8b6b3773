"""Parquet as text cells. A binary fraction becomes the shortest decimal that stands for it."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import polars as pl

from events.faults import Fault
from events.messages import Message
from ledger.intake.faults import FileFaults
from ledger.intake.tables.table import Row, Table
from ledger.intake.text import ByteObserver, show_bytes

_BYTES_IN_A_ROW = 64


def table_in_parquet(path: Path) -> Table:
    with _reading(path):
        names = _scan(path).collect_schema().names()
    return Table(path, Row(0, names), partial(_as_csv, path))


def row_count(path: Path) -> int:
    with _reading(path):
        return int(_scan(path).select(pl.len()).collect().item())


def text_batches(path: Path, size: int, seen: ByteObserver | None) -> Iterator[pl.DataFrame]:
    show_bytes(path, seen)
    with _reading(path):
        rows = _scan(path)
        texts = (_as_text(pl.nth(i), kind) for i, kind in enumerate(rows.collect_schema().dtypes()))
        yield from rows.select(texts).collect_batches(chunk_size=size // _BYTES_IN_A_ROW)


def _as_text(column: pl.Expr, kind: pl.DataType) -> pl.Expr:
    """Write a column as text. A whole float has no `.0`, since it may be an id."""
    if kind.is_float():
        is_exact = column.abs() < (2**53 if kind == pl.Float64 else 2**24)
        whole = column.cast(pl.Int64, strict=False)
        # A larger float has lost its last digits, and it must not pass for whole.
        lost = pl.when(~is_exact).then(column).map_elements("{:E}".format, pl.String)
        exact = pl.when(whole == column).then(whole.cast(pl.String))
        return pl.coalesce(lost, exact, column.cast(pl.String))
    if kind.is_nested() or kind in (pl.Binary, pl.Duration):
        return column.map_elements(_foreign_text, pl.String)
    return column.cast(pl.String)


def _foreign_text(value: object) -> str:
    """Write a value that no known column can hold, so that a column that is not used can."""
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    return str(value.to_list() if isinstance(value, pl.Series) else value)


def _as_csv(path: Path, size: int, seen: ByteObserver | None) -> Iterator[bytes]:
    return (b.write_csv(include_header=False).encode() for b in text_batches(path, size, seen))


def _scan(path: Path) -> pl.LazyFrame:
    return pl.scan_parquet(path.resolve(), glob=False)


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
        detail = str(error).partition("\n")[0]
        if "out of specification" in detail:
            cause = Message("parquet_damaged")
        else:
            cause = Message("parquet_unreadable", detail=detail)
        raise FileFaults(Fault(str(path), 0, "", cause)) from None
