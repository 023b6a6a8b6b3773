"""Reading a PDF's text layer. Ruled tables keep their cells; elsewhere, wide gaps part them."""

import logging
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import Any

import pdfplumber
from pdfplumber.utils.clustering import cluster_objects
from pdfplumber.utils.text import extract_text

from events import limits
from events.faults import Fault
from events.messages import Message
from ledger.drafting.reading.directions import upright_views, watermark_of
from ledger.drafting.reading.grids import Spanning, lines_of_grid
from ledger.drafting.reading.lines import NO_PLACE, Cell, DocumentLine, ReadDocument, line_of, tidy
from ledger.intake.faults import FileFaults

_LineAtHeight = tuple[float, DocumentLine]
_SAME_LINE_PT = 5
_GAP_IN_HEIGHTS = 0.7
_WATERMARK_SHOWN = 200


def read_pdf(path: Path) -> ReadDocument:
    logging.getLogger("pdfminer").setLevel(logging.CRITICAL)
    lines: list[DocumentLine] = []
    scanned = []
    watermarks: dict[str, int] = {}
    try:
        with pdfplumber.open(path) as document:
            if len(document.pages) > limits.PAGES_OF_A_DOCUMENT:
                cause = Message("pdf_too_many_pages", most=limits.PAGES_OF_A_DOCUMENT)
                raise FileFaults(Fault(str(path), 0, "", cause))
            for page in document.pages:
                lines += _numbered_lines(page)
                watermarks.setdefault(tidy(watermark_of(page)), page.page_number)
                if page.images and not page.chars:
                    scanned.append(page.page_number)
                page.close()
    except FileFaults:
        raise
    except Exception:  # A damaged file can raise anything inside the library.
        raise FileFaults(Fault(str(path), 0, "", Message("pdf_damaged"))) from None
    if not lines:
        raise FileFaults(Fault(str(path), 0, "", Message("pdf_is_scan")))
    notes = [
        Message("draft_watermark_not_read", page=number, text=text[:_WATERMARK_SHOWN])
        for text, number in watermarks.items()
        if text
    ]
    unread = Message("draft_pages_not_read", pages=scanned, count=len(scanned))
    return ReadDocument(lines, [unread] if scanned else [], notes)


def _numbered_lines(page: Any) -> Iterator[DocumentLine]:
    lines = (line for view in upright_views(page) for line in _lines(view.dedupe_chars()))
    for number, line in enumerate(lines, 1):
        yield replace(line, place=Message("place_page_line", page=page.page_number, line=number))


def _lines(page: Any) -> Iterator[DocumentLine]:
    tables = [t for t in page.find_tables() if len(t.columns) > 1 and len(t.rows) > 1]
    boxes = [box for table in tables for box in table.cells]
    loose = page.filter(lambda thing: not any(_is_in(thing, box) for box in boxes))
    placed = [*_loose_lines(loose), *(row for table in tables for row in _rows(page, table))]
    return (line for _, line in sorted(placed, key=lambda entry: entry[0]) if line.cells)


def _is_in(thing: dict[str, Any], box: tuple[float, ...]) -> bool:
    x, y = (thing["x0"] + thing["x1"]) / 2, (thing["top"] + thing["bottom"]) / 2
    return bool(box[0] <= x < box[2] and box[1] <= y < box[3])


def _loose_lines(page: Any) -> Iterator[_LineAtHeight]:
    """Yield the lines outside ruled tables, each with its height on the page."""
    words = page.extract_words(x_tolerance_ratio=0.15, y_tolerance=_SAME_LINE_PT)
    bottom = 0
    for row in cluster_objects(words, "top", _SAME_LINE_PT):
        cells: list[Cell] = []
        for word in sorted(row, key=lambda word: word["x0"]):
            text, left = word["text"], int(word["x0"])
            if cells and left - cells[-1].right < _GAP_IN_HEIGHTS * word["height"]:
                text, left = f"{cells[-1].text} {text}", cells.pop().left
            cells.append(Cell(text, left, round(word["x1"])))
        follows_gap = row[0]["top"] - bottom > _GAP_IN_HEIGHTS * row[0]["height"]
        yield row[0]["top"], replace(line_of(NO_PLACE, cells), follows_gap=follows_gap)
        bottom = row[0]["bottom"]


def _rows(page: Any, table: Any) -> Iterator[_LineAtHeight]:
    """Yield the rows of a ruled table, each with its height on the page."""
    edges = sorted({round(box[side]) for box in table.cells for side in (0, 2)})
    tops = sorted({box[1] for box in table.cells})
    chars = [char for char in page.chars if _is_in(char, table.bbox)]

    def spanning(box: tuple[float, ...]) -> Spanning:
        text = extract_text(
            [char for char in chars if _is_in(char, box)],
            x_tolerance_ratio=0.15,
            y_tolerance=_SAME_LINE_PT,
        )
        cell = Cell(text, edges.index(round(box[0])), edges.index(round(box[2])))
        return cell, sum(box[1] <= top < box[3] for top in tops)

    rows = groupby(sorted(table.cells, key=lambda box: box[1]), key=lambda box: box[1])
    lines = lines_of_grid((NO_PLACE, map(spanning, boxes)) for _, boxes in rows)
    return zip(tops, lines, strict=True)
