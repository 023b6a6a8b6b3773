"""What can be chosen for a result file."""

from typing import Literal

from events.fields import Frozen
from ledger.state.as_of import Position

Format = Literal["csv", "excel-csv", "xlsx", "parquet"]


class ExportQuestion(Frozen):
    """Which notes to export, and in what format."""

    after: Position = 0
    format: Format | None = None
