"""An empty workbook under the headings that an audit reads."""

import io

from api.messages.words import Words

_TEXT, _DAY, _AMOUNT = "@", "d. m. yyyy", "0.00"
_COLUMNS = (
    ("Invoice number", "Číslo faktúry", _TEXT),
    ("Supply point", "Odberné miesto", _TEXT),
    ("Tariff", "Sadzba", _TEXT),
    ("From", "Od", _DAY),
    ("To", "Do", _DAY),
    ("kWh", "Spotreba kWh", "General"),
    ("kWh VT", "Spotreba VT", "General"),
    ("kWh NT", "Spotreba NT", "General"),
    ("Net", "Základ dane", _AMOUNT),
    ("VAT", "DPH", _AMOUNT),
    ("Gross", "Spolu s DPH", _AMOUNT),
)
"""They are spellings that the reader of tables knows, so they are no labels to be reworded."""


def workbook(words: Words) -> bytes:
    """Write it. It has no example row, since one that was left in would be audited."""
    import xlsxwriter

    with xlsxwriter.Workbook(content := io.BytesIO(), {"in_memory": True}) as book:
        sheet, bold = book.add_worksheet(), book.add_format({"bold": True, "bottom": 1})
        sheet.freeze_panes(1, 0)
        for place, (english, slovak, pattern) in enumerate(_COLUMNS):
            sheet.set_column(place, place, 18, book.add_format({"num_format": pattern}))
            sheet.write_string(0, place, slovak if words.language == "sk" else english, bold)
    return content.getvalue()
