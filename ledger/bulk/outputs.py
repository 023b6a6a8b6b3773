"""One output of a run: digested as it is written, and in Parquet if its name says so."""

import hashlib
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import polars as pl

from events.fields import Frozen
from ledger.results import digest_of, refuse_other_formats, staged
from projections.refusals import BadInput

_FLUSH_BYTES = 2**25
_AMOUNTS = ("net", "vat", "gross", "delta_net", "delta_vat", "delta_gross", "amount")
_TYPES: Mapping[str, pl.DataType] = {
    **dict.fromkeys(_AMOUNTS, pl.Decimal(38, 2)),
    **dict.fromkeys(("from", "to"), pl.Date()),
    "line": pl.Int64(),
    "vat_included": pl.Boolean(),
}


class Digest(Frozen):
    path: str
    sha256: str
    rows_sha256: str | None = None
    """Of the same rows as CSV, for a Parquet file, whose bytes depend on its writer's version."""

    @property
    def of_rows(self) -> str:
        return self.rows_sha256 or self.sha256


def is_parquet(path: Path | None) -> bool:
    return path is not None and path.suffix.lower() == ".parquet"


class Output:
    def __init__(self, path: Path, file: BinaryIO | None) -> None:
        self._path, self._file = path, file
        self._rows, self._unflushed = hashlib.sha256(), 0
        self.as_parquet: str | None = None

    def write(self, data: bytes) -> None:
        self._rows.update(data)
        if self._file:
            self._file.write(data)
            self._unflushed += len(data)
            if self._unflushed > _FLUSH_BYTES:
                # The disk then works while the batches do, and the last flush is short.
                os.fsync(self._file.fileno())
                self._unflushed = 0

    @property
    def digest(self) -> Digest:
        rows = self._rows.hexdigest()
        return Digest(
            path=str(self._path),
            sha256=self.as_parquet or rows,
            rows_sha256=self.as_parquet and rows,
        )


@contextmanager
def output(path: Path, *, keep: bool, can_be_parquet: bool = True) -> Iterator[Output]:
    """Without `keep`, the bytes are only digested."""
    if not keep:
        yield Output(path, None)
        return
    refuse_other_formats(path, ".parquet" if can_be_parquet else "")
    with staged(path) as partial:
        with partial.open("wb") as file:
            yield (written := Output(path, file))
        if is_parquet(path):
            _to_parquet(partial, path)
            written.as_parquet = digest_of(partial)


def _to_parquet(rows: Path, name: Path) -> None:
    with staged(rows) as converted, rows.open(encoding="utf-8") as file:
        schema = {
            name: _TYPES.get(name, pl.String()) for name in file.readline().strip().split(",")
        }
        try:
            pl.scan_csv(rows, schema=schema, glob=False).sink_parquet(converted)
        except pl.exceptions.PolarsError as error:
            raise BadInput(f"Cannot write {name}: {str(error).splitlines()[0]}") from None
