"""One act: its content, what happened to it in law, and what happened to it in the ledger."""

from collections.abc import Iterable, Iterator

from events.acts import Act, Amendment, Annulment, Repeal, kind_name
from events.envelope import PublicEnvelope
from events.fields import Day, Frozen, Moment
from events.kinds import ActCorrected, ActEvent
from events.refusals import NoAnswer
from projections.acts.lineage import Lineage
from projections.answers.acts import ActSummary, summary_of
from projections.prices.law import Law


class Milestone(Frozen):
    day: Day | None
    """Null where the day is not on record."""
    what: str
    by: str | None = None
    """The other act that did it."""


class Recording(Frozen):
    position: int
    """The end of its commit: the first position at which questions see it."""
    recorded_at: Moment
    author: str
    reason: str | None
    """The reason for a correction; null for the first recording."""
    content: Act


class ActHistory(Frozen):
    position: int
    issued_by: Day | None
    act: ActSummary
    content: Act
    timeline: tuple[Milestone, ...]
    recordings: tuple[Recording, ...]


def act_history(law: Law, party: str, number: str, log: Iterable[PublicEnvelope]) -> ActHistory:
    lineage = law.books[party].lineage
    act = lineage.register[number]
    if number not in lineage.acts:
        raise NoAnswer(f"The {kind_name(act)} {number} was issued after {law.issued_by}.")
    summary = summary_of(lineage, act)
    milestones = [*_own(summary), *_by_others(lineage, act)]
    return ActHistory(
        position=law.position,
        issued_by=law.issued_by,
        act=summary,
        content=act,
        timeline=tuple(sorted(milestones, key=lambda m: m.day or lineage.issue_day(act))),
        recordings=tuple(
            Recording(
                position=entry.commit.last,
                recorded_at=entry.recorded_at,
                author=entry.author,
                reason=entry.data.reason if isinstance(entry.data, ActCorrected) else None,
                content=entry.data.act,
            )
            for entry in log
            if isinstance(entry.data, ActEvent) and entry.data.act.number == number
        ),
    )


def _own(act: ActSummary) -> Iterator[Milestone]:
    yield Milestone(day=act.issued, what="issued")
    for days in act.in_force:
        yield Milestone(day=days.start, what="first day in force")
        if days.end:
            yield Milestone(day=days.end, what="last day in force")
    if act.ended:
        day = act.ended.effective or act.ended.issued
        scope = "ex nunc" if act.ended.effective else "ex tunc"
        yield Milestone(day=day, what=f"{act.ended.how} {scope}", by=act.ended.by)


def _by_others(lineage: Lineage, act: Act) -> Iterator[Milestone]:
    """Its amendments, and the attempts to end it that were themselves annulled."""
    for amendment in lineage.aimed_at(act.number, Amendment):
        start = f" with effect from {amendment.start}" if amendment.start else ""
        what = f"amended{start}{_undone(lineage, amendment)}"
        yield Milestone(day=amendment.issued or amendment.start, what=what, by=amendment.number)
    for repeal in lineage.aimed_at(act.number, Repeal):
        if not lineage.displaces(repeal):
            what = f"repealed{_undone(lineage, repeal)}"
            yield Milestone(day=repeal.start, what=what, by=repeal.number)
    for annulment in lineage.aimed_at(act.number, Annulment):
        if not lineage.displaces(annulment):
            what = f"annulled{_undone(lineage, annulment)}"
            yield Milestone(day=annulment.issued, what=what, by=annulment.number)


def _undone(lineage: Lineage, act: Act) -> str:
    annulment = lineage.annulment_of(act)
    return f" (undone by {annulment.number})" if annulment else ""
