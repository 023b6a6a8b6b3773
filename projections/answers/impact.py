"""The tariffs, days and issued bills on which the law would differ without one act."""

from collections.abc import Callable, Iterable, Iterator

from events.bills import Dated
from events.fields import Frozen, Number
from events.periods import Period, union, within
from projections.accounts.account import Account, Billed
from projections.acts.lineage import Lineage
from projections.answers.acts import ActSummary, Days, summary_of
from projections.prices.book import Book, Law
from projections.prices.changes import of_own_acts, of_shared_acts
from projections.prices.timeline import Span


class TouchedTariff(Frozen):
    tariff: str
    days: tuple[Days, ...]


class TouchedBill(Dated):
    supply_point: str
    number: str
    gross: Number
    """With its notes."""

    @staticmethod
    def of(billed: Billed) -> "TouchedBill":
        return TouchedBill(
            start=billed.request.start,
            end=billed.request.end,
            supply_point=billed.bill.supply_point,
            number=billed.bill.number,
            gross=billed.standing.gross,
        )


class Impact(Frozen):
    position: int
    act: ActSummary
    tariffs: tuple[TouchedTariff, ...]
    bills: tuple[TouchedBill, ...]


def touched_tariffs(changed: Iterable[tuple[str, Period]]) -> tuple[TouchedTariff, ...]:
    days: dict[str, list[Period]] = {}
    for tariff, period in changed:
        days.setdefault(tariff, []).append(period)
    return tuple(
        TouchedTariff(tariff=tariff, days=tuple(map(Days.of, union(periods))))
        for tariff, periods in days.items()
    )


def impact(
    book: Book,
    number: str,
    position: int,
    everybody: Callable[[], Law],
    accounts: Iterable[Account],
) -> Impact:
    act, without = book.register[number], Lineage(book.register, without=number)
    own = of_own_acts(act.party, book, Book(without), content_of)
    tariffs = touched_tariffs([*own, *of_shared_acts(book.lineage, without, everybody)])
    return Impact(
        position=position,
        act=summary_of(book.lineage, act),
        tariffs=tariffs,
        bills=tuple(map(TouchedBill.of, touched_bills(accounts, tariffs))),
    )


def content_of(span: Span) -> object:
    """What it says, less the mere list of the amendments in force."""
    return [
        ([(term.price, term.set_by.number) for term in layer.terms], layer.unknown, layer.defaults)
        for layer in span.layers
    ]


def touched_bills(
    accounts: Iterable[Account], tariffs: Iterable[TouchedTariff]
) -> Iterator[Billed]:
    touched = {entry.tariff: [days.period for days in entry.days] for entry in tariffs}
    for account in accounts if touched else ():
        for billed in account.bills.values():
            if any(
                within(touched.get(tariff, ()), days)
                for tariff in billed.request.all_tariffs
                for days in billed.days_of(tariff)
            ):
                yield billed
