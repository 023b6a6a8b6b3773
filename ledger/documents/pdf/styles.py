"""The colours and the sizes of type."""

from ledger.documents.pdf.fonts import Style

BLACK = "0 0 0"
WHITE = "1 1 1"
INK = ".1 .12 .15"
GREY = ".37 .4 .45"
ACCENT = ".07 .27 .45"
TINT = ".93 .955 .975"
HAIRLINE = ".82 .85 .88"

TITLE = Style(21, ACCENT, bold=True)
NUMBER = Style(19, INK, bold=True)
NAME = Style(10.5, INK, bold=True)
HEADING = Style(9.5, ACCENT, bold=True)
BODY = Style(9, INK)
STRONG = Style(9, INK, bold=True)
CELL = Style(8, INK)
STRONG_CELL = Style(8, INK, bold=True)
SUBHEADING = Style(8, GREY, bold=True)
REVERSED = Style(9.5, WHITE, bold=True)
SMALL = Style(7.5, GREY)
CAPTION = Style(7, GREY)
