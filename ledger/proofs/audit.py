"""Going through a log's raw events one by one, trusting nothing but their bytes."""

from collections import defaultdict

import orjson
from pydantic import ValidationError

from events.accounts import (
    BillImported,
    BillIssued,
    Document,
    NoteImported,
    NoteIssued,
    NoteReversed,
)
from events.envelope import Envelope, PrivateEnvelope, PublicEnvelope, decode, leaf_hash
from events.faults import faults_of
from events.kinds import ActEvent, PartyRegistered, PublicEvent
from events.messages import Message, message_of
from events.stopping import stop_if_asked
from ledger.proofs.documents import Verdict
from ledger.proofs.findings import Findings, Trust
from ledger.proofs.merkle import RunningRoot
from ledger.recording.references import references
from ledger.state.accounts import BILL_PREFIX, NOTE_PREFIX, numbered


class Verification(Verdict):
    """The verdict on a whole log, with the size and the root of its tree."""

    size: int
    root: str


class Audit:
    """Checks a log's events in order, and builds their tree to compare it with a checkpoint.

    Give it each event with `check` or `check_withheld`, and then call `finish`.
    """

    def __init__(self, trust: Trust) -> None:
        self.findings = Findings()
        self.findings.check_signature(trust.checkpoint, trust.key)
        self.tree = RunningRoot()
        self.withheld = 0
        self._checkpoint = trust.checkpoint
        self._last: Envelope | None = None
        self._public = 0
        self._acts: dict[str, set[str]] = {}
        self._bills: dict[str, str] = {}
        self._notes: dict[str, str] = {}
        self._numbered: dict[str, int] = defaultdict(int)
        self._compare_with_checkpoint()

    def check(self, stored: bytes) -> Envelope | None:
        """Check the next event and return it, or None if it cannot be decoded."""
        stop_if_asked()
        position, envelope = self.tree.size + 1, None
        try:
            envelope = decode(stored)
        except ValueError as error:
            self.findings.fail(_unreadable(position, error))
        else:
            self._check_stamp(position, envelope)
            if isinstance(envelope, PublicEnvelope):
                self._check_public(position, envelope)
            else:
                self._check_private(position, envelope)
        self._last = envelope
        self.tree.add(leaf_hash(stored))
        self._compare_with_checkpoint()
        return envelope

    def check_withheld(self, position: int, leaf: bytes) -> None:
        """Take the next event as its hash alone, as a public export gives an account's event."""
        if position != self.tree.size + 1 or self._is_mid_commit:
            self.findings.fail(Message("withheld_event_misplaced", position=self.tree.size + 1))
        self.withheld += 1
        self.tree.add(leaf)
        self._compare_with_checkpoint()

    def finish(self) -> Verification:
        """Check where the log ends, and return all that was found."""
        findings, size, kept = self.findings, self.tree.size, self._checkpoint
        if self._is_mid_commit:
            findings.fail(Message("log_ends_inside_commit", position=size))
        findings.proved.append(Message("events_well_formed", count=size))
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

    @property
    def _is_mid_commit(self) -> bool:
        return self._last is not None and self._last.position < self._last.commit.last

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

    def _check_stamp(self, position: int, envelope: Envelope) -> None:
        """Check the event's position, commit and time against the event before it."""
        last = self._last
        if envelope.position != position:
            self.findings.fail(
                Message("event_at_wrong_position", position=position, stated=envelope.position)
            )
        elif last and self._is_mid_commit:
            if any(
                getattr(last, n) != getattr(envelope, n)
                for n in ("commit", "author", "recorded_at")
            ):
                self.findings.fail(Message("event_breaks_commit", position=position))
        elif not envelope.commit.first == position <= envelope.commit.last:
            self.findings.fail(Message("event_outside_its_commit", position=position))
        elif last and envelope.recorded_at <= last.recorded_at:
            self.findings.fail(Message("event_time_out_of_order", position=position))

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

    def _check_private(self, position: int, envelope: PrivateEnvelope) -> None:
        """Check that an account's event has a new number, and names only what is on record."""
        event = envelope.data
        if isinstance(event, Document) and (
            event.number in self._bills or event.number in self._notes
        ):
            self.findings.fail(
                Message("event_repeats_number", position=position, number=event.number)
            )
        if isinstance(event, BillIssued | BillImported):
            self._bills[event.number] = event.supply_point
        elif self._bills.get(event.bill) != event.supply_point:
            self.findings.fail(Message("event_names_unknown_bill", position=position))
        if isinstance(event, NoteReversed) and self._notes.pop(event.reverses, "") != event.bill:
            self.findings.fail(Message("event_reverses_unknown_note", position=position))
        if isinstance(event, NoteIssued | NoteImported):
            self._notes[event.number] = event.bill
        if isinstance(event, BillIssued | NoteIssued):
            prefix = BILL_PREFIX if isinstance(event, BillIssued) else NOTE_PREFIX
            self._numbered[prefix] += 1
            if event.number != numbered(prefix, self._numbered[prefix]):
                self.findings.fail(
                    Message("event_number_out_of_turn", position=position, number=event.number)
                )


def _unreadable(position: int, error: ValueError) -> Message:
    """Say why an event's bytes could not be decoded."""
    if isinstance(error, orjson.JSONDecodeError):
        return Message("event_not_json", position=position)
    cause = (
        faults_of("", error)[0].message if isinstance(error, ValidationError) else message_of(error)
    )
    return Message("event_undecodable", position=position, cause=cause)


def _named_by(event: PublicEvent) -> set[str]:
    """Return the numbers of the other acts that the event refers to."""
    if isinstance(event, ActEvent):
        return {number for _, number in references(event.act)}
    return set() if isinstance(event, PartyRegistered) else {event.number, event.by}
