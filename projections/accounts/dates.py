"""The dates that an account's documents may bear. A date cannot be mended once it is recorded."""

from collections.abc import Iterator
from datetime import date, timedelta

from events.refusals import BadInput
from projections.accounts.account import BillHistory

_FURTHEST_AHEAD = timedelta(days=5 * 366)


def refuse_far_ahead(asked: date | None, today: date) -> None:
    if asked and asked - today > _FURTHEST_AHEAD:
        raise BadInput(f"The date {asked} is more than five years ahead. Is the year right?")


def date_after_bill(history: BillHistory, asked: date | None, today: date) -> date:
    """The date of a note, a correction or a cancellation, which is never before its bill's."""
    refuse_far_ahead(asked, today)
    bill = history.bill
    earliest = bill.date or bill.request.end
    if asked and asked < earliest:
        how = "is dated" if bill.date else "has no date, and runs until"
        raise BadInput(f"The date {asked} is before bill {bill.number}, which {how} {earliest}.")
    return asked or max(today, earliest)


def odd_dates(day: date, today: date, follows: dict[str, date]) -> Iterator[str]:
    """Warn of a date in the future, or before something that the document follows."""
    if day > today:
        yield f"The date {day} is in the future."
    for name, earlier in follows.items():
        if day < earlier:
            yield f"The date {day} is before {name}, {earlier}."
