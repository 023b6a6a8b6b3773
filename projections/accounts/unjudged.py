"""Telling where a bill can now be judged less fully than when it was charged."""

from events.bills import Computed, NotJudged


def newly_unjudged(charged: Computed | None, fresh: Computed) -> list[NotJudged]:
    """What `fresh` cannot judge, though it falls on this bill or was charged on it."""
    known = {_subject(entry) for entry in charged.not_judged} if charged else set()
    return [
        entry
        for entry in fresh.not_judged
        if _subject(entry) not in known
        and (entry.end in fresh.period or (charged and loses_a_line(entry, charged, fresh)))
    ]


def loses_a_line(entry: NotJudged, charged: Computed, fresh: Computed) -> bool:
    """Whether a note would credit a line only because `entry` cannot be judged."""

    def components(bill: Computed) -> set[str]:
        own = (line for line in bill.lines if line.tariff == entry.tariff)
        return {line.component for line in own if line.period & entry.period}

    before = components(charged)
    return entry.component in before or bool(before - components(fresh))


def _subject(entry: NotJudged) -> object:
    return entry.tariff, entry.component, entry.period
