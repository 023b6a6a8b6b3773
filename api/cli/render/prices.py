"""The price on a day."""

from collections.abc import Iterator, Sequence

from api.cli.render.phrases import (
    Footnotes,
    charge,
    citation,
    figure,
    position_line,
)
from api.cli.render.printout import Heading, Printout, TextTable
from events.conditions import describe
from events.units import Unit
from projections.answers.acts import ActSummary
from projections.answers.price import Figure, PriceAnswer, PriceRow


def render_price(answer: PriceAnswer) -> Printout:
    yield Heading(f"{answer.tariff} on {answer.on}")
    places = Footnotes()
    yield price_table(answer.prices, places)
    yield from places.legend()
    yield from comparisons(answer.prices)
    yield from citations(answer.acts)
    yield position_line(answer.position, answer.issued_by, answer.hypothetical)


def price_table(rows: Sequence[PriceRow], places: Footnotes) -> TextTable:
    return TextTable(
        ["Charge", "For", ">Net", ">Gross", "Unit", ">VAT", "Set by", "Evidence"],
        (
            [
                charge(row.component, row.band),
                describe(row.when),
                net_price(row),
                "" if row.unit is Unit.MULTIPLE else figure(row.gross),
                f"{row.unit} {places.cite(row.basis)}",
                "" if row.vat_rate is None else f"{figure(row.vat_rate)} %",
                row.set_by,
                f"{_evidence(row)} {places.cite(row.place)}",
            ]
            for row in rows
        ),
    )


def net_price(row: Figure) -> str:
    return figure(row.price if row.unit is Unit.MULTIPLE else row.net)


def _evidence(row: Figure) -> str:
    remarks = [row.evidence, "with VAT" if row.vat_included else ""]
    return " ".join(filter(None, remarks)) + (", indicative" if row.indicative else "")


def comparisons(rows: Sequence[PriceRow]) -> Iterator[str]:
    for row in rows:
        name = " ".join(filter(None, [charge(row.component, row.band), describe(row.when)]))
        for other, role in ((row.listed, "listed at"), (row.approved, "approved up to")):
            if other:
                yield f"{name} is {role} {net_price(other)} {other.unit} net by {other.set_by}."


def citations(acts: Sequence[ActSummary]) -> Iterator[str]:
    """An amendment of one of the acts is named in that act's account."""
    for act in acts:
        if act.kind != "amendment" or act.status == "annulled":
            yield from citation(act)
