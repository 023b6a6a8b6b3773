"""An audit as a frame, with the rows and the columns of its CSV report."""

from collections.abc import Iterator

import polars as pl

from events.messages import Message
from ledger.audit.report.contents import passed_headings
from ledger.audit.report.table import COLUMNS
from ledger.audit.result import Audit, Invoice

_Row = dict[str, object]

_TYPES: dict[str, pl.DataType] = {
    **dict.fromkeys(("from", "to"), pl.Date()),
    **dict.fromkeys(("billed_gross", "gross", "difference"), pl.Decimal(38, 2)),
    **dict.fromkeys(("also", "acts"), pl.List(pl.String)),
    "line": pl.Int64(),
}


def frame_of(audit: Audit) -> pl.DataFrame:
    """Return a row for each finding, unchecked invoice, gap and overlap."""
    names = {own: f"{own} (input)" if own in COLUMNS else own for own in passed_headings(audit)}
    schema = {name: _TYPES.get(name, pl.String()) for name in (*COLUMNS, *names.values())}
    return pl.DataFrame(list(_rows(audit, names)), schema)


def _rows(audit: Audit, names: dict[str, str]) -> Iterator[_Row]:
    def about(invoice: Invoice) -> _Row:
        return {
            "number": invoice.number,
            "supply_point": invoice.supply_point,
            "from": invoice.start,
            "to": invoice.end,
            "tariff": "+".join(invoice.tariffs) or None,
            "billed_gross": invoice.billed_gross,
            "file": invoice.file,
            "line": invoice.line,
            **{names[heading]: cell for heading, cell in invoice.columns.items()},
        }

    for found in audit.findings:
        yield about(found) | {
            "gross": found.gross,
            "difference": found.difference,
            "cause": found.cause,
            "also": list(found.also),
            "acts": list(found.acts),
            "explanation": found.message.text,
        }
    for other in audit.not_checked:
        yield about(other) | {"cause": "unchecked", "explanation": other.reason.text}
    for gap in audit.discontinuities:
        yield {
            "supply_point": gap.supply_point,
            "from": gap.start,
            "to": gap.end,
            "cause": gap.kind,
            "explanation": Message("report_between", earlier=gap.earlier, later=gap.later).text,
        }
