"""A4 pages that are filled from the top, with a running head and numbers at their feet.

Lengths are in points. Drawing operators are collected as text and handed to the canvas a page at a
time, which is faster than its methods, and lets each page know how many there are.
"""

from collections.abc import Callable, Sequence
from datetime import date
from typing import NamedTuple

from reportlab import rl_config
from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas

from events.messages import Message
from ledger.documents.pdf import styles
from ledger.documents.pdf.fonts import Style, font
from ledger.documents.pdf.wording import label

rl_config.useA85 = 0  # Spelling the compressed pages in ASCII only makes them larger and slower.

LEFT, WIDTH = 40, 515
RIGHT = LEFT + WIDTH

_TOP, _BOTTOM, _FOOT = 806, 50, 28
_MOST_KEPT_TOGETHER = 200


class Block(NamedTuple):
    """Lines of text, one below another."""

    x: float
    width: float
    lines: Sequence[tuple[str, Style]]
    flush_right: bool = False


def block(x: float, width: float, *texts: tuple[str | None, Style], right: bool = False) -> Block:
    """Wrap those of the texts that are given. Flush right stand figures, which are never cut."""
    lines = [
        (line, style)
        for text, style in texts
        if text
        for line in style.wrap(text, width, whole_words=right)
    ]
    return Block(x, width, lines, right)


class Pages:
    def __init__(self, title: str) -> None:
        self._title = title
        self._canvas = Canvas("", A4, invariant=1, pageCompression=1, lang=label("pdf_language"))
        self._document = self._canvas._doc  # type: ignore[attr-defined]
        self._pages: list[list[str]] = [[]]
        self._page = self._pages[0]
        self.y: float = _TOP
        """The top of the space that is still free, from the lower edge of the page."""
        self.repeat: Callable[[], None] | None = None
        """Draws what a new page must start with, such as the headings of a table."""
        for bold in (False, True):
            font(bold).join(self._document)

    def draw(self, operators: str) -> None:
        self._page.append(operators)

    def fill(self, x: float, top: float, width: float, height: float, colour: str) -> None:
        self.draw(f"{colour} rg {x:.1f} {top - height:.2f} {width:.1f} {height:.2f} re f")

    def rule(self, colour: str = styles.HAIRLINE, thickness: float = 0.4) -> None:
        self.fill(LEFT, self.y, WIDTH, thickness, colour)

    def write(
        self, x: float, y: float, width: float, text: str, style: Style, right: bool = False
    ) -> None:
        """Write one line on the baseline `y`, in smaller type if it would not fit its width."""
        size, needed = style.size, style.width(text)
        if needed > width:
            size, needed = size * width / needed, width
        x += width - needed if right else 0
        shown = font(style.bold).operators(text, size, self._document)
        self.draw(f"BT {style.colour} rg {x:.1f} {y:.1f} Td {shown} ET")

    def skip(self, height: float) -> None:
        self.y -= height

    def make_room(self, height: float) -> None:
        """Start a new page unless this one has so much space left."""
        if self.y - height >= _BOTTOM:
            return
        self._page, self.y = [], _TOP - 16
        self._pages.append(self._page)
        self.write(LEFT, _TOP - 9, WIDTH, self._title, styles.STRONG)
        self.rule()
        self.skip(10)
        if self.repeat:
            self.repeat()

    def place(
        self,
        blocks: Sequence[Block],
        leading: float,
        *,
        padding: float = 0,
        shade: str | None = None,
        followed_by: float = 0,
    ) -> None:
        """Put blocks side by side, on a page that also has room for what they are `followed_by`.

        Only very tall ones run over the end of a page.
        """
        count = max(len(each.lines) for each in blocks)
        height = count * leading + 2 * padding
        self.make_room(min(height, _MOST_KEPT_TOGETHER) + followed_by)
        if shade:
            self.fill(LEFT, self.y, WIDTH, min(height, self.y - _BOTTOM), shade)
        self.skip(padding)
        for row in range(count):
            self.make_room(leading)
            for x, width, lines, right in blocks:
                if row < len(lines):
                    self.write(x, self.y - 0.76 * leading, width, *lines[row], right)
            self.skip(leading)
        self.skip(padding)

    def paragraph(self, text: str, style: Style) -> None:
        self.place([block(LEFT, WIDTH, (text, style))], 1.35 * style.size, padding=1.5)

    def finish(self, author: str, day: date) -> bytes:
        """Number the pages and return the file. It bears the document's date, not today's."""
        canvas, total = self._canvas, len(self._pages)
        for number, page in enumerate(self._pages, 1):
            self._page = page
            self.fill(LEFT, _FOOT + 11, WIDTH, 0.4, styles.HAIRLINE)
            self.write(LEFT, _FOOT, WIDTH / 2, self._title, styles.SMALL)
            place = str(Message("pdf_page", page=number, pages=total))
            self.write(LEFT, _FOOT, WIDTH, place, styles.SMALL, right=True)
            canvas.addLiteral("\n".join(page))
            canvas.showPage()
        canvas.setTitle(self._title)
        canvas.setSubject(self._title)
        canvas.setAuthor(author)
        canvas.setCreator("tariff-ledger")
        canvas.setDateFormatter(lambda *_: f"D:{day:%Y%m%d}")
        return bytes(canvas.getpdfdata())  # type: ignore[no-untyped-call]
