"""A tariff's timeline: every run of days with its prices, or the reason that it has none."""

from collections.abc import Iterator, Mapping

from pydantic import Field, computed_field

from events.acts import MARKETS
from events.fields import Day, Frozen
from events.notices import Notice, Sentence, Warned
from events.periods import Period
from events.refusals import Refusal
from projections.acts.lineage import Lineage
from projections.answers.acts import ActSummary, relatives, summaries_of
from projections.answers.price import PriceRow, rows_of
from projections.prices.customer import Customer
from projections.prices.law import Law
from projections.prices.selection import selections


class Stretch(Warned):
    """A run of days with the same prices, or with one reason for having none."""

    start: Day = Field(serialization_alias="from")
    end: Day | None = Field(serialization_alias="to")
    prices: tuple[PriceRow, ...] = ()
    refusal: Sentence | None = None
    """Why these days have no price."""
    notices: tuple[Notice, ...] = ()

    @computed_field  # type: ignore[prop-decorator]
    @property
    def refusal_notice(self) -> Notice | None:
        """The same refusal, with its code and parameters."""
        return self.refusal


class TariffHistory(Frozen):
    tariff: str
    position: int
    issued_by: Day | None
    periods: tuple[Stretch, ...]
    """From the first day that an act covers, without gaps."""
    acts: tuple[ActSummary, ...]


def tariff_history(law: Law, tariff: str, attributes: Mapping[str, str]) -> TariffHistory:
    return TariffHistory(
        tariff=tariff,
        position=law.position,
        issued_by=law.issued_by,
        periods=stretches(law, tariff, attributes, Period()),
        acts=tuple(s for each in acts_bearing_on(law, tariff) for s in summaries_of(*each)),
    )


def acts_bearing_on(law: Law, tariff: str) -> Iterator[tuple[Lineage, set[str]]]:
    """Yield the numbers of the tariff's own acts, and then of the caps that reach it, by party."""
    met = {id(base) for span in law.spans(tariff) for cap in span.caps for base in cap.bases}
    for each in (law.timeline(tariff), *law.caps_on(tariff)):
        bases = [base for base in each.bases if each.code not in MARKETS or id(base) in met]
        yield each.lineage, relatives(each.lineage, bases)


def stretches(
    law: Law, tariff: str, attributes: Mapping[str, str], days: Period
) -> tuple[Stretch, ...]:
    """Cut `days` into stretches. With no first day given, they start where the first act does."""
    periods: list[Stretch] = []
    for stretch in _pieces(law, tariff, Customer(attributes), days):
        if stretch.prices and periods and periods[-1].prices == stretch.prices:
            earlier = periods.pop()
            notices = tuple(dict.fromkeys(earlier.notices + stretch.notices))
            stretch = stretch.model_copy(update={"start": earlier.start, "notices": notices})
        periods.append(stretch)
    return tuple(periods)


def _pieces(law: Law, tariff: str, customer: Customer, asked: Period) -> Iterator[Stretch]:
    vat_edges = law.vat_edges(tariff)
    for span in law.spans(tariff, asked):
        if span.period.start:
            has_figures = span.billed and not span.billed.unknown
            for days in span.period.split(vat_edges if has_figures else ()):
                yield _stretch(law, tariff, days, customer)


def _stretch(law: Law, tariff: str, days: Period, customer: Customer) -> Stretch:
    try:
        [selection] = selections(law, tariff, days, customer)
        prices = rows_of(selection, law.vat, days.first)
    except Refusal as refusal:
        return Stretch(start=days.first, end=days.end, refusal=refusal.message)
    return Stretch(start=days.first, end=days.end, prices=prices, notices=selection.notices)
