"""The price on a day."""

from collections.abc import Iterator, Sequence

from api.cli.render.phrases import Footnotes, charge, citation, percent, position_line
from api.cli.render.printout import Heading, Printout, TextTable
from api.cli.wording import columns, figure, label, prose, term, worded
from events.conditions import describe
from events.units import Unit
from projections.answers.acts import ActSummary
from projections.answers.price import Figure, PriceAnswer, PriceRow


def render_price(answer: PriceAnswer) -> Printout:
    yield Heading(label("{tariff} on {day}", tariff=answer.tariff, day=answer.on))
    footnotes = Footnotes()
    yield price_table(answer.prices, footnotes)
    yield from footnotes.legend()
    yield from comparisons(answer.prices)
    yield from citations(answer.acts)
    yield position_line(answer.position, answer.issued_by, answer.hypothetical)


def price_table(rows: Sequence[PriceRow], footnotes: Footnotes) -> TextTable:
    """Tabulate prices. Their rules and their places in the acts go into `footnotes`."""
    return TextTable(
        columns("Charge", "For", ">Net", ">Gross", "Unit", ">VAT", "Set by", "Evidence"),
        [
            [
                charge(row.component, row.band),
                worded(describe(row.when)),
                net_price(row),
                "" if row.unit is Unit.MULTIPLE else figure(row.gross),
                f"{term(row.unit)} {footnotes.cite(row.basis)}",
                "" if row.vat_rate is None else percent(row.vat_rate),
                row.set_by,
                f"{_evidence(row)} {footnotes.cite(prose(row.place))}",
            ]
            for row in rows
        ],
    )


def net_price(row: Figure) -> str:
    """Word a net price. A multiple of another price has no net, and is shown as printed."""
    return figure(row.price if row.unit is Unit.MULTIPLE else row.net)


def _evidence(row: Figure) -> str:
    text = term(row.evidence)
    text = label("{evidence} with VAT", evidence=text) if row.vat_included else text
    return label("{evidence}, indicative", evidence=text) if row.indicative else text


def comparisons(rows: Sequence[PriceRow]) -> Iterator[str]:
    """Name the listed and the approved figures that the prices were weighed against."""
    for row in rows:
        name = f"{charge(row.component, row.band)} {worded(describe(row.when))}".rstrip()
        if row.listed:
            yield label(
                "{name} is listed at {price} net by {act}.", name=name, **_cited(row.listed)
            )
        if row.approved:
            yield label(
                "{name} is approved up to {price} net by {act}.", name=name, **_cited(row.approved)
            )
        if limit := row.mean_limit:
            yield label(
                "{name} may average {price} net on a bill under {act}.", name=name, **_cited(limit)
            )


def _cited(other: Figure) -> dict[str, str]:
    return {"price": f"{net_price(other)} {term(other.unit)}", "act": other.set_by}


def citations(acts: Sequence[ActSummary]) -> Iterator[str]:
    """Cite each act. An amendment is left out unless annulled, since the amended act names it."""
    for act in acts:
        if act.kind != "amendment" or act.status == "annulled":
            yield from citation(act)
