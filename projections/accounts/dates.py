"""The dates that an account's documents may bear. A date cannot be mended once it is recorded."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from events.messages import Message
from events.refusals import BadInput
from projections.accounts.account import BillHistory
from projections.prices.state import LawState

_FURTHEST_AHEAD = timedelta(days=5 * 366)


def refuse_far_ahead(asked: date | None, today: date) -> None:
    if asked and asked - today > _FURTHEST_AHEAD:
        raise BadInput("date_far_ahead", day=asked)


def date_after_bill(history: BillHistory, asked: date | None, today: date) -> date:
    """Choose the date of a note, a correction or a cancellation. It never precedes its bill's."""
    refuse_far_ahead(asked, today)
    bill = history.bill
    earliest = bill.date or bill.request.end
    if (day := date_from(earliest, asked, today)) is None:
        code = "date_before_bill" if bill.date else "date_before_undated_bill"
        raise BadInput(code, day=asked, bill=bill.number, earliest=earliest)
    return day


def date_from(earliest: date, asked: date | None, today: date) -> date | None:
    """Return the date asked for, or else today's, unless that would be before `earliest`."""
    return None if asked and asked < earliest else asked or max(today, earliest)


def dates_before_note(
    now: LawState, tariffs: Sequence[str], causes: Sequence[str], last_note: date | None
) -> dict[Message, date]:
    """List what a note should not precede: its bill's last note, and the acts that caused it."""
    found = {Message("date_of_last_note"): last_note} if last_note else {}
    for party in now.parties_behind(tariffs):
        for act in filter(None, map(now.book(party).lineage.acts.get, causes)):
            if act.issued:
                found[Message("date_of_act", act=act.number)] = act.issued
    return found


def odd_dates(day: date, today: date, follows: dict[Message, date]) -> Iterator[Message]:
    """Warn of a date in the future, or before something that the document follows."""
    if day > today:
        yield Message("date_in_future", day=day)
    for name, earlier in follows.items():
        if day < earlier:
            yield Message("date_too_early", day=day, what=name, earlier=earlier)
