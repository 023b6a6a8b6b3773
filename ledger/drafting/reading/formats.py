"""Choosing a document's reader by what the file holds."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

from events import limits
from events.faults import Fault
from events.messages import Message
from ledger.drafting.reading.html import lines_of_html
from ledger.drafting.reading.lines import Cell, DocumentLine, ReadDocument
from ledger.drafting.reading.pdf import read_pdf
from ledger.drafting.reading.plain import lines_of_text
from ledger.drafting.reading.sheets import lines_of_workbook
from ledger.intake.faults import FileFaults
from ledger.intake.text import FORMAT_NAMES, binary_kind, read_text

_HTML = re.compile(r"<(?:!doctype html|html|body|table|div|p)[\s>]", re.IGNORECASE)
_BETWEEN_SENTENCES = re.compile(r"(?<=[^\s.]{4}\.) (?![a-z\d])")


def read_document(path: Path, encoding: str | None) -> ReadDocument:
    found: Iterable[DocumentLine]
    read = ReadDocument([])
    match binary_kind(path):
        case "PDF":
            read = read_pdf(path)
            found = read.lines
        case "workbook":
            found = lines_of_workbook(path)
        case None:
            text = read_text(path, encoding)
            is_html = text.lstrip().startswith("<") and _HTML.search(text)
            found = lines_of_html(text) if is_html else lines_of_text(text)
        case other:
            raise _unreadable(
                path, Message("document_format_unsupported", format=FORMAT_NAMES[other])
            )
    pieces = (piece for line in found if line.cells for piece in _within_the_limit(line))
    lines = list(islice(pieces, limits.LINES_OF_A_DOCUMENT + 1))
    if not lines:
        raise _unreadable(path, Message("document_without_text"))
    if len(lines) > limits.LINES_OF_A_DOCUMENT:
        raise _unreadable(path, Message("document_too_many_lines", most=limits.LINES_OF_A_DOCUMENT))
    if long := next((ln for ln in lines if len(ln.text) > limits.TEXT_CHARACTERS), None):
        cause = Message("document_line_too_long", place=long.place, most=limits.TEXT_CHARACTERS)
        raise _unreadable(path, cause)
    return replace(read, lines=lines)


def _within_the_limit(line: DocumentLine) -> Iterator[DocumentLine]:
    """Cut a text that has no line breaks between its sentences, where it is too long as a whole."""
    if len(line.text) <= limits.TEXT_CHARACTERS or line.is_grid:
        yield line
        return
    for text in _BETWEEN_SENTENCES.split(line.text):
        yield replace(line, cells=(Cell(text, 0, len(text)),))


def _unreadable(path: Path, cause: Message) -> FileFaults:
    return FileFaults(Fault(str(path), 0, "", cause))
