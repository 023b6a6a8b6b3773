"""Prices, their history and their differences."""

from collections.abc import Iterator, Sequence

from rich.table import Table

from api.cli.output import Printout, heading, table
from api.cli.render.phrases import (
    Footnotes,
    charge,
    citation,
    counted,
    figure,
    position_line,
    signed,
)
from events.conditions import describe
from events.periods import Period
from events.units import Unit
from projections.answers.acts import ActSummary
from projections.answers.diff import Change, Diff
from projections.answers.price import Figure, PriceAnswer, PriceRow
from projections.answers.tariff_history import TariffHistory


def render_price(answer: PriceAnswer) -> Printout:
    yield heading(f"{answer.tariff} on {answer.on}")
    places = Footnotes()
    yield _prices(answer.prices, places)
    yield from places.legend()
    yield from _comparisons(answer.prices)
    yield from _citations(answer.acts)
    yield position_line(answer.position, answer.issued_by, answer.hypothetical)


def render_tariff_history(answer: TariffHistory) -> Printout:
    places = Footnotes()
    for stretch in answer.periods:
        yield heading(f"{answer.tariff} {Period.of(stretch.start, stretch.end)}")
        yield stretch.refusal or _prices(stretch.prices, places)
        yield from _comparisons(stretch.prices)
        yield from (f"Warning: {warning}" for warning in stretch.warnings)
        yield ""
    yield from places.legend()
    yield from _citations(answer.acts)
    yield position_line(answer.position, answer.issued_by)


def _prices(rows: Sequence[PriceRow], places: Footnotes) -> Table:
    return table(
        ["Charge", "For", ">Net", ">Gross", "Unit", ">VAT", "Set by", "Evidence"],
        (
            [
                charge(row.component, row.band),
                describe(row.when),
                _net(row),
                "" if row.unit is Unit.MULTIPLE else figure(row.gross),
                f"{row.unit} {places.cite(row.basis)}",
                "" if row.vat_rate is None else f"{figure(row.vat_rate)} %",
                row.set_by,
                f"{_evidence(row)} {places.cite(row.place)}",
            ]
            for row in rows
        ),
    )


def _net(row: Figure) -> str:
    return figure(row.price if row.unit is Unit.MULTIPLE else row.net)


def _evidence(row: Figure) -> str:
    remarks = [row.evidence, "with VAT" if row.vat_included else ""]
    return " ".join(filter(None, remarks)) + (", indicative" if row.indicative else "")


def _comparisons(rows: Sequence[PriceRow]) -> Iterator[str]:
    for row in rows:
        name = " ".join(filter(None, [charge(row.component, row.band), describe(row.when)]))
        for other, role in ((row.listed, "listed at"), (row.approved, "approved up to")):
            if other:
                yield f"{name} is {role} {_net(other)} {other.unit} net by {other.set_by}."


def _citations(acts: Sequence[ActSummary]) -> Iterator[str]:
    """An amendment of one of the acts is named in that act's account."""
    for act in acts:
        if act.kind != "amendment" or act.status == "annulled":
            yield from citation(act)


CHANGE_HEADERS = ["Tariff", "Charge", "For", ">Before", ">After", "Unit", ">Change", ">%", "Act"]


def render_diff(answer: Diff) -> Printout:
    before, after = answer.before, answer.after
    if before.position == after.position:
        yield heading(f"Net prices on {before.on} and on {after.on}")
    else:
        yield heading(
            f"Net prices on {before.on} at position {before.position}, "
            f"and on {after.on} at position {after.position}"
        )
    if answer.changes:
        yield table(CHANGE_HEADERS, map(change_cells, answer.changes))
    yield f"{counted(len(answer.changes), 'price')} changed, and {answer.unchanged} did not."
    yield position_line(answer.position, answer.issued_by)


def change_cells(change: Change) -> list[str]:
    sides = [change.before, change.after]
    return [
        change.tariff,
        charge(change.component, change.band),
        describe(change.when),
        *(_net(row) if row else "none" for row in sides),
        " → ".join(dict.fromkeys(row.unit for row in sides if row)),
        signed(change.difference),
        signed(change.percent),
        " → ".join(dict.fromkeys(row.set_by for row in sides if row)),
    ]
