"""Acts with their status and lineage."""

from collections.abc import Iterable
from typing import Literal, Self

from pydantic import Field

from events.acts import Act, Amendment, Annulment, PricingAct, Repeal, Tax, target_of
from events.fields import Day, Frozen
from events.periods import Period
from events.stopping import stop_if_asked
from projections.acts.lineage import Lineage
from projections.prices.law import Law

Status = Literal["valid", "repealed", "superseded", "annulled", "undated"]


class Days(Frozen):
    """A run of days. An open end is null."""

    start: Day | None = Field(serialization_alias="from")
    end: Day | None = Field(serialization_alias="to")

    @classmethod
    def of(cls, period: Period) -> Self:
        return cls(start=period.start, end=period.end)

    @property
    def period(self) -> Period:
        return Period.of(self.start, self.end)


class Ended(Frozen):
    """The act that ended another, and how it did."""

    by: str
    how: Literal["repealed", "superseded", "annulled"]
    issued: Day | None
    effective: Day | None
    """The first day without the act. Null for an annulment: the act never had effect."""


class ActSummary(Frozen):
    """An act without its prices: its days, its status and its relations to other acts."""

    party: str
    number: str
    kind: Literal[
        "decision", "price_list", "cap", "amendment", "repeal", "annulment", "tax", "series"
    ]
    title: str | None
    issued: Day | None
    start: Day | None = Field(serialization_alias="from")
    end: Day | None = Field(serialization_alias="to")
    status: Status
    """What other acts did to it. A `valid` act holds on its own days, which may be past."""
    in_force: tuple[Days, ...]
    ended: Ended | None
    cited_only: bool
    """It is known only by citation."""
    target: str | None
    """The act that it amends, repeals or annuls."""
    replaces: tuple[str, ...]
    under: tuple[str, ...]
    amended_by: tuple[str, ...]
    corrections: int
    note: str | None
    url: str | None
    """Where its source is published."""


class ActList(Frozen):
    position: int
    issued_by: Day | None
    acts: tuple[ActSummary, ...]


def summary_of(lineage: Lineage, act: Act) -> ActSummary:
    stop_if_asked()
    standing, record = lineage.standing(act), lineage.register.records[act.number]
    ended = _ended(lineage, act)
    undated = isinstance(act, PricingAct) and act.start is None
    amendments = lineage.aimed_at(act.number, Amendment)
    return ActSummary(
        party=act.party,
        number=act.number,
        kind=act.kind,
        title=act.title,
        issued=act.issued,
        start=None if isinstance(act, Annulment) else act.start,
        end=None if isinstance(act, Annulment | Repeal) else act.end,
        status=ended.how if ended else "undated" if undated else "valid",
        in_force=tuple(map(Days.of, standing.in_force)),
        ended=ended,
        cited_only=isinstance(act, PricingAct | Amendment) and act.cited_only,
        target=target_of(act),
        replaces=record.replaces,
        under=act.under if isinstance(act, PricingAct) else (),
        amended_by=tuple(a.number for a in amendments if not lineage.annulment_of(a)),
        corrections=len(record.corrections),
        note=act.note,
        url=act.url,
    )


def summaries_of(lineage: Lineage, numbers: Iterable[str]) -> tuple[ActSummary, ...]:
    acts = sorted((lineage.register[number] for number in set(numbers)), key=lineage.order)
    return tuple(summary_of(lineage, act) for act in acts)


def act_list(law: Law) -> ActList:
    lineages = (book.lineage for book in law.books.values())
    acts = (act for lineage in lineages for act in summaries_of(lineage, lineage.acts))
    return ActList(position=law.position, issued_by=law.issued_by, acts=tuple(acts))


def relatives(lineage: Lineage, acts: Iterable[Act]) -> set[str]:
    """The numbers of `acts` and of every act that amended, ended or annulled one of them."""
    found: set[str] = set()
    waiting = list(acts)
    while waiting:
        act = waiting.pop()
        if act.number not in found:
            found.add(act.number)
            waiting += lineage.naming(act.number)
            if isinstance(act, PricingAct | Tax) and (ending := lineage.standing(act).ending):
                waiting.append(lineage.register[ending.by])
    return found


def _ended(lineage: Lineage, act: Act) -> Ended | None:
    standing = lineage.standing(act)
    if annulment := standing.annulment:
        return Ended(by=annulment.number, how="annulled", issued=annulment.issued, effective=None)
    if ending := standing.ending:
        issued = lineage.register[ending.by].issued
        return Ended(by=ending.by, how=ending.how, issued=issued, effective=ending.effective)
    return None
