"""Act files: parties and acts, each remembering where it was written."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Generic, TypeVar

from pydantic import Field

from events import limits
from events.acts import Act, Correction, Party
from events.faults import Fault, FieldPath
from events.fields import Frozen
from events.messages import Message
from ledger.intake.document import Document, parse_document
from ledger.intake.faults import FileFaults, stop_if_hopeless
from ledger.intake.okte import day_ahead_document, is_day_ahead
from ledger.intake.okte_tables import day_ahead_table, is_day_ahead_table
from ledger.intake.price_tables import fill_in_prices
from ledger.intake.shapes import Shape
from ledger.intake.text import binary_kind, read_text, text_of

T = TypeVar("T", covariant=True)

MARK = "review"
"""The key under which a draft says what is missing or doubtful."""


class _Sections(Frozen):
    """The top level of an act file, with its entries not yet checked."""

    parties: list[object] | None = None
    acts: list[object] | None = None


ActEntry = Annotated[Act | Correction, Field(discriminator="kind")]


class ActFile(Frozen):
    """The schema of a whole act file, for describing the format.

    A real file is read entry by entry instead, so that every fault is found.
    """

    parties: tuple[Party, ...] = ()
    acts: tuple[ActEntry, ...] = ()


_SECTIONS = Shape[_Sections](_Sections)
_PARTY = Shape[Party](Party)
_ACT = Shape[Act | Correction](ActEntry)


@dataclass(frozen=True)
class Written(Generic[T]):
    """A party or an act, with the place in its file where it was written."""

    value: T
    document: Document
    path: FieldPath

    def fault(self, path: FieldPath, cause: Message, *, is_conflict: bool = False) -> Fault:
        """Make a fault at `path`, which is relative to this entry."""
        return self.document.fault((*self.path, *path), cause, is_conflict=is_conflict)


@dataclass(frozen=True)
class Revision:
    """A request to record as corrections the acts that are on record with other content."""

    reason: str
    keeps_corrections: bool = False
    """A wording that was corrected in the ledger is not brought back."""


@dataclass
class Submission:
    """The entries of all the files given to one `record`, and the faults found in reading them."""

    revision: Revision | None = None
    parties: list[Written[Party]] = field(default_factory=list)
    acts: list[Written[Act | Correction]] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    malformed: set[str] = field(default_factory=set)
    """The ids and numbers of entries with faults. References to them are not faults again."""
    named_by_malformed: set[str] = field(default_factory=set)
    """The acts that those entries would have changed or ended."""

    def add(
        self, name: str, text: str, series: str | None = None, folder: Path | None = None
    ) -> None:
        """Read one act file, or one file of day-ahead prices, and add its entries.

        `series` names the series of day-ahead prices. Tables of prices are sought in `folder`.
        """
        if is_day_ahead(text):
            document = day_ahead_document(name, text, series)
        else:
            document = parse_document(name, text)
        self.add_document(document, folder)

    def add_document(self, document: Document, folder: Path | None = None) -> None:
        """Add the entries of a file that has been parsed."""
        name = document.name
        if document.root in (None, {}):
            raise FileFaults(Fault(name, 0, "", Message("act_file_empty")))
        if marks := marks_in(document):
            raise FileFaults(*(document.fault(path, Message("open_review_mark")) for path in marks))
        fill_in_prices(document, folder)
        _SECTIONS.fit(document.root, document)
        listed = document.root.get("acts") if isinstance(document.root, dict) else None
        if isinstance(listed, list) and len(self.acts) + len(listed) > limits.ACTS_IN_A_COMMIT:
            cause = Message("too_many_acts", most=limits.ACTS_IN_A_COMMIT)
            raise FileFaults(document.fault(("acts",), cause))
        self.parties += self._section(document, "parties", _PARTY, "id")
        self.acts += self._section(document, "acts", _ACT, "number")
        self.faults += document.faults

    def add_value(self, name: str, value: object) -> None:
        """Add an act file that came as a value inside a JSON request."""
        self.add_bytes(name, json.dumps(value, indent=1).encode())

    def add_bytes(self, name: str, data: bytes, series: str | None = None) -> None:
        """Add a file that came as bytes. One that cannot be read adds its faults instead."""
        try:
            self.add(name, text_of(name, data), series)
        except FileFaults as unreadable:
            self.faults += unreadable.faults

    def _section(
        self, document: Document, section: str, shape: Shape[T], identifier: str
    ) -> Iterator[Written[T]]:
        """Yield the valid entries of `parties` or `acts`, and note what the others name."""
        entries = document.root.get(section) if isinstance(document.root, dict) else None
        for number, entry in enumerate(entries if isinstance(entries, list) else ()):
            stop_if_hopeless(document.faults)
            path = (section, number)
            if (value := shape.fit(entry, document, path)) is not None:
                yield Written(value, document, path)
            elif isinstance(entry, dict):
                self.malformed.add(str(entry.get(identifier)))
                for named in map(entry.get, ("repeals", "annuls", "replaces", "corrects")):
                    self.named_by_malformed.update(
                        map(str, named if isinstance(named, list) else [named])
                    )


def marks_in(document: Document) -> list[FieldPath]:
    """Find the open review marks. Under `when` or `defaults`, that key names an attribute."""
    paths = (path for path in document.lines if path[-1:] == (MARK,))
    return [path for path in paths if path[-2:-1] not in (("when",), ("defaults",))]


def read_act_files(
    paths: Iterable[Path],
    encoding: str | None = None,
    series: str | None = None,
    revision: Revision | None = None,
) -> Submission:
    """Read files into one submission. Their faults are gathered in it, not raised."""
    submission = Submission(revision)
    for path in paths:
        try:
            is_workbook = path.is_file() and binary_kind(path) == "workbook"
            text = "" if is_workbook else read_text(path, encoding)
            if is_workbook or is_day_ahead_table(text):
                submission.add_document(day_ahead_table(path, encoding, series))
            else:
                submission.add(str(path), text, series, path.parent)
        except FileFaults as unreadable:
            submission.faults += unreadable.faults
    return submission
