"""The one place where a file's bytes become text."""

import codecs
import io
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, Literal

from events import limits
from events.faults import Fault
from events.messages import Message
from ledger.intake.faults import FileFaults

ByteObserver = Callable[[bytes], object]
"""A function that is given every byte of a file as it is read, to count or to digest it."""

BinaryFormat = Literal["workbook", "legacy Office file", "Parquet file", "PDF"]

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_SIGNATURES: dict[bytes, BinaryFormat] = {
    b"PK\x03\x04": "workbook",
    b"\xd0\xcf\x11\xe0": "legacy Office file",
    b"PAR1": "Parquet file",
    b"%PDF": "PDF",
}
_XLS_STREAM = re.compile(b"(?:W\0o\0r\0k\0b|B)\0o\0o\0k\0\0\0")
"""The name by which an XLS differs from a DOC, or from an XLSX that has a password."""
FORMAT_NAMES: dict[BinaryFormat, Message] = {
    "workbook": Message("format_workbook"),
    "legacy Office file": Message("format_legacy_office"),
    "Parquet file": Message("format_parquet"),
    "PDF": Message("format_pdf"),
}
_LETTERS = "áäčďéěíĺľňóôöőŕřšťúůüűýž"
_SIGNS = "€§°×·…„“”\u2013\u2014\u201a\u2018\u2019\u00a0\u00ad•"
_LOCAL = f"{_LETTERS}{_LETTERS.upper()}{_SIGNS}"
_LOCAL_IN_UTF8 = re.compile(f"[{_LOCAL}]")
_LOCAL_IN_1250 = bytes(range(128)) + _LOCAL.encode("windows-1250")


@contextmanager
def opened(path: Path) -> Iterator[BinaryIO]:
    """Open a file for reading. An error of the system, then or later, becomes `FileFaults`."""
    try:
        with path.open("rb") as file:
            yield file
    except OSError as error:
        raise FileFaults(Fault(str(path), 0, "", _why_unreadable(error))) from None


def _why_unreadable(error: OSError) -> Message:
    match error:
        case FileNotFoundError() | NotADirectoryError():
            return Message("file_not_found")
        case IsADirectoryError():
            return Message("file_is_folder")
        case PermissionError():
            return Message("file_not_permitted")
    return Message("file_unreadable", detail=error.strerror)


def binary_kind(path: Path) -> BinaryFormat | None:
    """Tell a file's format by its first bytes, whatever its name. Return None for text."""
    if path.exists() and not path.is_file():
        raise FileFaults(Fault(str(path), 0, "", Message("file_not_regular")))
    with opened(path) as file:
        kind = _SIGNATURES.get(file.read(4))
        is_xls = kind == "legacy Office file" and _XLS_STREAM.search(file.read(limits.FILE_BYTES))
        return "workbook" if is_xls else kind


def show_bytes(path: Path, seen: ByteObserver | None) -> None:
    """Pass all of a file's bytes to `seen`. It serves where a library does the real reading."""
    with opened(path) as file:
        while seen and (chunk := file.read(2**20)):
            seen(chunk)


def read_text(path: Path, encoding: str | None = None) -> str:
    """Read a whole file as text, if it is within the limit of size."""
    with opened(path) as file:
        return text_of(str(path), file.read(limits.FILE_BYTES + 1), encoding)


def text_of(name: str, data: bytes, encoding: str | None = None) -> str:
    """Decode a file's bytes as `utf8_chunks` does, if they are within the limit of size."""
    if len(data) > limits.FILE_BYTES:
        raise FileFaults(Fault(name, 0, "", Message("file_too_large", most=limits.FILE_BYTES)))
    return b"".join(_chunks(name, io.BytesIO(data), encoding, 2**20)).decode()


def utf8_chunks(
    path: Path, encoding: str | None, size: int, seen: ByteObserver | None = None
) -> Iterator[bytes]:
    """Yield a file as UTF-8, in pieces of about `size` bytes, with each line ending in `\\n`.

    The encoding is that of the byte-order mark, or else `encoding`, or else what the bytes suggest.
    """
    with opened(path) as file:
        yield from _chunks(str(path), file, encoding, size, seen)


def _chunks(
    name: str, file: BinaryIO, encoding: str | None, size: int, seen: ByteObserver | None = None
) -> Iterator[bytes]:
    raw, held = file.read(size), b""
    decoder = _Decoder(name, file, raw, encoding)
    while raw:
        if seen:
            seen(raw)
        following = file.read(size)
        data = held + decoder.to_utf8(raw, following)
        held = b"\r" if following and data.endswith(b"\r") else b""
        if b"\r" in data:
            data = data.removesuffix(held).replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        yield data if following else data.removesuffix(b"\x1a")
        raw = following


class _Decoder:
    """Turns the pieces of one file into UTF-8, choosing the encoding once the bytes show it."""

    def __init__(self, name: str, file: BinaryIO, start: bytes, encoding: str | None) -> None:
        self._name, self._file, self._offset = name, file, 0
        if kind := _SIGNATURES.get(start[:4]):
            raise self._unreadable(Message("file_not_text", format=FORMAT_NAMES[kind]))
        marked = next((name for mark, name in _MARKS if start.startswith(mark)), None)
        known = marked or encoding or _wide(start)
        self._is_settled = known is not None
        self._use(known or "utf-8")

    def _use(self, encoding: str) -> None:
        self._encoding = encoding
        try:
            self._keeps_ascii = b"a,\n".decode(encoding, "replace") == "a,\n"
        except (LookupError, UnicodeError):
            raise self._unreadable(Message("unknown_encoding", encoding=encoding)) from None
        self._decoder = codecs.getincrementaldecoder(encoding)()

    def to_utf8(self, raw: bytes, following: bytes) -> bytes:
        self._offset += len(raw)
        if self._keeps_ascii and raw.isascii() and self._decoder.getstate() == (b"", 0):
            return raw
        if not self._is_settled and _is_windows_1250(raw + following):
            self._use("windows-1250")
        self._is_settled = True
        try:
            return self._decoder.decode(raw, not following).encode()
        except UnicodeError as error:
            raise self._unreadable(
                Message("wrong_encoding", encoding=self._encoding),
                self._line_at(self._offset - len(raw) + getattr(error, "start", 0)),
            ) from None

    def _line_at(self, offset: int) -> int:
        self._file.seek(0)
        sizes = (min(2**20, offset - done) for done in range(0, offset, 2**20))
        return 1 + sum(self._file.read(size).count(b"\n") for size in sizes)

    def _unreadable(self, cause: Message, line: int = 0) -> FileFaults:
        return FileFaults(Fault(self._name, line, "", cause))


def _wide(data: bytes) -> str | None:
    """Recognise UTF-16 with no byte-order mark, by the zero byte in an ASCII first character."""
    if len(data) >= 2 and (data[0] == 0) != (data[1] == 0):
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return None


def _is_windows_1250(data: bytes) -> bool:
    """Tell whether bytes read as Slovakia's languages in Windows-1250, and nowhere as UTF-8."""
    if data.translate(None, _LOCAL_IN_1250):
        return False
    try:
        data.decode()
    except UnicodeDecodeError as error:
        is_cut_short = error.end == len(data) and not data[: error.start].isascii()
        return not (is_cut_short or _LOCAL_IN_UTF8.search(data.decode(errors="ignore")))
    return False
