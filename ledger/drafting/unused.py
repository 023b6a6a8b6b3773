"""Finding every figure of a document that its draft does not hold."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from events.messages import Message
from ledger.drafting.reading.lines import DocumentLine
from ledger.drafting.slovak.figures import PrintedFigure

_WORDS_AROUND = 45
_ANY_FIGURE = re.compile(
    r"(?<![\d.,])(?:(?<!m)|(?!3 ))"
    r"(?:\d+(?:,\d+)++|\d+\.\d{3,}+(?!\.\d)|\d+(?:\.\d+)?(?= ?(?:€|eur|cent)))"
    r"(?! ?(?:%|[km]pa|kv\b|mm|°))",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class UnusedFigure:
    place: Message
    printed: str
    around: str
    """The figure with the words on either side of it."""


def unused_figures(
    lines: list[DocumentLine], read: list[PrintedFigure], used: Collection[PrintedFigure | None]
) -> list[UnusedFigure]:
    """Return the figures that were `read` and not `used`, and then any that were not even read.

    The second search is crude on purpose, so that no fault in reading can hide a figure.
    """
    unused = [_cut_out(f.place, f.text, f.start, f.end) for f in read if f not in used]
    known = {found[0] for figure in read for found in re.finditer(r"[\d.,]+", figure.printed)}
    return unused + [
        _cut_out(line.place, line.text, *found.span())
        for line in lines
        for found in _ANY_FIGURE.finditer(line.text)
        if found[0] not in known and not line.text.startswith("http")
    ]


def _cut_out(place: Message, text: str, start: int, end: int) -> UnusedFigure:
    left, right = max(0, start - _WORDS_AROUND), end + _WORDS_AROUND // 3
    around = f"{'…' * (left > 0)}{text[left:right]}{'…' * (right < len(text))}"
    return UnusedFigure(place, text[start:end], around)
