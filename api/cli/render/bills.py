"""A computed bill, and the figures that a recorded document shares with it."""

from typing import TYPE_CHECKING

from api.cli.render.phrases import Footnotes, charge, percent, position_line
from api.cli.render.printout import Heading, Printout, TextTable
from api.cli.wording import columns, figure, label, term, worded
from events.bills import Line
from projections.bills.bill import Bill
from projections.bills.cap_cost import CapCost

if TYPE_CHECKING:
    from projections.answers.document import ShownDocument


def render_bill(bill: Bill) -> Printout:
    named = [*(line.tariff for line in bill.lines), *(entry.tariff for entry in bill.not_judged)]
    period = {"first": bill.start, "last": bill.end}
    if tariffs := " + ".join(dict.fromkeys(named)):
        yield Heading(label("Bill for {tariffs} from {first} to {last}", tariffs=tariffs, **period))
    else:
        yield Heading(label("Bill from {first} to {last}", **period))
    yield from render_figures(bill)
    if bill.cap_cost:
        yield from render_cap_cost(bill.cap_cost)
    yield position_line(bill.position, bill.issued_by, bill.hypothetical)


def render_cap_cost(cost: CapCost) -> Printout:
    yield label("Without caps: net {net} + VAT {vat} = gross {gross} EUR", **dict(cost.uncapped))
    for each in cost.by_act:
        yield label("{act} takes {net} EUR off the net amount.", act=each.act, net=each.net)
    if not cost.complete:
        yield label("The caps may take off more: not every uncapped price is on record.")


def render_figures(bill: "Bill | ShownDocument") -> Printout:
    """Show the lines, the totals, and the acts and rules behind them."""
    acts, is_joined = Footnotes(), len({line.tariff for line in bill.lines}) > 1
    if bill.lines:
        headers = columns(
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
        )
        rows = [[line.tariff if is_joined else "", *_cells(line, acts)] for line in bill.lines]
        yield TextTable(headers, rows)
    totals = {"net": bill.net, "vat": bill.vat, "gross": bill.gross}
    yield Heading(label("Net {net} + VAT {vat} = gross {gross} EUR", **totals))
    taxes = [
        label("{vat} at {rate} on {net}", vat=tax.vat, rate=percent(tax.rate), net=tax.net)
        for tax in bill.taxes
    ]
    if bill.vat_date:
        yield label("VAT is {taxes:commas}, at the rate of {day}.", taxes=taxes, day=bill.vat_date)
    elif len(taxes) > 1:
        yield label("VAT is {taxes:commas}.", taxes=taxes)
    if bill.advance_lines:
        paid = bill.advances
        yield label("Advances: net {net} + VAT {vat} = gross {gross} EUR", **dict(paid))
        if bill.due < 0:
            yield Heading(label("To be refunded: {amount} EUR", amount=bill.due.copy_abs()))
        else:
            yield Heading(label("Left to pay: {amount} EUR", amount=bill.due))
    if bill.lines:
        yield "  ".join(acts.legend())
    yield from dict.fromkeys(
        f"{term(line.component)}: {line.basis}" for line in bill.lines if line.basis
    )


def _cells(line: Line, acts: Footnotes) -> list[str]:
    rate = label("outside VAT") if line.outside_vat else percent(line.vat_rate)
    return [
        charge(line.component, line.band),
        worded(line.start),
        worded(line.end),
        figure(line.quantity),
        " × ".join(map(term, line.quantity_unit.split(" × "))),
        figure(line.price),
        term(line.unit),
        figure(line.amount),
        label("{rate} included", rate=rate) if line.vat_included else rate,
        acts.cite(*line.acts),
    ]
