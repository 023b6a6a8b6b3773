"""The report as one table: a row for each finding, unchecked invoice, gap and overlap."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from events.messages import Message
from ledger.audit.report.contents import passed_headings
from ledger.audit.result import Audit, Invoice
from ledger.output.results import csv_bytes, inert, inert_unless_number

COLUMNS = (
    *("number", "supply_point", "from", "to", "tariff", "billed_gross", "gross", "difference"),
    *("cause", "also", "acts", "explanation", "file", "line"),
)


def write_table(audit: Audit, path: Path) -> None:
    passed, rows = passed_headings(audit), _rows(audit)
    with path.open("wb") as file:
        file.write(csv_bytes([[*COLUMNS, *map(inert, passed)]]))
        while some := list(islice(rows, 4096)):
            file.write(csv_bytes(some))


def _rows(audit: Audit) -> Iterator[list[str]]:
    passed = passed_headings(audit)

    def row(invoice: Invoice, figures: tuple[object, ...], *texts: str) -> list[str]:
        cells = (inert_unless_number(invoice.columns.get(heading, "")) for heading in passed)
        return [
            *(inert(text or "") for text in (invoice.number, invoice.supply_point)),
            *(str(day or "") for day in (invoice.start, invoice.end)),
            inert("+".join(invoice.tariffs)),
            *("" if amount is None else str(amount) for amount in (invoice.billed_gross, *figures)),
            *map(inert, (*texts, invoice.file)),
            str(invoice.line or ""),
            *cells,
        ]

    for each in audit.findings:
        told = each.cause, " ".join(each.also), "; ".join(each.acts), str(each.message)
        yield row(each, (each.gross, each.difference), *told)
    for other in audit.not_checked:
        yield row(other, (None, None), "unchecked", "", "", str(other.reason))
    for gap in audit.discontinuities:
        own = {
            "supply_point": gap.supply_point,
            "from": gap.start,
            "to": gap.end,
            "cause": gap.kind,
        }
        between = {"explanation": Message("report_between", earlier=gap.earlier, later=gap.later)}
        yield [
            *(inert(str((own | between).get(name, ""))) for name in COLUMNS),
            *[""] * len(passed),
        ]
