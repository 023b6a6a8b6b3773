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
from tempfile import TemporaryDirectory
from uuid import uuid4

from events.messages import Message
from events.numbers import looks_numeric
from events.refusals import BadInput
from events.system_errors import system_cause

FORMULA_STARTS = "=+-@\t\r"
STANDARD_OUTPUT = Path("-")

_STANDARD_OUTPUT_FD = 1
_SUFFIXES_OF_FORMATS = {
    *(".csv", ".tsv", ".xls", ".xlsx", ".xlsm", ".xlsb", ".ods", ".parquet", ".json", ".jsonl"),
    *(".pdf", ".doc", ".docx", ".odt", ".rtf", ".htm", ".html", ".xml", ".png", ".jpg"),
    *(".zip", ".gz", ".tgz", ".bz2", ".xz", ".zst", ".7z", ".tar", ".sqlite", ".db", ".sql"),
}


def inert(text: str) -> str:
    """Escape a text that a spreadsheet would run as a formula."""
    return f"'{text}" if text and text[0] in FORMULA_STARTS else text


def inert_unless_number(text: str) -> str:
    """Escape a text as `inert` does, but leave a number such as `-1.50` alone."""
    return text if looks_numeric(text) else inert(text)


def csv_of(rows: Iterable[Mapping[str, str]], columns: Sequence[str]) -> bytes:
    """Return the rows as CSV under a header, with formulas escaped."""
    return csv_bytes([columns, *([inert_unless_number(row[c]) for c in columns] for row in rows)])


def csv_bytes(rows: Iterable[Sequence[str]], separator: str = ",") -> bytes:
    """Return the rows as CSV, with their cells as they are."""
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(rows)
    return text.getvalue().encode()


def digest_of(path: Path) -> str:
    """Return a file's SHA-256 in hex."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def refuse_overwriting(outputs: Sequence[Path], kept: Sequence[Path]) -> None:
    """Refuse outputs that are the same file as each other, or as one that must be `kept`."""

    def same(a: Path, b: Path) -> bool:
        return a.resolve() == b.resolve() or (a.exists() and b.exists() and a.samefile(b))

    for a, b in (*combinations(outputs, 2), *((out, other) for out in outputs for other in kept)):
        if same(a, b):
            raise BadInput("would_overwrite", file=str(b))


def refuse_undecodable_name(path: Path) -> None:
    """Refuse a name that JSON, and so a summary or a manifest, cannot hold."""
    try:
        str(path).encode()
    except UnicodeEncodeError:
        raise BadInput("file_name_not_utf8", name=ascii(str(path))) from None


def refuse_misleading_name(path: Path, content: str | Message, *own: str) -> None:
    """Refuse a name that promises another format than `content`, whose endings are `own`."""
    if path.suffix.lower() in _SUFFIXES_OF_FORMATS - {*own}:
        raise BadInput("misleading_file_name", file=str(path), content=content, suffix=own[0])


@contextmanager
def staged(path: Path, *, folder: bool = False) -> Iterator[Path]:
    """Yield a hidden place, whose content becomes `path` only if the block succeeds."""
    if folder and path == STANDARD_OUTPUT:
        raise BadInput("folder_to_standard_output")
    place = (
        _staged_for_standard_output() if path == STANDARD_OUTPUT else _staged_beside(path, folder)
    )
    try:
        with place as partial:
            yield partial
    except OSError as error:
        raise BadInput("cannot_write", file=str(path), cause=system_cause(error)) from None


@contextmanager
def _staged_beside(path: Path, is_folder: bool) -> Iterator[Path]:
    if is_folder and path.exists() and (not path.is_dir() or any(path.iterdir())):
        raise BadInput("output_folder_not_empty", folder=str(path))
    if not is_folder and path.exists() and not path.is_file():
        raise BadInput("output_not_a_file", file=str(path))
    target = path.resolve()
    partial = target.with_name(f".{target.name[:100]}.{uuid4().hex}.partial")
    try:
        partial.mkdir() if is_folder else partial.touch(exist_ok=False)
        yield partial
        if not is_folder:
            with partial.open("rb+") as file:
                os.fsync(file.fileno())
        partial.replace(target)
    finally:
        if is_folder:
            shutil.rmtree(partial, ignore_errors=True)
        else:
            partial.unlink(missing_ok=True)


@contextmanager
def _staged_for_standard_output() -> Iterator[Path]:
    with TemporaryDirectory(prefix="tariff-ledger-") as scratch:
        (partial := Path(scratch, "result")).touch()
        yield partial
        with partial.open("rb") as file, open(_STANDARD_OUTPUT_FD, "wb", closefd=False) as out:
            shutil.copyfileobj(file, out)
