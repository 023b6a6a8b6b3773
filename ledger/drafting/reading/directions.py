"""Sorting a PDF page's text by the way it runs, so that it is read upright and alone."""

from collections import Counter
from collections.abc import Iterator
from math import atan2, degrees
from statistics import median
from typing import Any

from pdfplumber.page import Page

_SLANT_DEGREES = 5
"""A scan's text layer may be this far off the level."""
_WATERMARK_TIMES = 3
_PALE = 0.6


def upright_views(page: Any) -> Iterator[Any]:
    """Yield the page once for each direction of its text, turned so that this text is upright.

    The direction that has the most text comes first. No view has a watermark.
    """
    usual = _usual_size(page)
    turns = Counter(_turn(char) for char in page.chars if not _is_watermark(char, usual))
    for turn, _ in turns.most_common():
        view = _turned(page, turn) if turn else page
        yield view.filter(
            lambda thing: (
                thing["object_type"] != "char"
                or (_turn(thing) == 0 and not _is_watermark(thing, usual))
            )
        )


def watermark_of(page: Any) -> str:
    """Return the text that lies across a page: slanting, or huge and pale."""
    usual = _usual_size(page)
    return "".join(char["text"] for char in page.chars if _is_watermark(char, usual))


def _turned(page: Any, turn: int) -> Any:
    """Return the page turned clockwise by `turn` degrees."""
    source = page.page_obj
    source.rotate = source.attrs["Rotate"] = (page.rotation + turn) % 360
    return Page(page.pdf, source, page.page_number)


def _angle(char: dict[str, Any]) -> float:
    return degrees(atan2(char["matrix"][1], char["matrix"][0]))


def _turn(char: dict[str, Any]) -> int:
    return round(_angle(char) / 90) * 90 % 360


def _size(char: dict[str, Any]) -> Any:
    return max(char["width"], char["height"])


def _usual_size(page: Any) -> Any:
    return median(map(_size, page.chars)) if page.chars else 0


def _is_watermark(char: dict[str, Any], usual_size: int) -> bool:
    if _SLANT_DEGREES < _angle(char) % 90 < 90 - _SLANT_DEGREES:
        return True
    colour = [part for part in char["non_stroking_color"] or () if isinstance(part, int | float)]
    lightness = 1 - max(colour) if len(colour) == 4 else max(colour, default=0)
    return bool(_size(char) > _WATERMARK_TIMES * usual_size and lightness > _PALE)
