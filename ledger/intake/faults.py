"""Refusing a file for its faults."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from events.faults import Fault, FaultList, FieldPath
from events.messages import Message
from events.refusals import BadInput, Conflict, Refusal

Objection = tuple[FieldPath, Message]
"""A field of an entry, and what is wrong with it."""

_MOST_FAULTS_SOUGHT = 10_000


class FileFaults(Exception):
    """Faults that stop the reading of a file."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults


def refusal_for(faults: FaultList | Iterable[Fault], outcome: Message) -> Refusal:
    """Make one refusal of all faults. `outcome` says what was therefore not done."""
    faults = faults if isinstance(faults, FaultList) else FaultList(faults)
    shown = faults.shown()
    kind = Conflict if all(fault.is_conflict for fault in shown) else BadInput
    message = Message("file_faults", outcome=outcome, count=faults.count)
    return kind.of(message, shown, faults.count - sum(fault.count for fault in shown))


def stop_if_hopeless(faults: Sequence[Fault]) -> None:
    """End the reading of a file that has far more faults than are shown."""
    if len(faults) > _MOST_FAULTS_SOUGHT:
        raise FileFaults(Fault(faults[0].file, 0, "", Message("too_many_faults")), *faults)


@contextmanager
def refusing(outcome: Message) -> Iterator[None]:
    """Turn the `FileFaults` of the block into a refusal."""
    try:
        yield
    except FileFaults as unreadable:
        raise refusal_for(unreadable.faults, outcome) from None


def under(parent: FieldPath, objections: Iterable[Objection]) -> Iterator[Objection]:
    """Place objections to an entry's fields under the path of that entry."""
    return (((*parent, *path), cause) for path, cause in objections)
