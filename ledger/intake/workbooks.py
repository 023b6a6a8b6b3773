"""A workbook's cells as the text that was typed into them."""

import re
import warnings
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, BinaryIO
from xml.etree.ElementTree import ParseError
from zipfile import BadZipFile, ZipFile

from openpyxl import load_workbook
from openpyxl.worksheet.cell_range import CellRange

from events import limits
from events.faults import Fault
from events.messages import Message
from events.numbers import plain
from events.stopping import stop_if_asked
from ledger.intake.faults import FileFaults
from ledger.intake.text import opened

POINT = "\x1e"
"""The decimal mark of a true number, which unlike that of a text is never in doubt."""

_DIGITS_KEPT_BY_EXCEL = 15
_WORKBOOK_PART = "xl/workbook.xml"
_MERGE = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_FORMULA_WITH_NO_RESULT = re.compile(rb"(?:</f>|<f[^>]*/>)(?:<v>0?</v>|<v ?/>|</c>)")
_SHOWN_UNIT = re.compile(r'" ?([MG]Wh|GJ)"')
_UNCALCULATED = re.compile(rb'fullCalcOnLoad="(?:1|true)"')


@dataclass(frozen=True)
class Worksheet:
    """One sheet of an open workbook, read as a stream."""

    path: Path
    name: str
    day_zero: date
    _cells: Any
    _is_uncalculated: bool

    def rows(self) -> Iterator[list[str]]:
        """Yield each row from the first, empty ones too. A merged cell repeats down its rows."""
        starting: dict[int, list[CellRange]] = {}
        for merge in self.merges:
            starting.setdefault(merge.min_row, []).append(merge)
        held: dict[int, tuple[int, str]] = {}
        for number, texts in enumerate(self.bare_rows(), 1):
            for merge in starting.get(number, ()):
                held[merge.min_col] = merge.max_row, "".join(texts[merge.min_col - 1 :][:1])
            held = {column: kept for column, kept in held.items() if kept[0] >= number}
            for column, (_, text) in held.items():
                texts += [""] * (column - len(texts))
                texts[column - 1] = text
            yield texts

    def bare_rows(self) -> Iterator[list[str]]:
        """Yield each row as it is stored, where a merged cell has its text only once."""
        with _reading(self.path):
            self._cells.reset_dimensions()  # Some programs state them wrongly.
            for cells in self._cells.iter_rows():
                stop_if_asked()
                yield [_text(cell.value, cell.number_format or "") for cell in cells]

    @cached_property
    def merges(self) -> list[CellRange]:
        """The ranges of merged cells. Finding them also refuses formulas that have no results.

        The streaming reader tells of neither, so the sheet's XML is searched.
        """
        found: set[bytes] = set()
        with _reading(self.path), self._cells._get_source() as source:
            text = b""
            while chunk := source.read(2**20):
                found.update(_MERGE.findall(text := text[-100:] + chunk))
                if self._is_uncalculated and _FORMULA_WITH_NO_RESULT.search(text):
                    cause = Message("formulas_not_calculated")
                    raise FileFaults(Fault(str(self.path), 0, self.name, cause))
            return [CellRange(reference.decode()) for reference in sorted(found)]


@contextmanager
def worksheets(path: Path) -> Iterator[list[Worksheet]]:
    """Open a workbook, and give its visible sheets."""
    warnings.filterwarnings("ignore", module="openpyxl")  # Of styles that it does not keep.
    with opened(path) as file:
        with _reading(path):
            is_uncalculated = _inspect(path, file)
            book = load_workbook(file, read_only=True, data_only=True, keep_links=False)
        with closing(book):
            yield [
                Worksheet(path, sheet.title, book.epoch.date(), sheet, is_uncalculated)
                for sheet in book.worksheets
                if sheet.sheet_state == "visible"
            ]


def _inspect(path: Path, file: BinaryIO) -> bool:
    """Refuse a workbook that unpacks beyond the limits. Tell if its formulas are yet to run."""
    with ZipFile(file) as archive:
        for part in archive.infolist():
            is_streamed = part.filename.startswith("xl/worksheets/sheet")
            if part.file_size > (most := limits.SHEET_BYTES if is_streamed else limits.FILE_BYTES):
                cause = Message("workbook_too_large", most=most)
                raise FileFaults(Fault(str(path), 0, "", cause))
        if _WORKBOOK_PART not in archive.namelist():
            raise FileFaults(Fault(str(path), 0, "", Message("archive_not_workbook")))
        return bool(_UNCALCULATED.search(archive.read(_WORKBOOK_PART)))


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    """Turn whatever the library raises inside the block into `FileFaults`."""
    try:
        yield
    except FileFaults:
        raise
    except (BadZipFile, ParseError, zlib.error):
        raise FileFaults(Fault(str(path), 0, "", Message("workbook_damaged"))) from None
    except Exception as error:  # A damaged file can raise anything inside the library.
        cause = Message("workbook_unreadable", detail=" ".join(str(error).split())[:200])
        raise FileFaults(Fault(str(path), 0, "", cause)) from None


def _text(value: object, shown_as: str) -> str:
    """Write a cell's value as text, given its number format."""
    match value:
        case None:
            return ""
        case bool():
            return str(value).lower()
        case int() | float():
            unit = _SHOWN_UNIT.search(shown_as)
            return _number(value, _pattern(shown_as)) + (f" {unit[1]}" if unit else "")
        case datetime():
            moment = (value + timedelta(seconds=0.5)).replace(microsecond=0)
            is_day = moment.time() == time.min and "h" not in _pattern(shown_as)
            return str(moment.date() if is_day else moment)
        case time():
            return _text(datetime.combine(date.min, value), "h").partition(" ")[2]
        case timedelta():
            minutes, seconds = divmod(round(value.total_seconds()), 60)
            return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return " ".join(str(value).split())


@lru_cache(256)
def _pattern(number_format: str) -> str:
    """Return the first section of a number format, without literal text and colours."""
    return re.sub(r'"[^"]*"|\\.|\[[^]]*]|[_*].', "", number_format).partition(";")[0].lower()


def _number(value: float, pattern: str) -> str:
    """Write a number with all of its digits, and with the zeros that its format adds."""
    number = Decimal(value if isinstance(value, int) else f"{value:.{_DIGITS_KEPT_BY_EXCEL}g}")
    if isinstance(value, float) and abs(number) >= 10**_DIGITS_KEPT_BY_EXCEL:
        return f"{number:E}"  # Its last digits are lost, and it must not pass for whole.
    if "%" in pattern:
        return f"{plain(number.scaleb(2))} %"
    whole, _, fraction = plain(number).partition(".")
    if re.fullmatch(r"0[0 -]*", pattern):
        whole = whole.zfill(pattern.count("0"))
    if places := re.search(r"\.(0+)", pattern):
        fraction = fraction.ljust(len(places[1]), "0")
    return f"{whole}{POINT}{fraction}" if fraction else whole
