"""PDFs whose text does not all run along the page."""

import re
from pathlib import Path

import font_roboto
import pytest
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from tests.ledger.drafting.drafts import drafted

EXAMPLE = Path(__file__).parents[3] / "examples" / "made-up-cennik.txt"


def printed(path, turn=0, page_turn=0, watermark_slant=None, margin=""):
    """Write the example on a square page, each cell where its column of characters begins."""
    registerFont(TTFont("body", Path(font_roboto.__file__).with_name("files") / "Roboto-Light.ttf"))
    canvas = Canvas(str(path), pagesize=(700, 700))
    canvas.setPageRotation(page_turn)
    canvas.setFont("body", 9)
    canvas.drawString(300, 10, margin)
    canvas.translate(350, 350)
    canvas.rotate(turn)
    for number, line in enumerate(EXAMPLE.read_text(encoding="utf-8").splitlines()):
        for cell in re.finditer(r"\S+(?: \S+)*", line):
            canvas.drawString(-300 + 5.5 * cell.start(), 100 - 13 * number, cell[0])
    if watermark_slant is not None:
        canvas.rotate(watermark_slant)
        canvas.setFont("body", 60)
        canvas.setFillGray(0.9)
        canvas.drawString(-200, -20, "NÁVRH 2023")
    canvas.save()
    return path


def without_places(found):
    [act] = found["acts"]
    prices = [{**price, "place": ""} for price in act["prices"]]
    return found["parties"], {**act, "sha256": "", "prices": prices}


@pytest.mark.parametrize(
    "page",
    [
        {"turn": 90},
        {"turn": 180},
        {"turn": 270},
        {"turn": 90, "page_turn": 90},
        {"page_turn": 90},
        {"turn": 90, "margin": "Strana jeden"},
        {"watermark_slant": 30},
        {"watermark_slant": 0},
        {"turn": 90, "watermark_slant": -45},
    ],
    ids=str,
)
def test_a_turned_or_watermarked_page_gives_the_draft_of_its_text(tmp_path, page):
    found = drafted(printed(tmp_path / "d.pdf", **page))
    assert without_places(found) == without_places(drafted(EXAMPLE))
    assert ("was not read: NÁVRH 2023" in found["text"]) == ("watermark_slant" in page)
