"""ODS. All sheets are in one part, so it is read once, into a temporary file."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import partial
from typing import IO
from xml.etree.ElementTree import Element
from zipfile import ZipFile

import orjson

from events import limits
from ledger.intake.spreadsheets import cells
from ledger.intake.spreadsheets.parts import elements, local
from ledger.intake.spreadsheets.stored import (
    MOST_COLUMNS,
    MOST_ROWS,
    Damaged,
    Findings,
    Merge,
    Rows,
    StoredSheet,
    TooLarge,
)
from ledger.intake.unit_words import units_in

CONTENT_PART = "content.xml"

_OFFICE, _TABLE, _TEXT, _STYLE, _NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle")
)
_WANTED = ("table-row", "table-properties", "null-date", "number")
_DURATION = re.compile(r"P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_FIGURE = re.compile(r"(?<![\w^])\d(?:[\d .,']*\d)?")


@dataclass
class _Sheet:
    start: int
    """Where its rows start in the temporary file. Each is a line: its number, count and cells."""
    lines: int = 0
    rows: int = 0
    findings: Findings = field(default_factory=Findings)


def is_ods(archive: ZipFile) -> bool:
    if not {"mimetype", CONTENT_PART} <= set(archive.namelist()):
        return False
    with archive.open("mimetype") as part:
        return b"opendocument.spreadsheet" in part.read(100)


def sheets_of_ods(archive: ZipFile, spool: IO[bytes]) -> list[StoredSheet]:
    book = _Book(archive, spool)
    return [
        StoredSheet(table.get(f"{_TABLE}name", ""), book.day_zero, partial(book.rows, sheet))
        for table, sheet in book.sheets.items()
    ]


class _Book:
    def __init__(self, archive: ZipFile, spool: IO[bytes]) -> None:
        self._spool, self.day_zero = spool, cells.DAY_ZERO
        self.sheets: dict[Element, _Sheet] = {}
        self._hidden_styles: set[str] = set()
        self._shows_thousands = False
        self._unpacked = 0
        for part, most in (("styles.xml", limits.FILE_BYTES), (CONTENT_PART, limits.SHEET_BYTES)):
            if part in archive.namelist():
                for path, found in elements(archive, part, _WANTED, most):
                    self._take(path, found)

    def _take(self, path: list[Element], found: Element) -> None:
        match local(found.tag):
            case "table-row":
                table = next(each for each in path if each.tag == f"{_TABLE}table")
                if table.get(f"{_TABLE}style-name") not in self._hidden_styles:
                    if table not in self.sheets:
                        self.sheets[table] = _Sheet(self._spool.tell())
                    self._add_row(self.sheets[table], found)
            case "table-properties" if found.get(f"{_TABLE}display") == "false":
                self._hidden_styles.add(path[-1].get(f"{_STYLE}name", ""))
            case "null-date":
                self.day_zero = date.fromisoformat(found.get(f"{_TABLE}date-value", "1899-12-30"))
            case "number":
                self._shows_thousands |= float(found.get(f"{_NUMBER}display-factor", 1)) != 1

    def _add_row(self, sheet: _Sheet, row: Element) -> None:
        texts: list[str] = []
        column, count = 0, _count(row, "rows-repeated")
        for cell in row:
            repeats = _count(cell, "columns-repeated")
            if cell.tag == f"{_TABLE}table-cell":
                height, width = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
                if height * width > 1:
                    merge = Merge(sheet.rows + 1, column + 1, sheet.rows + height, column + width)
                    sheet.findings.merges.append(merge)
                if text := self._text(cell, sheet.findings):
                    if column + repeats > MOST_COLUMNS or sheet.rows + count > MOST_ROWS:
                        raise Damaged
                    self._unpacked += (len(text) * repeats + column + repeats - len(texts)) * count
                    if self._unpacked > limits.SHEET_BYTES:
                        raise TooLarge(limits.SHEET_BYTES)
                    texts += [""] * (column - len(texts)) + [text] * repeats
            column += repeats
        if texts:
            self._spool.write(orjson.dumps([sheet.rows, count, texts]) + b"\n")
            sheet.lines += 1
        sheet.rows += count

    def rows(self, sheet: _Sheet) -> Rows:
        place, done = sheet.start, 0
        for _ in range(sheet.lines):
            self._spool.seek(place)  # Another sheet may have been read meanwhile.
            place += len(line := self._spool.readline())
            above, count, texts = orjson.loads(line)
            yield from ([] for _ in range(above - done))
            yield from (list(texts) for _ in range(count))
            done = above + count
        return sheet.findings

    def _text(self, cell: Element, findings: Findings) -> str:
        kind = cell.get(f"{_OFFICE}value-type")
        shown = cells.tidy(" ".join("".join(_words(p)) for p in cell if p.tag == f"{_TEXT}p"))
        if shown.startswith(("#", "Err:")) and shown.strip("#"):
            return shown
        match kind:
            case "float" | "currency":
                return self._number(cell.attrib[f"{_OFFICE}value"], shown)
            case "percentage":
                return cells.percent_text(cell.attrib[f"{_OFFICE}value"])
            case "date":
                moment = datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"])
                return cells.moment_text(moment, shows_time=":" in shown)
            case "time" if parts := _DURATION.fullmatch(cell.attrib[f"{_OFFICE}time-value"]):
                days, hours, minutes, seconds = (float(part or 0) for part in parts.groups())
                return cells.duration_text(((days * 24 + hours) * 60 + minutes) * 60 + seconds)
            case "boolean":
                return cells.truth(cell.get(f"{_OFFICE}boolean-value") in ("true", "1"))
            case None if f"{_TABLE}formula" in cell.attrib and not len(cell):
                findings.lacks_results = True
        return shown or cells.tidy(cell.get(f"{_OFFICE}string-value", ""))

    def _number(self, value: str, shown: str) -> str:
        """Write a number with the zeros and the unit that its cell shows."""
        text = cells.number_text(value)
        if not (figure := _FIGURE.search(shown)):
            return text
        whole, _, fraction = text.lstrip("-").partition(cells.POINT)
        digits = re.sub(r"\D", "", figure[0])
        if not fraction and shown == figure[0] and digits.lstrip("0") == whole:
            text = cells.number_text(value, width=len(digits))
        elif re.fullmatch(f"{re.escape(whole)}{fraction}0+", digits) and re.search(
            rf"[.,]\d{{{len(digits) - len(whole)}}}$", figure[0]
        ):
            text = cells.number_text(value, places=len(digits) - len(whole))
        if not units_in(words := cells.tidy(shown.replace(figure[0], " ", 1).strip("-"))):
            return text
        # Where a format can show thousands, the unit may not be that of the stored value.
        return f"{text} ({shown})" if self._shows_thousands else f"{text} {words}"


def _count(element: Element, what: str) -> int:
    if (count := int(element.get(f"{_TABLE}number-{what}", 1))) < 1:
        raise Damaged
    return count


def _words(element: Element) -> Iterator[str]:
    """Yield a paragraph's text, where spaces and line breaks are elements of their own."""
    yield " " if local(element.tag) in ("s", "tab", "line-break") else element.text or ""
    for child in element:
        yield from _words(child)
        yield child.tail or ""
