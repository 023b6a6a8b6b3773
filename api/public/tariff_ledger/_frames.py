"""Work on whole tables, from a path or a frame to a frame.

A frame goes through a temporary Parquet file, so that it is read by the same rules as any file.
"""

import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

from api.messages.file_names import renamed, renamed_in_refusal
from events.messages import Message
from events.refusals import Refusal
from ledger.application import Ledger
from ledger.audit.options import AuditOptions
from ledger.audit.running import audit
from ledger.bulk.job import Task
from ledger.bulk.options import RebillOptions
from ledger.bulk.rebill import rebill

from ._arguments import validated
from ._findings import frame_of
from ._wording import LedgerWarning

_FRAME = "frame"
_CALLER = 4
"""How far up the stack the caller's own line is, from where a warning is issued."""


def rebilled(ledger: Ledger, usage: object, fields: Mapping[str, object]) -> pl.DataFrame:
    options = validated(RebillOptions, {**fields, "format": "parquet"})
    with _scratch() as scratch:
        result = scratch.folder / "result.parquet"
        summary = rebill(ledger, Task(scratch.path_of(usage), result), options)
        scratch.warn(summary.notices)
        return pl.read_parquet(sorted(result.iterdir()) if result.is_dir() else result, glob=False)


def audited(
    ledger: Ledger,
    invoices: object,
    names: Sequence[str | PathLike[str]],
    fields: Mapping[str, object],
) -> pl.DataFrame:
    options = validated(AuditOptions, fields)
    with _scratch() as scratch:
        is_frame = isinstance(invoices, pl.DataFrame | pl.LazyFrame)
        paths = map(Path, invoices) if isinstance(invoices, list | tuple) else None
        files = [scratch.path_of(invoices)] if paths is None else list(paths)
        shown_as = [_FRAME] if is_frame else []
        found = audit(ledger, files, options, list(map(Path, names)), shown_as)
        scratch.warn(found.notices)
        return frame_of(found)


class _Scratch:
    """A temporary folder, whose name is kept out of all messages."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.names = folder, {f"{folder}/": ""}

    def path_of(self, table: object) -> Path:
        """Return the path of a table. A frame is written to a file first."""
        if isinstance(table, str | PathLike):
            return Path(table)
        if not isinstance(table, pl.DataFrame | pl.LazyFrame):
            raise TypeError(f"expected a path or a Polars frame, not {type(table).__qualname__}")
        table.lazy().sink_parquet(path := self.folder / _FRAME)
        return path

    def warn(self, notices: Iterable[Message]) -> None:
        for notice in notices:
            warnings.warn(LedgerWarning(renamed(notice, self.names)), stacklevel=_CALLER)


@contextmanager
def _scratch() -> Iterator[_Scratch]:
    with TemporaryDirectory(prefix="tariff-ledger-") as folder:
        scratch = _Scratch(Path(folder))
        try:
            yield scratch
        except Refusal as refusal:
            raise renamed_in_refusal(refusal, scratch.names) from None
