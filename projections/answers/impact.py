"""The tariffs, days and issued bills on which the law would differ without one act."""

from collections.abc import Iterable, Iterator, Mapping

from events.acts import Act, Series, Tax
from events.bills import Dated
from events.fields import Frozen, Number
from events.periods import Period, calendar_periods, outside, union, within
from projections.accounts.account import Account
from projections.acts.lineage import Lineage
from projections.answers.acts import ActSummary, Days, summary_of
from projections.prices.book import Book, Law, split_tariff
from projections.prices.timeline import Span, Timeline

Touched = Mapping[str, tuple[Period, ...]]


class TouchedTariff(Frozen):
    tariff: str
    days: tuple[Days, ...]


class TouchedBill(Dated):
    supply_point: str
    number: str
    gross: Number
    """With its notes."""


class Impact(Frozen):
    position: int
    act: ActSummary
    tariffs: tuple[TouchedTariff, ...]
    bills: tuple[TouchedBill, ...]


def concerns_everybody(book: Book, number: str) -> bool:
    return isinstance(book.register.root(book.register[number]), Tax | Series)


def impact(law: Law, party: str, number: str, accounts: Iterable[Account]) -> Impact:
    """`law` must hold every party if the act concerns everybody."""
    book = law.books[party]
    without = Lineage(book.register, without=number)
    if concerns_everybody(book, number):
        found = _of_shared_act(law, book.lineage, without)
    else:
        found = _of_own_act(party, book, Book(without))
    touched = {tariff: runs for tariff, days in found if (runs := union(days))}
    return Impact(
        position=law.position,
        act=summary_of(book.lineage, book.register[number]),
        tariffs=tuple(
            TouchedTariff(tariff=tariff, days=tuple(map(Days.of, runs)))
            for tariff, runs in touched.items()
        ),
        bills=tuple(_bills(accounts, touched)),
    )


def _of_own_act(party: str, book: Book, without: Book) -> Iterator[tuple[str, list[Period]]]:
    names = {code: f"{party}/{code}" for code in book.codes} | {t: t for t in book.capped}
    for code, tariff in names.items():
        pairs = (
            (span, other)
            for span in book.timeline(code).spans
            for other in without.timeline(code).during(span.period)
        )
        yield tariff, [other.period for span, other in pairs if _content(span) != _content(other)]


def _content(span: Span) -> object:
    """What it says, less the mere list of the amendments in force."""
    return [
        ([(term.price, term.set_by.number) for term in layer.terms], layer.unknown, layer.defaults)
        for layer in span.layers
    ]


def _of_shared_act(law: Law, real: Lineage, without: Lineage) -> Iterator[tuple[str, list[Period]]]:
    shared: list[Act] = [*real.of_kind(Tax), *real.of_kind(Series)]
    changed = [
        (act, days)
        for act in shared
        for one, other in ((real, without), (without, real))
        for period in one.standing(act).in_force
        for days in outside(other.standing(act).in_force, period)
    ]
    for tariff in law.tariffs():
        timeline = law.timeline(tariff)
        yield tariff, [day for act, days in changed for day in _days_using(timeline, act, days)]


def _days_using(timeline: Timeline, act: Act, days: Period) -> Iterator[Period]:
    code = split_tariff(timeline.tariff)[1]
    for span in timeline.spans:
        for term in span.billed.terms if span.billed else ():
            conversion = term.base.tariff(code).conversion
            series = f"{act.party}/{act.name}" if isinstance(act, Series) else ""
            if term.rule.plus == series or (
                isinstance(act, Tax) and act.commodity == term.commodity
            ):
                yield from within([days], span.period)
            elif conversion and conversion.calorific_value == series:
                yield from within(calendar_periods(days, months=1), span.period)


def _bills(accounts: Iterable[Account], touched: Touched) -> Iterator[TouchedBill]:
    for account in accounts if touched else ():
        for number, billed in account.bills.items():
            request = billed.request
            if any(
                within(touched.get(tariff, ()), days)
                for tariff in request.all_tariffs
                for days in billed.days_of(tariff)
            ):
                yield TouchedBill(
                    start=request.start,
                    end=request.end,
                    supply_point=account.supply_point,
                    number=number,
                    gross=billed.standing.gross,
                )
