"""The files of intervals or readings that the rows of a usage file name."""

import os
from pathlib import Path, PureWindowsPath

from events.fields import Frozen
from events.messages import InvalidValue, Message
from events.quoting import escaped
from ledger.intake.faults import FileFaults
from ledger.intake.options import ReadingOptions

FILE_COLUMNS = ("intervals", "readings")

_LONGEST_NAME = 255
_LONGEST_PATH = 1000


class NamedFiles:
    """Finds and reads them. With no `folder`, as for an upload, it refuses every name."""

    def __init__(self, folder: Path | None, options: ReadingOptions) -> None:
        self._folder = folder
        self._options = options.model_copy(update={"sheet": None})  # That is the usage file's.

    def path_of(self, text: str) -> Path:
        """Return the file that a cell names, or raise `InvalidValue`."""
        if self._folder is None:
            raise InvalidValue("row_names_file")
        written = PureWindowsPath(text)  # It takes both kinds of slash.
        is_too_long = any(len(os.fsencode(part)) > _LONGEST_NAME for part in written.parts)
        if written.anchor or escaped(text) != text or is_too_long or len(text) > _LONGEST_PATH:
            raise InvalidValue("named_file_not_relative", text=text)
        return self._folder.joinpath(*written.parts)

    def read(self, column: str, text: str) -> list[Frozen]:
        """Read the file in a cell of one of `FILE_COLUMNS`, or raise `InvalidValue`."""
        # Few usage files name any, so the others do not pay for importing the readers.
        from ledger.intake.request_files import TABLES
        from ledger.intake.rows import read_rows

        try:
            return read_rows(self.path_of(text), TABLES[column], self._options)
        except FileFaults as unreadable:
            first, *others = unreadable.faults
            more = Message("more_in_named_file", count=len(others)) if others else None
            raise InvalidValue("in_named_file", fault=first.message, more=more) from None
