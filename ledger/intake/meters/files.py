"""Choosing the reader for a file of intervals."""

from pathlib import Path

from events.metering import Interval
from ledger.intake.meters.intervals import read_intervals
from ledger.intake.meters.mscons import is_mscons, read_mscons
from ledger.intake.options import ReadingOptions


def read_interval_file(path: Path, options: ReadingOptions) -> list[Interval]:
    """Read a table or MSCONS. In the latter, the option `sheet` names a series."""
    return read_mscons(path, options.sheet) if is_mscons(path) else read_intervals(path, options)
