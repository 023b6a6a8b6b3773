"""Wording that several answers share."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from api.cli.wording import counted, figure, label, spaced_term, term, worded
from events.messages import Message
from projections.answers.acts import ActSummary, Days, Ended

ROWS_SHOWN = 50


class Footnotes:
    """Numbers long texts, so that a table's cells hold the numbers and the texts follow it."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}

    def cite(self, *texts: str | Message | None) -> str:
        """Return the mark for a cell, such as `[1,2]`. Equal texts share a number."""
        cited = filter(None, map(worded, texts))
        numbers = [self._numbers.setdefault(text, len(self._numbers) + 1) for text in cited]
        return f"[{','.join(map(str, numbers))}]" if numbers else ""

    def legend(self) -> list[str]:
        return [f"[{number}] {text}" for text, number in self._numbers.items()]


def percent(rate: Decimal | None) -> str:
    return f"{figure(rate)} %"


def charge(component: str, band: str | None) -> str:
    return f"{term(component)} {band}" if band else term(component)


def days(runs: Iterable[Days], separator: str = ", ") -> str:
    return separator.join(worded(run.period) for run in runs)


def citation(act: ActSummary) -> list[str]:
    """Cite an act as an auditor would: one line names it, and the rest say what became of it."""
    opening = [
        f"{spaced_term(act.kind).capitalize()} {act.number}",
        label("issued {day}", day=act.issued) if act.issued else label("issue date not on record"),
        label("in force {days}", days=days(act.in_force)) if act.in_force else "",
    ]
    facts = [
        label("amended by {acts}", acts=act.amended_by) if act.amended_by else "",
        label("replaces {acts}", acts=act.replaces) if act.replaces else "",
        _ending(act.ended) if act.ended else "",
        _corrections(act.corrections) if act.corrections else "",
        act.url or "",
    ]
    return [", ".join(filter(None, opening)), *(f"  {fact}" for fact in facts if fact)]


def ended_by(ended: Ended) -> str:
    """Say which act ended another, and how."""
    match ended.how:
        case "repealed":
            return label("repealed by {act}", act=ended.by)
        case "superseded":
            return label("superseded by {act}", act=ended.by)
        case "annulled":
            return label("annulled by {act}", act=ended.by)


def _ending(ended: Ended) -> str:
    how = ended_by(ended)
    if ended.issued:
        how += f" ({label('issued {day}', day=ended.issued)})"
    if ended.effective is None:
        return label("{ended}, ex tunc: it never had effect", ended=how)
    return label(
        "{ended} from {day}, ex nunc: earlier days stay under it", ended=how, day=ended.effective
    )


def _corrections(count: int) -> str:
    return counted(
        "corrected in the ledger {count} time", "corrected in the ledger {count} times", count
    )


def position_line(position: int, issued_by: date | None, hypothetical: bool = False) -> str:
    """Say which acts an answer was made from."""
    if issued_by:
        line = label(
            "From the acts on record at position {position} and issued by {day}.",
            position=position,
            day=issued_by,
        )
    else:
        line = label("From the acts on record at position {position}.", position=position)
    if hypothetical:
        line += " " + label("HYPOTHETICAL: with acts that are not on record.")
    return line


def rows_left_out(count: int) -> list[str]:
    """Return the line that follows a table which shows only the first of `count` rows, if any."""
    if count <= ROWS_SHOWN:
        return []
    return [label("… and {count} more; --json lists all.", count=count - ROWS_SHOWN)]
