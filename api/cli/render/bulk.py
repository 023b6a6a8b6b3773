"""The summary of a run over a usage file."""

from typing import TYPE_CHECKING

from api.cli.render.phrases import counted, figure, position_line, signed
from api.cli.render.printout import Heading, Printout, TextTable

if TYPE_CHECKING:
    from ledger.bulk.repeating import Repetition
    from ledger.bulk.summary import RebillSummary, Totals


def render_rebill(summary: "RebillSummary") -> Printout:
    yield Heading(f"Wrote {counted(summary.rows, 'bill')} to {summary.out}")
    rows = [_row(totals.tariff, totals) for totals in summary.by_tariff]
    headers = ["Tariff", ">Bills", ">Net", ">VAT", ">Gross", ">Change in gross"]
    yield TextTable(headers, [*rows, _row("Total", summary)] if len(rows) != 1 else rows)
    if delta := summary.delta:
        against = "what was billed" if summary.before is None else f"position {summary.before}"
        yield (
            f"Against {against}: net {signed(delta.net)}, VAT {signed(delta.vat)}; "
            f"{summary.pay_more} pay more and {summary.pay_less} pay less."
        )
    if summary.largest_changes:
        largest = (f"{c.supply_point!r} {signed(c.delta_gross)}" for c in summary.largest_changes)
        yield f"Largest changes: {', '.join(largest)}."
    yield position_line(summary.position, summary.issued_by, summary.hypothetical)


def _row(name: str, totals: "Totals") -> list[str]:
    amounts = map(figure, (totals.net, totals.vat, totals.gross))
    return [name, str(totals.rows), *amounts, signed(totals.delta.gross) if totals.delta else ""]


def render_repetition(repetition: "Repetition") -> Printout:
    verdict = "identical" if repetition.identical else "NOT identical"
    bills = counted(repetition.rows, "bill")
    yield Heading(f"Repeated {bills} at position {repetition.position}: the results are {verdict}.")
    yield from repetition.differences
