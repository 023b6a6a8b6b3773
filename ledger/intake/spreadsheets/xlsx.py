"""XLSX, ordinary and strict."""

import posixpath
import re
from collections.abc import Callable, Iterator
from datetime import datetime
from functools import cache, partial
from string import digits
from xml.etree.ElementTree import Element
from zipfile import ZipFile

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
)

WORKBOOK_PART = "xl/workbook.xml"

_RELATIONS_PART = "xl/_rels/workbook.xml.rels"
_TRUE = ("1", "true")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_BUILT_IN_FORMATS = {
    **dict.fromkeys((2, 4, 7, 8, 39, 40, 43, 44), "0.00"),
    **dict.fromkeys((9, 10), "0%"),
    **dict.fromkeys((14, 15, 16, 17, *range(27, 32), 36, *range(50, 59)), "d.m.yyyy"),
    **dict.fromkeys((18, 19, 20, 21, 32, 33, 34, 35, 45, 47), "h:mm"),
    22: "d.m.yyyy h:mm",
    46: "[h]:mm",
}
"""Those that matter to a cell's text, each as the simplest format with the same effect."""


def sheets_of_xlsx(archive: ZipFile) -> list[StoredSheet]:
    book = _Book(archive)
    return [
        StoredSheet(name, book.day_zero, partial(book.rows, part)) for name, part in book.sheets
    ]


