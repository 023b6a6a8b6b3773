"""Reading plain text, with what converters leave in it: tabs, bars, Markdown and stray tags."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from events.messages import Message
from ledger.drafting.reading.lines import Cell, DocumentLine, line_of

_RULE = re.compile(r"[-|+:=_\s]*")
_HEADING = re.compile(r"\s*(?:#+ |\*\*[^*]+\*\*\s*$)")
_MARKUP = re.compile(r"</?(?:b|i|u|em|strong|su[bp]|span)>|\\(?=\*)|^\s*#+ |\$", re.IGNORECASE)
_FOOTNOTE_MARK = re.compile(r"\[\d\d?[a-z]?\)\]\(#[^()\s]*\)|\^\d\d?[a-z]?\)")
_LINK = re.compile(r"\[([^\[\]\n]*)\]\([./#h][^()\s]*\)")
_BREAK = re.compile(r"<br ?/?>|\.{4,}|_{4,}|…{2,}", re.IGNORECASE)
_RUN_OF_WORDS = re.compile(r"\S+(?:\s\S+)*")


def lines_of_text(text: str) -> Iterator[DocumentLine]:
    text = _LINK.sub(r"\1", _FOOTNOTE_MARK.sub("", text)).replace("m^3", "m3")
    for number, (before, raw) in enumerate(pairwise(["", *text.split("\n")]), 1):
        if not _RULE.fullmatch(raw):
            columns = _columns(raw)
            cells = (
                (Cell(cell, place, place + 1) for place, cell in enumerate(columns))
                if columns
                else (Cell(run[0], *run.span()) for run in _RUN_OF_WORDS.finditer(raw))
            )
            line = line_of(
                Message("place_line", line=number),
                (Cell(_MARKUP.sub("", _BREAK.sub(" ", c.text)), c.left, c.right) for c in cells),
                is_grid=bool(columns),
                is_heading=bool(_HEADING.match(raw)),
            )
            yield replace(line, follows_gap=not before.strip())


def _columns(raw: str) -> list[str]:
    """Split a line at its bars, tabs or semicolons. A line with none has no columns."""
    if "|" in raw:
        return re.sub(r"^[-\s]*\|", "", raw).split("|")
    if "\t" in raw:
        return raw.split("\t")
    return raw.split(";") if raw.count(";") > 1 and "; " not in raw else []
