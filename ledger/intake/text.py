"""The one place where a file's bytes become text."""

import codecs
import re
from pathlib import Path

from ledger.intake.faults import Fault, Unreadable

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
    """Decode by the byte-order mark, else by `encoding`, else as UTF-8. Lines end in `\\n`."""

    def unreadable(cause: str, line: int = 0) -> Unreadable:
        return Unreadable(Fault(str(path), line, "", cause))

    try:
        data = path.read_bytes()
    except OSError as error:
        raise unreadable(f"cannot be read: {error.strerror}") from None
    for signature, name in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise unreadable(f"is {name}, not text")
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or encoding or _unmarked(data)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise unreadable(f"{encoding!r} is not a known encoding") from None
    except UnicodeDecodeError as error:
        raise unreadable(
            f"is not {encoding} text. Save it as UTF-8, or name its encoding: Slovak Windows "
            "uses --encoding windows-1250",
            data.count(b"\n", 0, error.start) + 1,
        ) from None
    return re.sub(r"\r\n?", "\n", text).removesuffix("\x1a")


def _unmarked(data: bytes) -> str:
    """UTF-16 shows itself by a zero byte in a first character that is ASCII."""
    if len(data) >= 2 and (data[0] == 0) != (data[1] == 0):
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return "utf-8"
