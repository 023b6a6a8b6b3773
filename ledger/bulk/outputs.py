"""One output of a run: digested as it is written, and then put into its format."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from events.fields import Frozen
from ledger.output.conversions import Summary, convert
from ledger.output.options import Format
from ledger.output.results import digest_of, staged

_FLUSH_BYTES = 2**25


class Digest(Frozen):
    path: str
    sha256: str
    rows_sha256: str | None = None
    """Of the same rows as plain CSV, for another format, whose bytes depend on its writer."""

    @property
    def of_rows(self) -> str:
        return self.rows_sha256 or self.sha256


class Output:
    def __init__(self, path: Path, file: BinaryIO | None) -> None:
        self._path, self._file = path, file
        self._rows, self._unflushed = hashlib.sha256(), 0
        self.summary: Summary = ()
        self.converted: str | None = None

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
            sha256=self.converted or rows,
            rows_sha256=self.converted and rows,
        )


@contextmanager
def output(path: Path, form: Format, *, keep: bool) -> Iterator[Output]:
    """Without `keep`, the bytes are only digested."""
    if not keep:
        yield Output(path, None)
        return
    with staged(path) as partial:
        with partial.open("wb") as file:
            yield (written := Output(path, file))
        convert(partial, form, path, written.summary)
        written.converted = digest_of(partial) if form != "csv" else None
