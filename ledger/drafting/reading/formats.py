"""Choosing a document's reader by what the file holds."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice
from pathlib import Path

from events import limits
from events.faults import Fault
from events.messages import Message
from ledger.drafting.reading.html import lines_of_html
from ledger.drafting.reading.lines import DocumentLine, ReadDocument
from ledger.drafting.reading.pdf import read_pdf
from ledger.drafting.reading.plain import lines_of_text
from ledger.drafting.reading.sheets import lines_of_workbook
from ledger.intake.faults import FileFaults
from ledger.intake.text import FORMAT_NAMES, binary_kind, read_text

_HTML = re.compile(r"<(?:!doctype html|html|body|table|div|p)[\s>]", re.IGNORECASE)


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
    lines = list(islice((line for line in found if line.cells), limits.LINES_OF_A_DOCUMENT + 1))
    if not lines:
        raise _unreadable(path, Message("document_without_text"))
    if len(lines) > limits.LINES_OF_A_DOCUMENT:
        raise _unreadable(path, Message("document_too_many_lines", most=limits.LINES_OF_A_DOCUMENT))
    if long := next((ln for ln in lines if len(ln.text) > limits.TEXT_CHARACTERS), None):
        cause = Message("document_line_too_long", place=long.place, most=limits.TEXT_CHARACTERS)
        raise _unreadable(path, cause)
    return replace(read, lines=lines)


def _unreadable(path: Path, cause: Message) -> FileFaults:
    return FileFaults(Fault(str(path), 0, "", cause))
