"""A workbook's cells as the text that was typed into them, whether it is XLSX, XLS or ODS."""

import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryFile
from typing import BinaryIO
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from events import limits
from events.faults import Fault
from events.messages import Message
from events.refusals import Refusal
from events.stopping import stop_if_asked
from ledger.intake.faults import FileFaults
from ledger.intake.spreadsheets.cells import POINT
from ledger.intake.spreadsheets.ods import CONTENT_PART, is_ods, sheets_of_ods
from ledger.intake.spreadsheets.stored import Damaged, Findings, Merge, StoredSheet, TooLarge
from ledger.intake.spreadsheets.xlsx import WORKBOOK_PART, sheets_of_xlsx
from ledger.intake.text import opened

__all__ = ["POINT", "Worksheet", "worksheets"]

_SIGNS_OF_DAMAGE = (Damaged, BadZipFile, ParseError, ExpatError, zlib.error, EOFError, LookupError)


class Worksheet:
    """One sheet of an open workbook, read as a stream."""

    def __init__(self, path: Path, stored: StoredSheet) -> None:
        self.path, self.name, self.day_zero = path, stored.name, stored.day_zero
        self._read = stored.read
        self._findings: Findings | None = None

    def rows(self, merges: list[Merge] | None = None) -> Iterator[list[str]]:
        """Yield each row from the first, empty ones too. A merged cell repeats down its rows.

        If `merges` are given, only those do.
        """
        starting: dict[int, list[Merge]] = {}
        for merge in self.merges if merges is None else merges:
            starting.setdefault(merge.min_row, []).append(merge)
        held: dict[int, tuple[int, str]] = {}
        for number, texts in enumerate(self.bare_rows(), 1):
            stop_if_asked()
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
            self._findings = yield from self._read()

    @property
    def merges(self) -> list[Merge]:
        """The ranges of merged cells. Finding them also refuses formulas that have no results.

        It reads the whole sheet, unless `bare_rows` has done so.
        """
        for _ in self.bare_rows() if self._findings is None else ():
            stop_if_asked()
        assert self._findings
        if self._findings.lacks_results:
            cause = Message("formulas_not_calculated")
            raise FileFaults(Fault(str(self.path), 0, self.name, cause))
        return self._findings.merges


@contextmanager
def worksheets(path: Path) -> Iterator[list[Worksheet]]:
    """Open a workbook, and give its visible sheets."""
    with opened(path) as file, ExitStack() as stack:
        with _reading(path):
            stored = _stored_sheets(path, file, stack)
        yield [Worksheet(path, sheet) for sheet in stored]


def _stored_sheets(path: Path, file: BinaryIO, stack: ExitStack) -> list[StoredSheet]:
    if file.read(2) != b"PK":
        from ledger.intake.spreadsheets.xls import sheets_of_xls  # Its library is slow to import.

        file.seek(0)
        if len(content := file.read(limits.FILE_BYTES + 1)) > limits.FILE_BYTES:
            raise TooLarge(limits.FILE_BYTES)
        return sheets_of_xls(content)
    archive = stack.enter_context(ZipFile(file))
    for part in archive.infolist():
        is_streamed = part.filename.startswith(("xl/worksheets/sheet", CONTENT_PART))
        if part.file_size > (most := limits.SHEET_BYTES if is_streamed else limits.FILE_BYTES):
            raise TooLarge(most)
    if WORKBOOK_PART in archive.namelist():
        return sheets_of_xlsx(archive)
    if is_ods(archive):
        return sheets_of_ods(archive, stack.enter_context(TemporaryFile()))
    raise FileFaults(Fault(str(path), 0, "", Message("archive_not_workbook")))


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    """Turn whatever a format's reader raises inside the block into `FileFaults`."""
    try:
        yield
    except (FileFaults, Refusal):
        raise
    except Exception as error:  # A damaged file can raise anything.
        raise FileFaults(Fault(str(path), 0, "", _cause(error))) from None


def _cause(error: Exception) -> Message:
    if isinstance(error, TooLarge):
        return Message("workbook_too_large", most=error.args[0])
    if isinstance(error, (*_SIGNS_OF_DAMAGE, ValueError)):
        return Message("workbook_damaged")
    return Message("workbook_unreadable", detail=" ".join(str(error).split())[:80])
