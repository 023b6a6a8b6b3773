"""Reading a web page. Nothing that it refers to is fetched."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from lxml import etree, html

from events.messages import Message
from ledger.drafting.reading.grids import Grid
from ledger.drafting.reading.lines import Cell, DocumentLine, line_of
from ledger.drafting.reading.plain import lines_of_text

_UNSEEN = ("head", "script", "style", "nav", "template", "del", "s", "strike")
_HEADINGS = {"h1", "h2", "h3", "h4", "h5", "h6", "caption"}
_INLINE = {"a", "abbr", "b", "em", "font", "i", "ins", "small", "span", "strong", "sub", "sup", "u"}
_WIDEST_SPAN = 1000


def lines_of_html(text: str) -> Iterator[DocumentLine]:
    try:
        root = html.document_fromstring(text.encode(), html.HTMLParser(encoding="utf-8"))
    except etree.ParserError:
        return
    etree.strip_elements(root, etree.Comment, *_UNSEEN, with_tail=False)
    for marker in root.iter("sup"):
        if not (marker.text == "3" and _before(marker).endswith("m")):
            marker.text = " "  # A footnote's number must not join a figure's digits.
    etree.strip_tags(root, *_INLINE)
    yield from _lines(root)


def _before(element: Any) -> str:
    """Return the text that stands just before an element."""
    previous = element.getprevious()
    if previous is None:
        return str(element.getparent().text or "")
    return str(previous.tail or previous.text_content())


def _lines(element: Any) -> Iterator[DocumentLine]:
    place = Message("place_line", line=element.sourceline)
    if element.tag == "table" and element.find(".//table") is None:
        for caption in element.iter("caption"):
            yield from _lines(caption)
        yield from _rows(element)
    elif element.tag == "pre":
        yield from lines_of_text("\n" * (element.sourceline - 1) + element.text_content())
    else:
        line = line_of(place, [Cell(element.text or "", 0, 1)], is_heading=element.tag in _HEADINGS)
        yield replace(line, follows_gap=True)
        for child in element:
            yield from _lines(child)
            yield line_of(
                Message("place_line", line=child.sourceline), [Cell(child.tail or "", 0, 1)]
            )


def _rows(table: Any) -> Iterator[DocumentLine]:
    grid = Grid()
    for number, row in enumerate(table.iter("tr"), 1):
        cells, right = [], 0
        for cell in row.iter("td", "th"):
            left = grid.next_free(right)
            right = left + _span(cell.get("colspan", ""))
            text = " ".join(cell.itertext())
            cells.append((Cell(text, left, right), _span(cell.get("rowspan", ""))))
        yield grid.line(Message("place_table_row", line=table.sourceline, row=number), cells)


def _span(given: str) -> int:
    return max(1, min(int(given[:9]), _WIDEST_SPAN)) if given.isdecimal() else 1
