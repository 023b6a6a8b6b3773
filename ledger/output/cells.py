"""Writing values into a workbook's cells."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

_EXCEL_DIGITS = 15
_FIRST_DAY_OF_EXCEL = date(1900, 3, 1)


class CellWriter:
    """Writes a row of a sheet, with numbers and days as such and any text as text."""

    def __init__(self, book: Any, **style: object) -> None:
        """`style` has further properties of all its cells, as XlsxWriter names them."""
        self._book, self._style = book, style
        self._formats: dict[str, object] = {}

    def __call__(self, sheet: Any, row: int, values: Sequence[object]) -> None:
        for column, value in enumerate(values):
            if isinstance(value, int | Decimal):
                _, digits, exponent = Decimal(value).as_tuple()
                if len(digits) <= _EXCEL_DIGITS:
                    pattern = f"0.{'0' * -int(exponent)}".rstrip(".")
                    sheet.write_number(row, column, value, self._format(pattern))
                    continue
                value = format(Decimal(value), "f")  # As a number it would lose digits.
            if isinstance(value, date) and value >= _FIRST_DAY_OF_EXCEL:
                sheet.write_datetime(row, column, value, self._format("yyyy-mm-dd"))
            elif (text := str(value)).startswith("<r>"):
                # In one piece, the library would take it for its own markup.
                sheet.write_rich_string(row, column, text[0], self._format("@"), text[1:])
            elif text:
                sheet.write_string(row, column, text, self._format("@"))

    def _format(self, pattern: str) -> object:
        if pattern not in self._formats:
            self._formats[pattern] = self._book.add_format({"num_format": pattern, **self._style})
        return self._formats[pattern]
