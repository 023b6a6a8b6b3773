"""The floor for PDFs: reportlab draws texts that are ready, in the same fonts, one file each.

Its arguments are a JSON file of sample documents, a number of files and their folder. A sample is a
list of pages, and a page a list of texts with their font, size and place.
"""

import json
import sys
from itertools import cycle, islice
from pathlib import Path

import font_roboto
from reportlab import rl_config
from reportlab.lib.pagesizes import A4
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

samples, count, folder = json.loads(Path(sys.argv[1]).read_text()), int(sys.argv[2]), sys.argv[3]
rl_config.useA85 = 0  # It would only make the floor slower.
for font in {text[0] for pages in samples for page in pages for text in page}:
    registerFont(TTFont(font, Path(font_roboto.__file__).with_name("files") / f"{font}.ttf"))
Path(folder).mkdir()
for number, pages in enumerate(islice(cycle(samples), count)):
    canvas = Canvas(f"{folder}/{number}.pdf", A4, invariant=1)
    for page in pages:
        current = None
        for font, size, x, y, text in page:
            if (font, size) != current:
                canvas.setFont(*(current := (font, size)))
            canvas.drawString(x, y, text)
        canvas.showPage()
    canvas.save()
