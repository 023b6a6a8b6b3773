"""The laws that the routes have read at the present head, for use where no store may be read."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime
from typing import NamedTuple, NoReturn

from events.stopping import Stopped
from ledger.state.as_of import AsRecorded
from ledger.store.history import History
from ledger.store.log import Mark
from projections.caching import Memo
from projections.prices.law import Law, split_tariff

_LAWS_KEPT = 512


class NeedsThread(Stopped):
    """The work would hold up the event loop."""


class LawAsked(NamedTuple):
    """Which law a question is about, but for its `issued_by`."""

    parties: tuple[str, ...]
    position: int | None
    recorded_by: datetime | None

    @classmethod
    def of(cls, tariffs: Iterable[str], as_of: AsRecorded) -> "LawAsked":
        parties = dict.fromkeys(split_tariff(tariff)[0] for tariff in tariffs)
        return cls(tuple(parties), as_of.position, as_of.recorded_by)


class LawRead(NamedTuple):
    """A law that a route has read, and what is needed to tell which other questions it answers."""

    history: History
    asked: LawAsked
    law: Law
    issue_days: list[date]


class KnownLaws:
    """Holds laws for one head. Each serves all values of `issued_by` that count the same acts."""

    def __init__(self, head: Mark) -> None:
        self.head = head
        self._memo = Memo(_LAWS_KEPT)

    def add(self, read: LawRead) -> None:
        """Keep a law, unless it comes from a commit or a restore that followed the head."""
        if read.history is self.head.history and read.law.position <= self.head.position:
            self._memo.put(read.asked, read.issue_days)
            key = read.asked, _days_counted(read.issue_days, read.law.issued_by)
            self._memo.put(
                key, replace(read.law, any_book=_needs_thread, with_levies=_needs_thread)
            )

    def get(self, asked: LawAsked, issued_by: date | None) -> Law | None:
        """Return a law that counts the same acts. Its own `issued_by` may be another day."""
        days: list[date] | None = self._memo.get(asked)
        law: Law | None = self._memo.get((asked, _days_counted(days, issued_by))) if days else None
        return law


def _days_counted(issue_days: list[date], issued_by: date | None) -> int:
    return bisect_right(issue_days, issued_by or date.max)


def _needs_thread(*_party: str) -> NoReturn:
    """Stand in for reading a series or the levies, which can be long and may need the store."""
    raise NeedsThread
