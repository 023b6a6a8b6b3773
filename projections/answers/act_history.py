"""One act: its content, what happened to it in law, and what happened to it in the ledger."""

from collections.abc import Iterable, Iterator
from typing import ClassVar

from events.acts import Act, Amendment, Annulment, Repeal, act_name
from events.envelope import PublicEnvelope
from events.fields import Day, Frozen, Moment
from events.kinds import ActCorrected, ActEvent
from events.messages import Message
from events.notices import Coded, Sentence
from events.refusals import NoAnswer
from projections.acts.lineage import Lineage
from projections.answers.acts import ActSummary, summary_of
from projections.prices.law import Law

_ENDING_CODES = {
    "repealed": "milestone_repealed",
    "superseded": "milestone_superseded",
    "annulled": "milestone_annulled",
}


class Milestone(Coded):
    """One thing that happened to an act in law."""

    sentence_field: ClassVar[str] = "what"

    day: Day | None
    """Null where the day is not on record."""
    what: Sentence
    by: str | None = None
    """The other act that did it."""


class Recording(Frozen):
    """One wording of the act, and when and by whom it was recorded."""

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
        raise NoAnswer("act_issued_later", act=act_name(act), issued_by=law.issued_by)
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
    yield Milestone(day=act.issued, what=Message("milestone_issued"))
    for days in act.in_force:
        yield Milestone(day=days.start, what=Message("milestone_first_day"))
        if days.end:
            yield Milestone(day=days.end, what=Message("milestone_last_day"))
    if act.ended:
        day = act.ended.effective or act.ended.issued
        yield Milestone(day=day, what=Message(_ENDING_CODES[act.ended.how]), by=act.ended.by)


def _by_others(lineage: Lineage, act: Act) -> Iterator[Milestone]:
    """Its amendments, and the attempts to end it that were themselves annulled."""
    for amendment in lineage.aimed_at(act.number, Amendment):
        start, undone = amendment.start, _undone(lineage, amendment)
        what = Message(
            "milestone_amended_from" if start else "milestone_amended", first=start, undone=undone
        )
        yield Milestone(day=amendment.issued or amendment.start, what=what, by=amendment.number)
    for repeal in lineage.aimed_at(act.number, Repeal):
        if not lineage.displaces(repeal):
            what = Message("milestone_repeal_undone", undone=_undone(lineage, repeal))
            yield Milestone(day=repeal.start, what=what, by=repeal.number)
    for annulment in lineage.aimed_at(act.number, Annulment):
        if not lineage.displaces(annulment):
            what = Message("milestone_annulment_undone", undone=_undone(lineage, annulment))
            yield Milestone(day=annulment.issued, what=what, by=annulment.number)


def _undone(lineage: Lineage, act: Act) -> Message | None:
    annulment = lineage.annulment_of(act)
    return Message("undone_by", by=annulment.number) if annulment else None
