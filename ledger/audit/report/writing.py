"""Writing a report in the format that its name asks for."""

from pathlib import Path
from typing import get_args

from events.refusals import BadInput
from ledger.audit.options import ReportFormat
from ledger.audit.result import Audit
from ledger.output.results import STANDARD_OUTPUT, refuse_undecodable_name, staged


def report_format(path: Path) -> str:
    refuse_undecodable_name(path)
    suffix = ".csv" if path == STANDARD_OUTPUT else path.suffix.lower()
    if suffix[1:] not in (known := get_args(ReportFormat)):
        raise BadInput("unknown_report_format", file=str(path), choices=[f".{k}" for k in known])
    return suffix[1:]


def write_report(audit: Audit, path: Path) -> None:
    """Write it whole or not at all. Each writer is slow to import, so only one is loaded."""
    form = report_format(path)
    with staged(path) as partial:
        if form == "xlsx":
            from ledger.audit.report.workbook import write_workbook

            write_workbook(audit, partial)
        elif form == "pdf":
            from ledger.audit.report.pdf import write_pdf

            write_pdf(audit, partial)
        else:
            from ledger.audit.report.table import write_table

            write_table(audit, partial)
