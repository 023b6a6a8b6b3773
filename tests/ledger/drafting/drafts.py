"""Reading drafts back, and writing one made-up table in every format."""

import html
import re

import xlsxwriter
import yaml

from ledger.drafting.draft import draft

LEFT, UP = "<", "^"
"""In a table, a cell that is merged with its neighbour."""


def drafted(path, text=None):
    if text is not None:
        path.write_text(text, encoding="utf-8")
    found = draft(path)
    return yaml.load(found.text, yaml.BaseLoader) | {"text": found.text}


def own_prices(found, *fields):
    prices = found["acts"][-1].get("prices", [])
    return {tuple(price.get(field) for field in fields) for price in prices}


def settled(text):
    """The draft with its marks deleted."""

    def bare(value):
        if isinstance(value, dict):
            return {key: bare(item) for key, item in value.items() if key != "review"}
        return list(map(bare, value)) if isinstance(value, list) else value

    return yaml.safe_dump(bare(yaml.load(text, yaml.BaseLoader)), allow_unicode=True)


def _spans(rows):
    """Each real cell with its row, column, height and width."""
    for r, row in enumerate(rows):
        for c, text in enumerate(row):
            if text not in (LEFT, UP):
                right = [cell == LEFT for cell in row[c + 1 :]]
                down = [below[c] == UP for below in rows[r + 1 :]]
                yield text, r, c, 1 + [*down, False].index(False), 1 + [*right, False].index(False)


def _emptied(rows):
    return [["" if cell in (LEFT, UP) else cell for cell in row] for row in rows]


def _aligned(rows, justify):
    widths = [2] * len(rows[0])
    cells = sorted(_spans(rows), key=lambda cell: cell[4])
    for text, _, c, _, width in cells:
        lacking = max(0, len(text) + 3 - sum(widths[c : c + width]))
        widths[c : c + width] = (w + -(-lacking // width) for w in widths[c : c + width])
    lines = [" " * sum(widths) for _ in rows]
    for text, r, c, _, width in cells:
        start, room = sum(widths[:c]), sum(widths[c : c + width]) - 3
        placed = (justify if c else str.ljust)(text, room)
        lines[r] = lines[r][:start] + placed + lines[r][start + room :]
    return lines


TEXTS = {
    "tabs": lambda rows: map("\t".join, _emptied(rows)),
    "bars": lambda rows: (f"| {' | '.join(row)} |" for row in _emptied(rows)),
    "flush left": lambda rows: _aligned(rows, str.ljust),
    "centred": lambda rows: _aligned(rows, str.center),
    "single spaces": lambda rows: (" ".join(filter(None, row)) for row in _emptied(rows)),
}
FORMATS = [*TEXTS, "html", "xlsx", "ruled pdf", "unruled pdf"]


def write(path, form, parts, browser):
    """`parts` are paragraphs and tables. `browser` is called for one if it is needed."""
    if form in TEXTS:
        blocks = (part if isinstance(part, str) else "\n".join(TEXTS[form](part)) for part in parts)
        path.write_text("\n\n".join(blocks), encoding="utf-8")
    elif form == "xlsx":
        _write_workbook(path, parts)
    elif form == "html":
        path.write_text(_page(parts, ruled=True), encoding="utf-8")
    else:
        with browser().new_context() as context:
            page = context.new_page()
            page.set_content(_page(parts, ruled=form == "ruled pdf"))
            page.pdf(path=path, format="A4")
    return path


def _page(parts, ruled):
    def table(rows):
        cells = [[] for _ in rows]
        for text, r, _, height, width in _spans(rows):
            cells[r].append(f"<td rowspan={height} colspan={width}>{html.escape(text)}")
        return f"<table>{''.join('<tr>' + ''.join(row) for row in cells)}</table>"

    rule = "border: 1px solid;" if ruled else ""
    style = f"""body {{font: 10pt sans-serif; margin: 2cm}} table {{border-collapse: collapse}}
        td {{padding: 2px 8px; text-align: center; vertical-align: top; {rule}}}"""
    body = (f"<p>{html.escape(p)}</p>" if isinstance(p, str) else table(p) for p in parts)
    return f"<!doctype html><meta charset=utf-8><style>{style}</style>\n" + "\n".join(body)


def _write_workbook(path, parts):
    with xlsxwriter.Workbook(path) as book:
        sheet, top = book.add_worksheet(), 0
        for rows in ([[part]] if isinstance(part, str) else part for part in parts):
            for text, r, c, height, width in _spans(rows):
                if height * width > 1:
                    sheet.merge_range(top + r, c + 1, top + r + height - 1, c + width, "")
                if number := re.fullmatch(r"\d+,(\d+)", text):
                    shown = book.add_format({"num_format": f"0.{'0' * len(number[1])}"})
                    sheet.write_number(top + r, c + 1, float(text.replace(",", ".")), shown)
                elif text:
                    sheet.write_string(top + r, c + 1, text)
            top += len(rows) + 1
