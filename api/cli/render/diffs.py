"""Prices compared between two days or two positions."""

from api.cli.render.phrases import (
    charge,
    counted,
    position_line,
    signed,
)
from api.cli.render.prices import net_price
from api.cli.render.printout import Heading, Printout, TextTable
from events.conditions import describe
from projections.answers.diff import Change, Diff

CHANGE_HEADERS = ["Tariff", "Charge", "For", ">Before", ">After", "Unit", ">Change", ">%", "Act"]


def render_diff(answer: Diff) -> Printout:
    before, after = answer.before, answer.after
    if before.position == after.position:
        yield Heading(f"Net prices on {before.on} and on {after.on}")
    else:
        yield Heading(
            f"Net prices on {before.on} at position {before.position}, "
            f"and on {after.on} at position {after.position}"
        )
    if answer.changes:
        yield TextTable(CHANGE_HEADERS, map(change_cells, answer.changes))
    yield f"{counted(len(answer.changes), 'price')} changed, and {answer.unchanged} did not."
    yield position_line(answer.position, answer.issued_by)


def change_cells(change: Change) -> list[str]:
    sides = [change.before, change.after]
    return [
        change.tariff,
        charge(change.component, change.band),
        describe(change.when),
        *(net_price(row) if row else "none" for row in sides),
        " → ".join(dict.fromkeys(row.unit for row in sides if row)),
        signed(change.difference),
        signed(change.percent),
        " → ".join(dict.fromkeys(row.set_by for row in sides if row)),
    ]