class _Book:
    """What all sheets share: the texts, the formats and the first day."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive, self.day_zero, self._is_uncalculated = archive, cells.DAY_ZERO, False
        self._parts = {name.lower(): name for name in archive.namelist()}
        self.sheets: list[tuple[str, str]] = []
        related = self._relations()
        for _, found in elements(archive, WORKBOOK_PART, ("sheet", "workbookPr", "calcPr")):
            given = {local(name): value for name, value in found.items()}
            if given.get("date1904") in _TRUE:
                self.day_zero = cells.DAY_ZERO_OF_A_MAC
            self._is_uncalculated |= given.get("fullCalcOnLoad") in _TRUE
            if "id" in given and given.get("state", "visible") == "visible":
                kind, target = related[given["id"]]
                if kind == "worksheet":
                    self.sheets.append((_text(given["name"]), self._parts[target]))
        targets = {"sharedStrings": "xl/sharedstrings.xml", "styles": "xl/styles.xml"}
        targets |= dict(related.values())
        self._texts, formats = [], ["General"]
        if targets["sharedStrings"] in self._parts:
            items = elements(archive, self._parts[targets["sharedStrings"]], ("si",))
            self._texts = [_rich_text(item) for _, item in items]
        if targets["styles"] in self._parts:
            formats = self._formats(self._parts[targets["styles"]]) or formats
        writer = cache(partial(cells.number_writer, day_zero=self.day_zero))
        self._formats_by_style = formats
        self._writers: dict[str | None, Callable[[str], str]] = {
            None: writer(formats[0]),
            **{str(style): writer(code) for style, code in enumerate(formats)},
        }

    def _relations(self) -> dict[str, tuple[str, str]]:
        """Return the kind and the part that each id of the workbook stands for."""
        return {
            each.attrib["Id"]: (
                each.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join("/xl", each.attrib["Target"]))[1:].lower(),
            )
            for _, each in elements(self._archive, _RELATIONS_PART, ("Relationship",))
        }

    def _formats(self, part: str) -> list[str]:
        """Return the number format of each style."""
        codes, numbers = dict(_BUILT_IN_FORMATS), []
        for path, found in elements(self._archive, part, ("numFmt", "xf")):
            if local(path[-1].tag) == "numFmts":
                codes[int(found.attrib["numFmtId"])] = found.get("formatCode", "")
            elif local(path[-1].tag) == "cellXfs":
                numbers.append(int(found.get("numFmtId", 0)))
        return [codes.get(number, "General") for number in numbers]

    def rows(self, part: str) -> Rows:
        """Read a sheet. Most of the time goes here, so a common cell takes no call of its own."""
        findings, done, shared, writers = Findings(), 0, self._texts, self._writers
        row_tag = value_tag = ""
        for _, row in elements(self._archive, part, ("row", "mergeCell"), limits.SHEET_BYTES):
            if row.tag != row_tag:
                if local(row.tag) == "mergeCell":
                    findings.merges.append(_merge(row.attrib["ref"]))
                    continue
                row_tag, value_tag = row.tag, row.tag.removesuffix("row") + "v"
            done += 1
            if (number := int(row.get("r", done))) != done:
                yield from _empty_rows(done, number)
                done = number
            texts, stored = [], row[:]
            for cell in stored:
                kind, value = cell.get("t"), cell[0] if len(cell) else cell
                if value.tag != value_tag or not (text := value.text):
                    texts.append(self._rare_cell(cell, value_tag, findings))
                elif kind is None or kind == "n":
                    texts.append(writers[cell.get("s")](text))
                elif kind == "s":
                    texts.append(shared[int(text)])
                else:
                    texts.append(self._rare_cell(cell, value_tag, findings))
            is_full = stored and _column(stored[-1].get("r", "XFD").rstrip(digits)) == len(stored)
            yield texts if is_full else _in_their_columns(stored, texts)
        return findings

    def _rare_cell(self, cell: Element, value_tag: str, findings: Findings) -> str:
        if not len(cell):
            return ""
        kind, value = cell.get("t", "n"), cell.findtext(value_tag)
        if kind == "inlineStr":
            return "".join(_rich_text(child) for child in cell if local(child.tag) == "is")
        if local(cell[0].tag) == "f":
            is_placeholder = self._is_uncalculated and value in ("", "0")
            findings.lacks_results |= is_placeholder or (not value and kind != "str")
        if not value:
            return ""
        match kind:
            case "n":
                return self._writers[cell.get("s")](value)
            case "s":
                return self._texts[int(value)]
            case "b":
                return cells.truth(value in _TRUE)
            case "d" if "-" in value:
                moment = datetime.fromisoformat(value.removesuffix("Z"))
                shown_as = self._formats_by_style[int(cell.get("s", 0))]
                return cells.moment_text(moment, shows_time="h:" in shown_as.lower())
        return _text(value)


def _empty_rows(first: int, stop: int) -> Iterator[list[str]]:
    if not first < stop <= MOST_ROWS:
        raise Damaged
    return ([] for _ in range(first, stop))


def _in_their_columns(stored: list[Element], texts: list[str]) -> list[str]:
    """Spread the texts of a row that leaves some cells out."""
    placed: list[str] = []
    column = 0
    for cell, text in zip(stored, texts, strict=True):
        place = cell.get("r")
        column = _column(place.rstrip(digits)) if place else column + 1
        if text:
            if column <= len(placed):
                raise Damaged
            placed += [""] * (column - 1 - len(placed)) + [text]
    return placed


def _rich_text(item: Element) -> str:
    """Join a text's runs, without the phonetic ones."""
    if len(item) == 1 and not len(only := item[0]) and "_x" not in (text := only.text or ""):
        return " ".join(text.split())
    runs = (run for run in item if local(run.tag) != "rPh")
    return _text("".join(t.text or "" for run in runs for t in run.iter() if local(t.tag) == "t"))


def _text(stored: str) -> str:
    """Undo the escapes of XLSX, in which a carriage return is `_x000D_`."""
    if "_x" in stored:
        stored = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), stored)
        stored = stored.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return cells.tidy(stored)


@cache
def _column(letters: str) -> int:
    """Count a column from 1, given its letters."""
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise Damaged
    number = sum((ord(c) - ord("@")) * 26**place for place, c in enumerate(reversed(letters)))
    if number > MOST_COLUMNS:
        raise Damaged
    return number


def _merge(reference: str) -> Merge:
    first, _, last = reference.partition(":")
    corners = ((corner, corner.rstrip(digits)) for corner in (first, last or first))
    return Merge(
        *(n for at, letters in corners for n in (int(at[len(letters) :]), _column(letters)))
    )
