"""The tariffs, days and issued bills on which the law would differ without one act."""

from collections.abc import Iterable, Sequence

from events.accounts import NoteIssued
from events.bills import Dated
from events.fields import Frozen, Listed, Number
from events.periods import Period, union, within
from projections.accounts.account import BillHistory
from projections.accounts.recomputing import bill_under, outcome_of
from projections.accounts.review import Reviewer
from projections.answers.acts import ActSummary, Days, summary_of
from projections.prices.changes import ChangedDays, changed_days
from projections.prices.state import LawState, Reversion, reverted


class TouchedTariff(Frozen):
    """A tariff, and the days on which its answers are affected."""

    tariff: str
    days: tuple[Days, ...]


class TouchedBill(Dated):
    """An issued bill that is affected."""

    supply_point: str
    number: str
    gross: Number
    """With its notes."""

    @staticmethod
    def of(history: BillHistory) -> "TouchedBill":
        return TouchedBill(
            start=history.request.start,
            end=history.request.end,
            supply_point=history.bill.supply_point,
            number=history.bill.number,
            gross=history.standing.gross,
        )


class Impact(Frozen):
    position: int
    act: ActSummary
    tariffs: tuple[TouchedTariff, ...]
    bills: Listed[TouchedBill]


def touched_tariffs(*comparisons: ChangedDays) -> tuple[TouchedTariff, ...]:
    """Merge the days that several comparisons found, tariff by tariff."""
    days: dict[str, list[Period]] = {}
    for changed in comparisons:
        for tariff, periods in changed.items():
            days.setdefault(tariff, []).extend(periods)
    return tuple(
        TouchedTariff(tariff=tariff, days=tuple(map(Days.of, union(periods))))
        for tariff, periods in days.items()
    )


class ActRemoval:
    """Compares the law with what it would be without an act, and with its earlier wordings."""

    def __init__(self, now: LawState, party: str, number: str) -> None:
        self.party, self.number = party, number
        wordings = range(len(now.book(party).register.records[number].wordings))
        self.others = [reverted(now, [Reversion(party, number, kept)]) for kept in wordings]
        self.tariffs = touched_tariffs(*(changed_days(each, now, [party]) for each in self.others))
        self.reviewer = Reviewer(now, allow_uncertain=True, mismatches=True)
        self._now = now
        self._days = {entry.tariff: [run.period for run in entry.days] for entry in self.tariffs}

    def prices(self, tariffs: Iterable[str], days: Period) -> bool:
        """Say whether the act changes a price of one of the tariffs on one of the days."""
        return any(within(self._days.get(tariff, ()), days) for tariff in tariffs)

    def touches(self, history: BillHistory) -> bool:
        request, now = history.request, self._now
        if history.cancelled or self.party not in now.parties_behind(request.all_tariffs):
            return False
        if any(
            self.prices(phase.tariffs, phase.period) for phase in request.phases(request.period)
        ):
            return True
        outcome = outcome_of(bill_under(now, request))
        cited = (note.acts for note in history.notes if isinstance(note, NoteIssued))
        return (
            any(outcome_of(bill_under(other, request)) != outcome for other in self.others)
            or any(self.number in acts for acts in cited)
            or self.number in self.reviewer.causes(self.reviewer.review(history))
        )

    def impact(self, bills: Sequence[TouchedBill]) -> Impact:
        book = self._now.book(self.party)
        act = summary_of(book.lineage, book.register[self.number])
        return Impact(position=self._now.position, act=act, tariffs=self.tariffs, bills=bills)
