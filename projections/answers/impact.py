"""The tariffs, days and issued bills on which the law would differ without one act."""

from collections.abc import Iterable

from events.accounts import NoteIssued
from events.bills import Dated
from events.fields import Frozen, Number
from events.periods import Period, union, within
from projections.accounts.account import Account, BillHistory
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
    bills: tuple[TouchedBill, ...]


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


def impact(now: LawState, party: str, number: str, accounts: Iterable[Account]) -> Impact:
    """Compare the law with what it would be without the act, and with its earlier wordings."""
    book = now.book(party)
    wordings = range(len(book.register.records[number].wordings))
    others = [reverted(now, [Reversion(party, number, kept)]) for kept in wordings]
    tariffs = touched_tariffs(*(changed_days(other, now, [party]) for other in others))
    days = {entry.tariff: [run.period for run in entry.days] for entry in tariffs}
    reviewer = Reviewer(now, allow_uncertain=True, mismatches=True)

    def touches(history: BillHistory) -> bool:
        request = history.request
        if history.cancelled or party not in now.parties_behind(request.all_tariffs):
            return False
        phases = request.phases(request.period)
        if any(within(days.get(t, ()), phase.period) for phase in phases for t in phase.tariffs):
            return True
        outcome = outcome_of(bill_under(now, request))
        return (
            any(outcome_of(bill_under(other, request)) != outcome for other in others)
            or any(number in note.acts for note in history.notes if isinstance(note, NoteIssued))
            or number in reviewer.causes(reviewer.review(history))
        )

    bills = (history for account in accounts for history in account.bills.values())
    return Impact(
        position=now.position,
        act=summary_of(book.lineage, book.register[number]),
        tariffs=tariffs,
        bills=tuple(map(TouchedBill.of, filter(touches, bills))),
    )
