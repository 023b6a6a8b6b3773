"""Writing result files: whole or not at all, and with text that stays text."""

import csv
import hashlib
import io
import os
import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import combinations
from pathlib import Path
from uuid import uuid4

from events.numbers import looks_numeric
from projections.refusals import BadInput

FORMULA_STARTS = "=+-@\t\r"


def inert(text: str) -> str:
    """`text` such that a spreadsheet shows it rather than runs it."""
    return f"'{text}" if text and text[0] in FORMULA_STARTS else text


def inert_unless_number(text: str) -> str:
    return text if looks_numeric(text) else inert(text)


def csv_of(rows: Iterable[Mapping[str, str]], columns: Sequence[str]) -> bytes:
    return csv_bytes([columns, *([inert_unless_number(row[c]) for c in columns] for row in rows)])


def csv_bytes(rows: Iterable[Sequence[str]], separator: str = ",") -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(rows)
    return text.getvalue().encode()


def digest_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def refuse_overwriting(outputs: Sequence[Path], kept: Sequence[Path]) -> None:
    def same(a: Path, b: Path) -> bool:
        return a.resolve() == b.resolve() or (a.exists() and b.exists() and a.samefile(b))

    for a, b in (*combinations(outputs, 2), *((out, other) for out in outputs for other in kept)):
        if same(a, b):
            raise BadInput(f"A result would overwrite {b}. Name another file.")


@contextmanager
def staged(path: Path, *, folder: bool = False) -> Iterator[Path]:
    """Yield a hidden place beside `path`, which becomes `path` only if the block succeeds."""
    target = path.resolve()
    partial = target.with_name(f".{target.name[:100]}.{uuid4().hex}.partial")
    try:
        if folder and path.exists() and (not path.is_dir() or any(path.iterdir())):
            raise BadInput(f"Cannot write {path}: it must be a new or an empty folder.")
        if not folder and path.exists() and not path.is_file():
            raise BadInput(f"Cannot write {path}: it is not a regular file.")
        partial.mkdir() if folder else partial.touch(exist_ok=False)
        try:
            yield partial
            if not folder:
                with partial.open("rb+") as file:
                    os.fsync(file.fileno())
            partial.replace(target)
        finally:
            if folder:
                shutil.rmtree(partial, ignore_errors=True)
            else:
                partial.unlink(missing_ok=True)
    except OSError as error:
        raise BadInput(f"Cannot write {path}: {error.strerror or error}.") from None
