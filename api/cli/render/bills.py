"""A bill."""

from typing import TYPE_CHECKING

from api.cli.render.phrases import Footnotes, charge, figure, position_line
from api.cli.render.printout import Heading, Printout, TextTable
from events.bills import Line
from projections.bills.bill import Bill

if TYPE_CHECKING:
    from projections.answers.document import ShownDocument

_HEADERS = [
    "Tariff",
    "Charge",
    "From",
    "To",
    ">Quantity",
    "",
    ">Price",
    "",
    ">Amount",
    "VAT",
    "Acts",
]


def render_bill(bill: Bill) -> Printout:
    named = [*(line.tariff for line in bill.lines), *(entry.tariff for entry in bill.not_judged)]
    tariffs = list(dict.fromkeys(named))
    subject = f" for {' + '.join(tariffs)}" if tariffs else ""
    yield Heading(f"Bill{subject} from {bill.start} to {bill.end}")
    yield from render_figures(bill)
    yield position_line(bill.position, bill.issued_by, bill.hypothetical)


def render_figures(bill: "Bill | ShownDocument") -> Printout:
    """The lines, the totals and the acts behind them."""
    acts, is_joined = Footnotes(), len({line.tariff for line in bill.lines}) > 1
    if bill.lines:
        rows = ([line.tariff if is_joined else "", *_line(line, acts)] for line in bill.lines)
        yield TextTable(_HEADERS, rows)
    taxes = ", ".join(
        f"{figure(tax.vat)} at {figure(tax.rate)} % on {figure(tax.net)}" for tax in bill.taxes
    )
    vat_date = f", at the rate of {bill.vat_date}" if bill.vat_date else ""
    yield Heading(f"Net {bill.net} + VAT {bill.vat} = gross {bill.gross} EUR")
    if len(bill.taxes) > 1 or vat_date:
        yield f"VAT is {taxes}{vat_date}."
    if bill.lines:
        yield "  ".join(acts.legend())
    rules = dict.fromkeys((line.component, line.basis) for line in bill.lines if line.basis)
    yield from (f"{component}: {rule}" for component, rule in rules)


def _line(line: Line, acts: Footnotes) -> list[str]:
    return [
        charge(line.component, line.band),
        str(line.start),
        str(line.end),
        figure(line.quantity),
        line.quantity_unit,
        figure(line.price),
        line.unit,
        figure(line.amount),
        f"{figure(line.vat_rate)} %{' included' if line.vat_included else ''}",
        acts.cite(*line.acts),
    ]
