"""Going through a log's raw events in order, trusting nothing but their bytes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from events.envelope import PublicEnvelope, leaf_hash
from events.kinds import ActEvent, PartyRegistered, PublicEvent
from events.messages import Message
from events.stopping import stop_if_asked
from ledger.proofs import note_sums
from ledger.proofs.documents import Verdict
from ledger.proofs.findings import Findings, Trust
from ledger.proofs.merkle import BlockwiseRoot
from ledger.proofs.numbering import Numbering
from ledger.proofs.reading import EventReader, ReadEvent
from ledger.recording.references import references
from ledger.store.stamps import Stamp

T = TypeVar("T")

_EVENTS_IN_A_PAGE = 64
"""So few that their JSON stays in the processor's cache through all of the checks."""
_BYTES_IN_A_PAGE = 2**22


class Withheld(NamedTuple):
    """An account's event as a public export gives it."""

    position: int
    leaf: bytes


class AuditedPage(NamedTuple):
    leaves: list[bytes]
    events: list[ReadEvent | None]
    """One for each leaf. None where the event is withheld or cannot be read."""


def pages_of(items: Iterable[T], size_of: Callable[[T], int]) -> Iterator[list[T]]:
    """Cut a log into pages, which are bounded in their events and in their bytes."""
    page: list[T] = []
    size = 0
    for item in items:
        page.append(item)
        if (size := size + size_of(item)) > _BYTES_IN_A_PAGE or len(page) == _EVENTS_IN_A_PAGE:
            yield page
            page, size = [], 0
    if page:
        yield page


class Verification(Verdict):
    """The verdict on a whole log, with the size and the root of its tree."""

    size: int
    root: str


class Audit:
    """Checks a log's events in order, and builds their tree to compare it with a checkpoint.

    Give it each page of events with `check`, and then call `finish`.
    """

    def __init__(self, trust: Trust, *, adds_up_notes: bool = True) -> None:
        self.findings = Findings()
        self.findings.check_signature(trust.checkpoint, trust.key)
        self.tree = BlockwiseRoot()
        self.withheld = 0
        self._checkpoint, self._adds_up_notes = trust.checkpoint, adds_up_notes
        self._reader, self._numbering = EventReader(), Numbering(self.findings)
        self._last: Stamp | None = None
        self._is_mid_commit = False
        self._public = self._notes = 0
        self._acts: dict[str, set[str]] = {}
        self._compare_with_checkpoint()

    def check(self, lines: Sequence[bytes | Withheld]) -> AuditedPage:
        """Check the next events."""
        stop_if_asked()
        first, page = self.tree.size + 1, AuditedPage([], [])
        found = [
            self._reader.read(line, position) if isinstance(line, bytes) else line
            for position, line in enumerate(lines, first)
        ]
        self._numbering.turn_to(each.data for each in found if isinstance(each, ReadEvent))
        for position, (line, each) in enumerate(zip(lines, found, strict=True), first):
            if isinstance(each, ReadEvent):
                self._check_event(position, each)
                event = each
            elif isinstance(each, Withheld):
                self._check_withheld(position, each)
                event = None
            else:
                self.findings.fail(each)
                self._last, self._is_mid_commit, event = None, False, None
            leaf = leaf_hash(line) if isinstance(line, bytes) else line.leaf
            page.leaves.append(leaf)
            page.events.append(event)
            self.tree.add(leaf)
            if self._checkpoint:
                self._compare_with_checkpoint()
        return page

    def finish(self) -> Verification:
        """Check where the log ends, and return all that was found."""
        findings, size, kept = self.findings, self.tree.size, self._checkpoint
        if self._is_mid_commit:
            findings.fail(Message("log_ends_inside_commit", position=size))
        findings.proved.append(Message("events_well_formed", count=size))
        if self._notes:
            findings.proved.append(Message("notes_add_up", count=self._notes))
        if kept is None:
            findings.not_proved.append(Message("history_not_proved"))
        elif size < kept.size:
            findings.fail(Message("log_shorter_than_checkpoint", count=kept.size, size=size))
        else:
            findings.proved.append(Message("events_match_checkpoint", count=kept.size))
            if size > kept.size:
                findings.not_proved.append(
                    Message("later_events_not_proved", count=size - kept.size)
                )
        if self.withheld:
            findings.not_proved.append(Message("withheld_content_not_proved", count=self.withheld))
        if self.withheld and not (kept and kept.public_events is not None and kept.size == size):
            findings.not_proved.append(Message("withheld_kind_not_proved"))
        return Verification(**dict(findings.verdict()), size=size, root=self.tree.root.hex())

    def _compare_with_checkpoint(self) -> None:
        """Compare the tree with the checkpoint, if it has just reached that size."""
        if (kept := self._checkpoint) and kept.size == self.tree.size:
            if kept.root != self.tree.root.hex():
                self.findings.fail(Message("events_differ_from_checkpoint", count=kept.size))
            elif kept.public_events not in (None, self._public):
                self.findings.fail(
                    Message(
                        "public_event_count_differs", count=kept.public_events, shown=self._public
                    )
                )

    def _check_withheld(self, position: int, withheld: Withheld) -> None:
        if withheld.position != position or self._is_mid_commit:
            self.findings.fail(Message("withheld_event_misplaced", position=position))
        self.withheld += 1

    def _check_event(self, position: int, event: ReadEvent) -> None:
        """Check an event against those before it, and add up a note of our own."""
        _, stated, kind, stamp, data, envelope = event
        self._check_stamp(position, stated, stamp)
        if not data:
            assert isinstance(envelope, PublicEnvelope)
            self._check_public(position, envelope)
            return
        is_itemised = self._numbering.check(position, kind, data)
        if "taxes" in data and self._adds_up_notes:
            self._notes += 1
            if not note_sums.adds_up(data, with_lines=is_itemised):
                self.findings.fail(Message("note_does_not_add_up", note=data["number"]))

    def _check_stamp(self, position: int, stated: int, stamp: Stamp) -> None:
        """Check the event's position, commit and time against the event before it."""
        last = self._last
        if stated != position:
            self.findings.fail(Message("event_at_wrong_position", position=position, stated=stated))
        elif self._is_mid_commit:
            if stamp is not last and stamp != last:
                self.findings.fail(Message("event_breaks_commit", position=position))
        elif not stamp.commit.first == position <= stamp.commit.last:
            self.findings.fail(Message("event_outside_its_commit", position=position))
        elif last and stamp.recorded_at <= last.recorded_at:
            self.findings.fail(Message("event_time_out_of_order", position=position))
        self._last, self._is_mid_commit = stamp, stated < stamp.commit.last

    def _check_public(self, position: int, envelope: PublicEnvelope) -> None:
        """Check that a public event is the next of its kind, and names only what is on record."""
        if envelope.ordinal != self._public + 1:
            self.findings.fail(
                Message(
                    "public_event_out_of_order",
                    position=position,
                    ordinal=envelope.ordinal,
                    previous=self._public,
                )
            )
        self._public += 1
        event = envelope.data
        if isinstance(event, PartyRegistered):
            self._acts.setdefault(event.party_id, set())
        elif (known := self._acts.get(event.party_id)) is None or not _named_by(event) <= known:
            self.findings.fail(Message("event_names_unknown_act", position=position))
        elif isinstance(event, ActEvent):
            known.add(event.act.number)


def _named_by(event: PublicEvent) -> set[str]:
    """Return the numbers of the other acts that the event refers to."""
    if isinstance(event, ActEvent):
        return {number for _, number in references(event.act)}
    return set() if isinstance(event, PartyRegistered) else {event.number, event.by}
