"""Reading an XML file that somebody else has written: with no entities, no DTD and no network."""

import gzip
import zlib
from pathlib import Path
from typing import TYPE_CHECKING

from events import limits
from events.messages import InvalidValue
from ledger.intake.text import opened

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

_GZIP = b"\x1f\x8b"
_BEFORE_THE_FIRST_TAG = b"\xef\xbb\xbf\xff\xfe \t\r\n"


def opening_of(path: Path) -> bytes:
    """Return a file's first bytes, in a form in which ASCII can be searched for in UTF-16 too."""
    try:
        return _content(path, 4096).replace(b"\0", b"")
    except InvalidValue:
        return b""


def is_xml(path: Path) -> bool:
    return opening_of(path).lstrip(_BEFORE_THE_FIRST_TAG).startswith(b"<") or (
        path.suffix.lower() == ".xml"
    )


def parsed_xml(path: Path) -> "Element":
    """Parse a file, which may be packed with gzip, or raise `InvalidValue`."""
    from lxml import etree  # It is slow to import.

    if len(data := _content(path, limits.FILE_BYTES + 1)) > limits.FILE_BYTES:
        raise InvalidValue("file_too_large", most=limits.FILE_BYTES)
    parser = etree.XMLParser(
        resolve_entities=False, load_dtd=False, no_network=True, remove_comments=True
    )
    try:
        root = etree.fromstring(data.lstrip(), parser)
    except etree.XMLSyntaxError:
        raise InvalidValue("xml_damaged") from None
    if root.getroottree().docinfo.internalDTD is not None:
        raise InvalidValue("xml_has_doctype")
    return root


def _content(path: Path, most: int) -> bytes:
    with opened(path) as file:
        is_packed = file.read(2) == _GZIP
        file.seek(0)
        try:
            return (gzip.GzipFile(fileobj=file) if is_packed else file).read(most)
        except (EOFError, gzip.BadGzipFile, zlib.error):
            raise InvalidValue("xml_damaged") from None
