"""What can be chosen for the documents that are written."""

from pathlib import Path
from typing import Literal

from events.fields import Frozen
from ledger.intake.options import ReadingOptions
from ledger.state.as_of import Position

FormatName = Literal["pdf", "ubl"]
BuyerKind = Literal["businesses", "households"]


class PartyFiles(ReadingOptions):
    """Where the names are. The options of reading hold for the table of customers."""

    seller: Path
    customers: Path


class FolderQuestion(Frozen):
    """Which documents to write, and in what format."""

    format: FormatName
    after: Position = 0
    only: BuyerKind | None = None
