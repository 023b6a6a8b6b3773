"""Going through a log's raw events one by one, trusting nothing but their bytes."""

from collections import defaultdict

from events.accounts import (
    BillImported,
    BillIssued,
    Document,
    NoteImported,
    NoteIssued,
    NoteReversed,
)
from events.envelope import Envelope, PrivateEnvelope, PublicEnvelope, decode, leaf_hash
from events.kinds import ActEvent, PartyRegistered, PublicEvent
from events.stopping import stop_if_asked
from ledger.proofs.documents import Verdict
from ledger.proofs.findings import Findings, Trust
from ledger.proofs.merkle import Frontier
from ledger.recording.references import references
from ledger.state.accounts import BILL_PREFIX, NOTE_PREFIX, numbered


class Verification(Verdict):
    size: int
    root: str


class Audit:
    def __init__(self, trust: Trust) -> None:
        self.findings = Findings()
        self.findings.check_signature(trust.checkpoint, trust.key)
        self.tree = Frontier()
        self.withheld = 0
        self._kept = trust.checkpoint
        self._last: Envelope | None = None
        self._public = 0
        self._acts: dict[str, set[str]] = {}
        self._bills: dict[str, str] = {}
        self._notes: dict[str, str] = {}
        self._numbered: dict[str, int] = defaultdict(int)
        self._compare()

    def see(self, stored: bytes) -> Envelope | None:
        """The next event; None if it cannot be read."""
        stop_if_asked()
        position, envelope = self.tree.size + 1, None
        try:
            envelope = decode(stored)
        except ValueError as error:
            self._fail(position, f"cannot be read: {str(error).splitlines()[0]}")
        else:
            self._check_stamp(position, envelope)
            if isinstance(envelope, PublicEnvelope):
                self._check_public(position, envelope)
            else:
                self._check_private(position, envelope)
        self._last = envelope
        self.tree.add(leaf_hash(stored))
        self._compare()
        return envelope

    def see_withheld(self, position: int, leaf: bytes) -> None:
        if position != self.tree.size + 1 or self._is_mid_commit:
            self._fail(
                self.tree.size + 1, "is withheld, but is out of place for an account's event"
            )
        self.withheld += 1
        self.tree.add(leaf)
        self._compare()

    def finish(self) -> Verification:
        findings, size, kept = self.findings, self.tree.size, self._kept
        if self._is_mid_commit:
            findings.fail(f"The log ends at event {size}, inside a commit.")
        findings.proved.append(f"The {size} events are well formed, in order and in whole commits.")
        if kept is None:
            findings.not_proved.append(
                "That history was not rewritten or cut short: whoever can write to the store can "
                "do so consistently. Give a checkpoint that was kept elsewhere."
            )
        elif size < kept.size:
            findings.fail(f"The checkpoint has {kept.size} events, and the log only {size}.")
        else:
            findings.proved.append(f"The first {kept.size} events are exactly the checkpoint's.")
            if size > kept.size:
                findings.not_proved.append(f"Anything of the {size - kept.size} events after it.")
        if self.withheld:
            findings.not_proved.append(f"The content of the {self.withheld} withheld events.")
        if self.withheld and not (kept and kept.public_events is not None and kept.size == size):
            findings.not_proved.append("That the last withheld events are not acts.")
        return Verification(**dict(findings.verdict()), size=size, root=self.tree.root.hex())

    @property
    def _is_mid_commit(self) -> bool:
        return self._last is not None and self._last.position < self._last.commit.last

    def _compare(self) -> None:
        if (kept := self._kept) and kept.size == self.tree.size:
            if kept.root != self.tree.root.hex():
                self.findings.fail(f"The first {kept.size} events are not the checkpoint's.")
            elif kept.public_events not in (None, self._public):
                shown = f"{kept.public_events} public events, and {self._public} are shown"
                self.findings.fail(f"The checkpoint has {shown}.")

    def _check_stamp(self, position: int, envelope: Envelope) -> None:
        last = self._last
        if envelope.position != position:
            self._fail(position, f"says that it is event {envelope.position}")
        elif last and self._is_mid_commit:
            if any(
                getattr(last, n) != getattr(envelope, n)
                for n in ("commit", "author", "recorded_at")
            ):
                self._fail(position, "breaks into the commit before it")
        elif not envelope.commit.first == position <= envelope.commit.last:
            self._fail(position, "belongs to a commit that does not start there")
        elif last and envelope.recorded_at <= last.recorded_at:
            self._fail(position, "is not later than the commit before it")

    def _check_public(self, position: int, envelope: PublicEnvelope) -> None:
        if envelope.ordinal != self._public + 1:
            self._fail(position, f"is public event {envelope.ordinal}, after {self._public}")
        self._public += 1
        event = envelope.data
        if isinstance(event, PartyRegistered):
            self._acts.setdefault(event.party_id, set())
        elif (known := self._acts.get(event.party_id)) is None or not _named_by(event) <= known:
            self._fail(position, "names a party or an act that was not on record")
        elif isinstance(event, ActEvent):
            known.add(event.act.number)

    def _check_private(self, position: int, envelope: PrivateEnvelope) -> None:
        event = envelope.data
        if isinstance(event, Document) and (
            event.number in self._bills or event.number in self._notes
        ):
            self._fail(position, f"repeats the number {event.number}")
        if isinstance(event, BillIssued | BillImported):
            self._bills[event.number] = event.supply_point
        elif self._bills.get(event.bill) != event.supply_point:
            self._fail(position, "names a bill that was not on record")
        if isinstance(event, NoteReversed) and self._notes.pop(event.reverses, "") != event.bill:
            self._fail(position, "reverses a note that was not standing")
        if isinstance(event, NoteIssued | NoteImported):
            self._notes[event.number] = event.bill
        if isinstance(event, BillIssued | NoteIssued):
            prefix = BILL_PREFIX if isinstance(event, BillIssued) else NOTE_PREFIX
            self._numbered[prefix] += 1
            if event.number != numbered(prefix, self._numbered[prefix]):
                self._fail(position, f"has the number {event.number}, out of turn")

    def _fail(self, position: int, how: str) -> None:
        self.findings.fail(f"Event {position} {how}.")


def _named_by(event: PublicEvent) -> set[str]:
    if isinstance(event, ActEvent):
        return {number for _, number in references(event.act)}
    return set() if isinstance(event, PartyRegistered) else {event.number, event.by}
