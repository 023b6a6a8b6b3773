"""Wording that several answers share."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from events.numbers import plain
from events.refusals import listing
from projections.answers.acts import ActSummary, Days, Ended

ROWS_SHOWN = 50


class Footnotes:
    """Keeps a table narrow: a cell holds numbers, and the texts follow the table."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}

    def cite(self, *texts: str | None) -> str:
        numbers = [self._numbers.setdefault(t, len(self._numbers) + 1) for t in texts if t]
        return f"[{','.join(map(str, numbers))}]" if numbers else ""

    def legend(self) -> list[str]:
        return [f"[{number}] {text}" for text, number in self._numbers.items()]


def figure(number: Decimal | None) -> str:
    return "unknown" if number is None else plain(number)


def signed(number: Decimal | None) -> str:
    return "" if number is None else format(number, "+f")


def charge(component: str, band: str | None) -> str:
    return f"{component} {band}" if band else component


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def days(runs: Iterable[Days]) -> str:
    return ", ".join(str(run.period) for run in runs)


def _title(act: ActSummary) -> str:
    return f"{act.kind.replace('_', ' ')} {act.number}"


def _ending(ended: Ended) -> str:
    issued = f" (issued {ended.issued})" if ended.issued else ""
    if ended.effective is None:
        return f"annulled by {ended.by}{issued}, ex tunc: it never had effect"
    return (
        f"{ended.how} by {ended.by}{issued} from {ended.effective}, ex nunc: "
        "earlier days stay under it"
    )


def citation(act: ActSummary) -> list[str]:
    """An act as an auditor would cite it."""
    issued = f"issued {act.issued}" if act.issued else "issue date not on record"
    in_force = f", in force {days(act.in_force)}" if act.in_force else ""
    facts = [
        f"amended by {listing(act.amended_by)}" if act.amended_by else "",
        f"replaces {listing(act.replaces)}" if act.replaces else "",
        _ending(act.ended) if act.ended else "",
        f"corrected in the ledger {counted(act.corrections, 'time')}" if act.corrections else "",
    ]
    opening = f"{_title(act)}, {issued}{in_force}"
    return [opening[0].upper() + opening[1:], *(f"  {fact}" for fact in facts if fact)]


def position_line(position: int, issued_by: date | None, hypothetical: bool = False) -> str:
    limit = f" and issued by {issued_by}" if issued_by else ""
    supposed = " HYPOTHETICAL: with acts that are not on record." if hypothetical else ""
    return f"From the acts on record at position {position}{limit}.{supposed}"


def rows_left_out(count: int) -> list[str]:
    return [f"… and {count - ROWS_SHOWN} more; --json lists all."] if count > ROWS_SHOWN else []
