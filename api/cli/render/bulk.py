"""The summary of a run over a usage file."""

from typing import TYPE_CHECKING

from api.cli.render.bills import render_cap_cost
from api.cli.render.phrases import position_line
from api.cli.render.printout import Heading, Printout, TextTable
from api.cli.wording import columns, counted, figure, label, quoted, signed, worded

if TYPE_CHECKING:
    from ledger.bulk.repeating import Repetition
    from ledger.bulk.summary import RebillSummary, Totals


def render_rebill(summary: "RebillSummary") -> Printout:
    yield Heading(
        counted(
            "Wrote {count} bill to {file}",
            "Wrote {count} bills to {file}",
            summary.rows,
            file=str(summary.out),
        )
    )
    rows = [_totals_row(totals.tariff, totals) for totals in summary.by_tariff]
    if len(rows) != 1:
        rows.append(_totals_row(label("Total"), summary))
    yield TextTable(columns("Tariff", ">Bills", ">Net", ">VAT", ">Gross", ">Change in gross"), rows)
    if delta := summary.delta:
        if summary.before is None:
            against = label("Against what was billed")
        else:
            against = label("Against position {position}", position=summary.before)
        yield label(
            "{against}: net {net}, VAT {vat}; {more} pay more and {less} pay less.",
            against=against,
            net=signed(delta.net),
            vat=signed(delta.vat),
            more=summary.pay_more,
            less=summary.pay_less,
        )
    if summary.largest_changes:
        largest = (
            f"{quoted(c.supply_point)} {signed(c.delta_gross)}" for c in summary.largest_changes
        )
        yield label("Largest changes: {changes:commas}.", changes=largest)
    if summary.cap_cost:
        yield from render_cap_cost(summary.cap_cost)
    yield position_line(summary.position, summary.issued_by, summary.hypothetical)


def _totals_row(name: str, totals: "Totals") -> list[str]:
    amounts = map(figure, (totals.net, totals.vat, totals.gross))
    return [name, str(totals.rows), *amounts, signed(totals.delta.gross) if totals.delta else ""]


def render_repetition(repetition: "Repetition") -> Printout:
    yield Heading(
        counted(
            "Repeated {count} bill at position {position}: the results are {verdict}.",
            "Repeated {count} bills at position {position}: the results are {verdict}.",
            repetition.rows,
            position=repetition.position,
            verdict=label("identical") if repetition.identical else label("NOT identical"),
        )
    )
    yield from map(worded, repetition.differences)
