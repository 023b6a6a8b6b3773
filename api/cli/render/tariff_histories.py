"""A tariff's prices, period by period."""

from api.cli.render.phrases import Footnotes, position_line
from api.cli.render.prices import citations, comparisons, price_table
from api.cli.render.printout import Heading, Printout
from api.cli.wording import warning, worded
from events.periods import Period
from projections.answers.tariff_history import TariffHistory


def render_tariff_history(answer: TariffHistory) -> Printout:
    footnotes = Footnotes()
    for stretch in answer.periods:
        yield Heading(f"{answer.tariff} {Period.of(stretch.start, stretch.end)}")
        yield worded(stretch.refusal) or price_table(stretch.prices, footnotes)
        yield from comparisons(stretch.prices)
        yield from map(warning, stretch.warnings)
        yield ""
    yield from footnotes.legend()
    yield from citations(answer.acts)
    yield position_line(answer.position, answer.issued_by)
