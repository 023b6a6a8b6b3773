"""The one place where a file's bytes become text."""

import codecs
from collections.abc import Callable, Iterator
from pathlib import Path

from events import limits
from ledger.intake.faults import Fault, Unreadable

Seen = Callable[[bytes], object]
"""Is shown every byte of a file as it is read, to count or to digest it."""

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_OTHER_FORMATS = {
    b"PK\x03\x04": "a workbook or another zip file",
    b"\xd0\xcf\x11\xe0": "an old Excel or Word file",
    b"PAR1": "a Parquet file",
    b"%PDF": "a PDF",
}


def read_text(path: Path, encoding: str | None = None) -> str:
    """For a file that is held whole."""
    text = bytearray()
    for chunk in utf8_chunks(path, encoding, 2**20):
        text += chunk
        if len(text) > limits.FILE_BYTES:
            raise Unreadable(
                Fault(str(path), 0, "", f"is over {limits.FILE_BYTES} bytes; split it")
            )
    return text.decode()


def utf8_chunks(
    path: Path, encoding: str | None, size: int, seen: Seen | None = None
) -> Iterator[bytes]:
    """Decode by the byte-order mark, else by `encoding`, else as UTF-8. Lines end in `\\n`."""
    try:
        with path.open("rb") as file:
            raw, held = file.read(size), b""
            decoder = _Decoder(path, raw, encoding)
            while raw:
                if seen:
                    seen(raw)
                following = file.read(size)
                data = held + decoder.to_utf8(raw, final=not following)
                held = b"\r" if following and data.endswith(b"\r") else b""
                if b"\r" in data:
                    data = data.removesuffix(held).replace(b"\r\n", b"\n").replace(b"\r", b"\n")
                yield data if following else data.removesuffix(b"\x1a")
                raw = following
    except OSError as error:
        raise Unreadable(Fault(str(path), 0, "", f"cannot be read: {error.strerror}")) from None


class _Decoder:
    def __init__(self, path: Path, start: bytes, encoding: str | None) -> None:
        self._path, self._offset = path, 0
        for signature, name in _OTHER_FORMATS.items():
            if start.startswith(signature):
                raise self._unreadable(f"is {name}, not text")
        marked = next((name for mark, name in _MARKS if start.startswith(mark)), None)
        self._encoding = marked or encoding or _unmarked(start)
        try:
            self._keeps_ascii = b"a,\n".decode(self._encoding, "replace") == "a,\n"
        except (LookupError, UnicodeError):
            raise self._unreadable(f"{self._encoding!r} is not a known encoding") from None
        self._decoder = codecs.getincrementaldecoder(self._encoding)()

    def to_utf8(self, raw: bytes, *, final: bool) -> bytes:
        self._offset += len(raw)
        if self._keeps_ascii and raw.isascii() and self._decoder.getstate() == (b"", 0):
            return raw
        try:
            return self._decoder.decode(raw, final).encode()
        except UnicodeError as error:
            raise self._unreadable(
                f"is not {self._encoding} text. Save it as UTF-8, or name its encoding: Slovak "
                "Windows uses --encoding windows-1250",
                self._line_at(self._offset - len(raw) + getattr(error, "start", 0)),
            ) from None

    def _line_at(self, offset: int) -> int:
        if not self._path.is_file():
            return 0
        with self._path.open("rb") as file:
            sizes = (min(2**20, offset - done) for done in range(0, offset, 2**20))
            return 1 + sum(file.read(size).count(b"\n") for size in sizes)

    def _unreadable(self, cause: str, line: int = 0) -> Unreadable:
        return Unreadable(Fault(str(self._path), line, "", cause))


def _unmarked(data: bytes) -> str:
    """UTF-16 shows itself by a zero byte in a first character that is ASCII."""
    if len(data) >= 2 and (data[0] == 0) != (data[1] == 0):
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return "utf-8"
