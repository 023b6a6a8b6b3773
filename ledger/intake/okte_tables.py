"""OKTE's day-ahead results as a table: its own workbook, or that saved as CSV."""

import re
from collections import defaultdict
from datetime import date
from pathlib import Path

from events import limits
from events.days import parse_day
from events.messages import Message, message_of
from events.numbers import plain
from events.slots import lengths_of
from ledger.intake.document import Document
from ledger.intake.faults import FileFaults
from ledger.intake.okte import series_document, why_not_final
from ledger.intake.options import ReadingOptions
from ledger.intake.tables.opening import open_table
from ledger.intake.tables.sheet import Sheet
from ledger.intake.tables.table import heading

_COLUMNS = {
    "day": re.compile(r"delivery_day|(?:den|datum)_dodavky|obchodny_den|datum|den"),
    "period": re.compile(r"(?:cislo_)?period[ay]?"),
    "price": re.compile(r"(?:price|cena)(?:_sk)?(?:_eur)?_([mk]wh)"),
    "status": re.compile(r".*(?:status|stav|vysledk).*"),
}
_OTHER_CURRENCY = re.compile(r"[$£]")
_UNITS = {"mwh": "EUR/MWh", "kwh": "EUR/kWh"}
_HEADER_LINE = re.compile(r"^[^\n:#{]*(?:delivery day|dodávky)\W{1,4}peri[oó]d", re.I | re.M)

_Periods = dict[date, list[tuple[str, str]]]
"""Each day's rows: the number of the period, and its price."""


def is_day_ahead_table(text: str) -> bool:
    return bool(_HEADER_LINE.search(text[:2000]))


def day_ahead_table(path: Path, encoding: str | None, series: str | None) -> Document:
    """Turn the table into an act file.

    Its act is numbered apart from that of the JSON, which may print the same price in other digits.
    """
    options = ReadingOptions(encoding=encoding)
    table = open_table(path, options, lambda cell: _role(cell) is not None)
    sheet, cells = Sheet(table, (), options), table.header.cells
    roles = list(map(_role, cells))
    if not {"day", "period"} <= {*roles}:
        sheet.fault(0, "", Message("workbook_not_day_ahead"))
    elif roles.count("price") != 1:
        sheet.fault(0, "", Message("market_price_column_unclear", headings=filter(None, cells)))
    if not sheet.faults:
        periods = sheet.reading(lambda: _periods(sheet, roles))
        values = {} if sheet.faults else _whole_days(sheet, periods)
    if sheet.faults:
        raise FileFaults(*sheet.faults)
    unit = _UNITS[heading(cells[roles.index("price")])[-3:]]
    return series_document(str(path), series, values, unit, " (table)")


def _role(cell: str) -> str | None:
    name = "" if _OTHER_CURRENCY.search(cell) else heading(cell)
    return next((role for role, pattern in _COLUMNS.items() if pattern.fullmatch(name)), None)


def _periods(sheet: Sheet, roles: list[str | None]) -> _Periods:
    """Read the rows. Those with neither a day nor a period hold the means below the table."""
    found: _Periods = defaultdict(list)
    for row in sheet.bounded_rows(limits.ENTRIES_IN_A_BILL):
        own = dict(zip(roles, row.cells, strict=False))
        if not (own.get("day") or own.get("period")) or sheet.cells(row) is None:
            continue
        try:
            day = parse_day(sheet.dated(own["day"]))
        except ValueError as error:
            sheet.fault(row.line, sheet.table.header.cells[roles.index("day")], message_of(error))
            continue
        statuses = (cell for role, cell in zip(roles, row.cells, strict=False) if role == "status")
        for cause in filter(None, (why_not_final(day, status) for status in statuses)):
            sheet.fault(row.line, "", cause)
            return found
        name = sheet.table.header.cells[roles.index("price")]
        if (price := sheet.number(row.line, name, own["price"])) is not None:
            found[day].append((own["period"].lstrip("0"), plain(price)))
    return found


def _whole_days(sheet: Sheet, periods: _Periods) -> dict[date, list[str]]:
    """Put each day's prices in order. After a day of quarter-hours, 24 rows are a day cut short."""
    values: dict[date, list[str]] = {}
    had_quarters = False
    for day, rows in sorted(periods.items()):
        by_number, allowed = dict(rows), lengths_of(day)[had_quarters:]
        numbers = [str(number) for number in range(1, len(rows) + 1)]
        if len(rows) in allowed and by_number.keys() == {*numbers}:
            values[day] = [by_number[number] for number in numbers]
            had_quarters = len(rows) == allowed[-1]
        else:
            sheet.fault(0, "", Message("market_periods_not_whole", day=day, allowed=allowed))
    return values
