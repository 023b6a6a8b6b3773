"""The font: which characters it has, how wide a text is, and where its lines break."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from threading import Lock
from typing import NamedTuple

from font_roboto import font_files
from reportlab.pdfbase.pdfdoc import PDFDocument
from reportlab.pdfbase.ttfonts import TTFont

from events.messages import Message
from events.refusals import BadInput

_USUAL = "áäčďéíĺľňóôŕšťúýžÁÄČĎÉÍĹĽŇÓÔŔŠŤÚÝŽěřůöüőű€³×·§…„“”\N{EN DASH}"
_BREAKS = re.compile(r"[^\S\N{NO-BREAK SPACE}]+")


class Font:
    """One weight of Roboto. It is shared by all documents, and may be used from several threads."""

    def __init__(self, name: str) -> None:
        self._font = TTFont(name, font_files[name], asciiReadable=True)
        face, lock = self._font.face, Lock()
        self.widths = {
            chr(code): face.charWidths[code] / 1000
            for code, glyph in face.charToGlyph.items()
            if glyph and ord(" ") <= code <= 0xFFFF
        }
        cut_out = face.makeSubset

        @lru_cache(16)
        def subset(codes: tuple[int, ...]) -> bytes:
            with lock:  # reportlab reads the font file through one shared cursor.
                return cut_out(codes)

        def cached_subset(codes: Sequence[int]) -> bytes:
            return subset(tuple(codes))

        face.makeSubset = cached_subset  # type: ignore[method-assign,assignment]

    def join(self, document: PDFDocument) -> None:
        """Give a new document the usual letters, so that most embed a subset that is cached."""
        self._font.splitString(_USUAL, document)

    def operators(self, text: str, size: float, document: PDFDocument) -> str:
        """Return the PDF operators that show a text. In hexadecimal, it needs no escaping."""
        name = self._font.getSubsetInternalName
        return " ".join(
            f"{name(subset, document)} {size:.3g} Tf <{codes.hex()}> Tj"
            for subset, codes in self._font.splitString(text, document)
        )


@cache
def font(bold: bool) -> Font:
    return Font("RobotoBold" if bold else "Roboto")


class Style(NamedTuple):
    size: float
    colour: str
    """Its red, green and blue, as PDF writes them."""
    bold: bool = False

    def width(self, text: str) -> float:
        """Measure a text in points. Refuse one that would be printed with a box in it."""
        try:
            return self.size * sum(map(font(self.bold).widths.__getitem__, text))
        except KeyError as lacking:
            raise BadInput.of(_not_in_font(lacking.args[0], text)) from None

    def wrap(self, text: str, width: float, *, whole_words: bool = False) -> list[str]:
        """Break a text into lines. A word that is too long is cut, unless words must stay whole."""
        text = _on_one_line(text)
        if self.width(text) <= width:
            return [text]
        words = text.split(" ")
        if not whole_words:
            words = [piece for word in words for piece in self._pieces(word, width)]
        lines = words[:1]
        for word in words[1:]:
            if self.width(longer := f"{lines[-1]} {word}") <= width:
                lines[-1] = longer
            else:
                lines.append(word)
        return lines

    def _pieces(self, word: str, width: float) -> Iterator[str]:
        start, used = 0, 0.0
        for place, letter in enumerate(word if self.width(word) > width else ""):
            used += self.width(letter)
            if used > width:
                yield word[start:place]
                start, used = place, self.width(letter)
        yield word[start:]


def unprintable(text: str) -> Message | None:
    """Name the first character of a text that the font lacks, if there is one."""
    lacking = (letter for letter in _on_one_line(text) if letter not in font(False).widths)
    return next((_not_in_font(letter, text) for letter in lacking), None)


def _on_one_line(text: str) -> str:
    return _BREAKS.sub(" ", text).strip(" ")


def _not_in_font(letter: str, text: str) -> Message:
    return Message("character_not_in_font", character=f"U+{ord(letter):04X}", text=text)
