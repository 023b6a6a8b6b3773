"""A tariff's prices, period by period."""

from api.cli.render.phrases import (
    Footnotes,
    position_line,
)
from api.cli.render.prices import citations, comparisons, price_table
from api.cli.render.printout import Heading, Printout
from events.periods import Period
from projections.answers.tariff_history import TariffHistory


def render_tariff_history(answer: TariffHistory) -> Printout:
    places = Footnotes()
    for stretch in answer.periods:
        yield Heading(f"{answer.tariff} {Period.of(stretch.start, stretch.end)}")
        yield stretch.refusal or price_table(stretch.prices, places)
        yield from comparisons(stretch.prices)
        yield from (f"Warning: {warning}" for warning in stretch.warnings)
        yield ""
    yield from places.legend()
    yield from citations(answer.acts)
    yield position_line(answer.position, answer.issued_by)
