"""Prices compared between two days or two positions."""

from api.cli.render.phrases import charge, position_line
from api.cli.render.prices import net_price
from api.cli.render.printout import Heading, Printout, TextTable
from api.cli.wording import columns, counted, label, signed, term, worded
from events.conditions import describe
from projections.answers.diff import Change, Diff


def render_diff(answer: Diff) -> Printout:
    yield Heading(_title(answer))
    if answer.changes:
        yield TextTable(change_headers(), map(change_row, answer.changes))
    yield counted(
        "{count} price changed, and {unchanged} did not.",
        "{count} prices changed, and {unchanged} did not.",
        len(answer.changes),
        unchanged=answer.unchanged,
    )
    yield position_line(answer.position, answer.issued_by)


def _title(answer: Diff) -> str:
    old, new = answer.before, answer.after
    if old.position == new.position:
        return label("Net prices on {first} and on {last}", first=old.on, last=new.on)
    return label(
        "Net prices on {first} at position {before}, and on {last} at position {after}",
        first=old.on,
        before=old.position,
        last=new.on,
        after=new.position,
    )


def change_headers() -> list[str]:
    return columns("Tariff", "Charge", "For", ">Before", ">After", "Unit", ">Change", ">%", "Act")


def change_row(change: Change) -> list[str]:
    sides = [change.before, change.after]
    return [
        change.tariff,
        charge(change.component, change.band),
        worded(describe(change.when)),
        *(net_price(row) if row else label("none") for row in sides),
        " → ".join(dict.fromkeys(term(row.unit) for row in sides if row)),
        signed(change.difference),
        signed(change.percent),
        " → ".join(dict.fromkeys(row.set_by for row in sides if row)),
    ]
