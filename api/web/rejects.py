"""The rows that a re-billing rejected, grouped by their reason."""

import csv
import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from events.stopping import stop_if_asked

_MOST_GROUPS = 50
_LINES_NAMED = 5
_WORDED_DAY = re.compile(r"\d{1,2}\.?\xa0\w+\.?\xa0\d{4}")


@dataclass
class RejectedRows:
    """Rows whose reasons differ in their days at most. The first stands for all of them."""

    reason: str
    cells: list[str]
    count: int = 0
    lines: list[str] = field(default_factory=list)
    """The first few."""


def grouped_rejects(path: Path) -> list[RejectedRows]:
    """Read a file of rejects, and return the first groups in the order of their lines."""
    groups: dict[str, RejectedRows] = {}
    # Spelling out its control characters can make a cell too long to read back.
    with path.open(encoding="utf-8-sig", newline="") as file, suppress(csv.Error):
        rows = csv.reader(file, delimiter=file.read(len("line,"))[-1])
        next(rows)  # The rest of the header.
        for line, reason, *cells in rows:
            stop_if_asked()
            kind = _WORDED_DAY.sub("", reason)
            if kind in groups or len(groups) < _MOST_GROUPS:
                group = groups.setdefault(kind, RejectedRows(reason, cells))
                group.count += 1
                if group.count <= _LINES_NAMED:
                    group.lines.append(line)
    return list(groups.values())
