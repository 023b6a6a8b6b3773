"""How one table writes numbers and dates. A cell that is beyond doubt speaks for the others."""

import re
from datetime import datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction

from events.messages import InvalidValue
from events.numbers import DecimalMark, decimal_mark_of, parse_number
from ledger.intake.options import ReadingOptions
from ledger.intake.tables.table import Table

_OTHER_MARK: dict[str, DecimalMark] = {".": ",", ",": "."}
_EITHER_ORDER = re.compile(
    r"(\d\d?)([-/])(\d\d?)\2(\d{4})(?: +(\d\d?)(:[\d:]+) ?([AP]M)?)?", re.ASCII
)
_SERIAL = re.compile(r"([2-6]\d{4})(?:[.,](\d{1,20}))?", re.ASCII)
_MONTHS = 12
_GROUPS = "groups"
"""What a number such as `1,234.5` shows: the other mark parts thousands."""


class NotationChanged(Exception):
    """A cell shows a decimal mark or an order of dates that earlier ones were not read by."""


class Notation:
    """Reads one table's numbers and dates, by the options and by what its cells have shown."""

    def __init__(self, table: Table, options: ReadingOptions) -> None:
        self._given, self._day_zero = options, table.day_zero
        self.mark: DecimalMark | None = options.decimal or table.mark
        """The decimal mark. It is None until the file shows one, and once it has shown both."""
        self._shown: set[str] = set()

    @property
    def awaits_a_mark(self) -> bool:
        return self.mark is None and self._shown.isdisjoint(_OTHER_MARK)

    @property
    def state(self) -> object:
        """A value that changes whenever a cell may come to be read differently."""
        return frozenset(self._shown)

    def learn(self, change: NotationChanged) -> None:
        """Take in what a cell has shown, before the table is read again."""
        self._shown.add(shown := change.args[0])
        if shown in _OTHER_MARK:
            self.mark = None if _OTHER_MARK[shown] in self._shown else shown

    def parse(self, text: str) -> Decimal:
        """Read a number. Raise `NotationChanged` if it shows a decimal mark that is new."""
        could_differ = self.mark and not self._given.decimal and _OTHER_MARK[self.mark] in text
        shown = decimal_mark_of(text) if could_differ or self.awaits_a_mark else None
        if shown and shown != self.mark:
            raise NotationChanged(shown)
        if shown and _OTHER_MARK[shown] in text and _GROUPS not in self._shown:
            raise NotationChanged(_GROUPS)
        is_certain = self._given.decimal or (self.mark and _GROUPS in self._shown)
        return parse_number(text, self.mark, certain=bool(is_certain))

    def dated(self, text: str) -> str:
        """Rewrite a day or a time in a spreadsheet's own forms as ISO. Leave other text alone."""
        if serial := _SERIAL.fullmatch(text):
            days = Fraction(f"{serial[1]}.{serial[2] or 0}")
            midnight = datetime.combine(self._day_zero, time.min)
            return str(midnight + timedelta(minutes=round(days * 24 * 60)))
        if not (found := _EITHER_ORDER.fullmatch(text)):
            return text
        first, _, second, year, hour, minutes, half = found.groups()
        day, month = (
            (first, second)
            if self._is_day_first(text, int(first), int(second))
            else (second, first)
        )
        hours = int(hour) % 12 + 12 * (half == "PM") if half else hour
        return f"{year}-{month:0>2}-{day:0>2}" + (f" {hours:0>2}{minutes}" if hour else "")

    def _is_day_first(self, text: str, first: int, second: int) -> bool:
        if self._given.dates or first == second:
            return self._given.dates != "mdy"
        if (first > _MONTHS) != (second > _MONTHS):
            if (order := "dmy" if first > _MONTHS else "mdy") not in self._shown:
                raise NotationChanged(order)
            return order == "dmy"
        if ("dmy" in self._shown) == ("mdy" in self._shown):
            raise InvalidValue("date_order_needed", text=text)
        return "dmy" in self._shown
