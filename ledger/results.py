"""Writing a result file: whole or not at all, and with text that stays text."""

import csv
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

from projections.refusals import BadInput

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def inert(text: str) -> str:
    """`text` such that a spreadsheet shows it rather than runs it."""
    return f"'{text}" if text.startswith(_FORMULA_STARTS) else text


@contextmanager
def csv_result(path: Path) -> Iterator[Callable[[Sequence[str]], object]]:
    """Yield a function that writes one row. `path` is touched only if the block succeeds."""
    if path.exists() and not path.is_file():
        raise BadInput(f"Cannot write {path}: it is not a regular file.")
    if path.suffix.lower() in (".xlsx", ".xls", ".parquet"):
        raise BadInput(f"Cannot write {path}: results are CSV, so name the file .csv.")
    target = path.resolve()
    partial = target.with_name(f".{target.name}.{uuid4().hex}.partial")
    try:
        with partial.open("x", encoding="utf-8", newline="") as file:
            yield csv.writer(file, lineterminator="\n").writerow
            file.flush()
            os.fsync(file.fileno())
        partial.replace(target)
    except OSError as error:
        raise BadInput(f"Cannot write {path}: {error.strerror}.") from None
    finally:
        if partial.exists():
            partial.unlink()
