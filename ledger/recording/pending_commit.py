"""A commit in the making: each entry is checked and applied in the order written."""

from collections.abc import Iterator
from typing import Literal, Self

from pydantic import computed_field

from events.acts import Act, Annulment, Correction, Party
from events.faults import Fault, FieldPath
from events.fields import Frozen
from events.kinds import ActCorrected, PartyRegistered, PublicEvent, announcement, replacements
from events.messages import Message
from events.notices import Notice, Sentence
from events.refusals import did_you_mean, nearest
from ledger.intake.act_files import Submission, Written
from ledger.intake.bundled import is_same_reason
from ledger.recording.coherence import incoherences
from ledger.recording.conflicts import Registers
from ledger.recording.references import leads_to, references
from ledger.recording.revisions import content_of, differences, revised
from ledger.state.view import LedgerView
from projections.acts.register import Register


class ActOutcome(Frozen):
    """What a commit does with one act."""

    party: str
    number: str
    kind: str
    outcome: Literal["recorded", "corrected", "unchanged"]
    changes: tuple[Sentence, ...]
    """What a correction changes."""

    @computed_field  # type: ignore[prop-decorator]
    @property
    def change_notices(self) -> tuple[Notice, ...]:
        """The code and the parameters of each of the changes."""
        return self.changes


class PendingCommit:
    """The events that a submission would add, with its faults and warnings. It stores nothing."""

    def __init__(self, view: LedgerView, submission: Submission) -> None:
        self.view, self._submission = view, submission
        self._registers: dict[str, Register] = {}
        self.written: dict[tuple[str, str], Written[Act]] = {}
        self._rejected = set(submission.malformed)
        self.named_by_rejected = set(submission.named_by_malformed)
        """The acts that a rejected entry would have changed or ended."""
        self.annulments: list[tuple[Registers, Registers]] = []
        """The registers before and after each annulment."""
        self.tax_setters = set(view.tax_setters)
        self.events: list[PublicEvent] = []
        self.outcomes: list[ActOutcome] = []
        self.warnings: list[Message] = []
        self.faults: list[Fault] = list(submission.faults)

    @classmethod
    def of(cls, view: LedgerView, submission: Submission) -> Self:
        """Check and apply the submission's parties and then its acts, on top of `view`."""
        commit = cls(view, submission)
        for party in submission.parties:
            commit._take_party(party)
        for entry in submission.acts:
            for value in commit._revised(entry.value):
                commit._take(Written(value, entry.document, entry.path))
        return commit

    def register(self, party: str) -> Register:
        """Return the commit's own copy of a party's register, with the entries so far applied."""
        if party not in self._registers:
            self._registers[party] = self.view.register(party).copy()
        return self._registers[party]

    def _revised(self, value: Act | Correction) -> list[Act | Correction]:
        """Turn an act into the corrections that it implies, if those were asked for."""
        revision, register = self._submission.revision, self.register(value.party)
        if revision is None or isinstance(value, Correction):
            return [value]
        return list(revised(value, register, revision))

    def _emit(self, *events: PublicEvent) -> None:
        for event in events:
            self.register(event.party_id).apply(event)
            self.events.append(event)

    def _take_party(self, written: Written[Party]) -> None:
        """Register a party that is new or renamed, unless its id belongs to another."""
        party = written.value
        namings = self.register(party.id).namings
        if any(party.name == old.name and party.ico in (None, old.ico) for old in namings):
            return
        if namings:
            old = namings[-1]
            if party.name != old.name and party.ico and old.ico not in (None, party.ico):
                cause = Message("party_id_taken", party=party.id, name=old.name, ico=old.ico)
                self.faults.append(written.fault(("id",), cause, is_conflict=True))
                return
            party = party.model_copy(update={"ico": party.ico or old.ico})
            self.warnings.append(
                Message("party_renamed", party=party.id, was=_described(old), now=_described(party))
            )
        self._emit(PartyRegistered(party=party))

    def _take(self, entry: Written[Act | Correction]) -> None:
        """Apply one entry, unless it is on record, has faults, or names a rejected one."""
        value = entry.value
        if isinstance(value, Correction):
            written = Written(value.act, entry.document, (*entry.path, "act"))
            event: PublicEvent = ActCorrected(act=value.act, reason=value.reason)
            faults = list(self._faults_of_correction(Written(value, entry.document, entry.path)))
        else:
            written = Written(value, entry.document, entry.path)
            event, faults = announcement(value), []
        act = written.value
        if not faults and self._is_on_record(value):
            self._report(act, "unchanged")
            return
        faults = faults or list(self._faults_of_act(written, is_new=act is value))
        named = {act.party, act.number, *(number for _, number in references(act))}
        if faults or named & self._rejected:
            self.faults += faults
            self._rejected.add(act.number)
            self.named_by_rejected |= named
        else:
            self._report(act, "recorded" if act is value else "corrected")
            self._apply(written, event)

    def _is_on_record(self, value: Act | Correction) -> bool:
        """Tell whether this wording was ever recorded, and warn if it was corrected since."""
        act = value.act if isinstance(value, Correction) else value
        record = self.register(act.party).records.get(act.number)
        if record is None:
            return False
        if isinstance(value, Correction):
            wordings = [c.act for c in record.corrections if is_same_reason(c.reason, value.reason)]
        else:
            wordings = [event.act for event in record.wordings]
        content = content_of(act)
        if content not in map(content_of, wordings):
            return False
        if content != content_of(record.act):
            self.warnings.append(
                Message(
                    "wording_since_corrected", act=act.number, reason=record.corrections[-1].reason
                )
            )
        return True

    def _faults_of_correction(self, written: Written[Correction]) -> Iterator[Fault]:
        correction = written.value
        if correction.act.party != correction.party:
            yield written.fault(
                ("act", "party"), Message("correction_changes_party", party=correction.party)
            )
        elif correction.act.number != correction.corrects:
            cause = Message("correction_changes_number", act=correction.corrects)
            yield written.fault(("act", "number"), cause)
        else:
            yield from self._unknown(written, correction.party, ("corrects",), correction.corrects)

    def _faults_of_act(self, written: Written[Act], *, is_new: bool) -> Iterator[Fault]:
        act, register = written.value, self.register(written.value.party)
        yield from (written.fault(path, cause) for path, cause in incoherences(act))
        if not register.namings:
            if act.party not in self._rejected:
                known = [*self.view.parties, *(p.value.id for p in self._submission.parties)]
                hint = did_you_mean(nearest(act.party, known))
                cause = Message("named_party_unknown", party=act.party, hint=hint)
                yield written.fault(("party",), cause)
            return
        if is_new and act.number in register.records:
            cause = Message("act_differs_from_record", act=act.number)
            yield written.fault(("number",), cause, is_conflict=True)
        for path, number in references(act):
            if number == act.number:
                yield written.fault(path, Message("act_names_itself"))
            elif number not in register.records:
                yield from self._unknown(written, act.party, path, number)
            elif not is_new and leads_to(number, act.number, register):
                yield written.fault(
                    path, Message("acts_name_each_other", named=number, act=act.number)
                )

    def _unknown(
        self, written: Written[object], party: str, path: FieldPath, number: str
    ) -> Iterator[Fault]:
        """Yield a fault if `party` has no act `number`, unless that act has faults itself."""
        records = self.register(party).records
        if number in records or number in self._rejected:
            return
        entries = (entry.value for entry in self._submission.acts)
        if any((e.party, e.number) == (party, number) for e in entries if e.kind != "correction"):
            cause = Message("named_act_comes_later", party=party, act=number)
        else:
            hint = did_you_mean(nearest(number, records)) or Message("record_it_first")
            cause = Message("named_act_unknown", party=party, act=number, hint=hint)
        yield written.fault(path, cause)

    def _apply(self, written: Written[Act], event: PublicEvent) -> None:
        act = written.value
        before = self._copy_for(act.party) if isinstance(act, Annulment) else None
        self._emit(event, *replacements(act))
        self.written[act.party, act.number] = written
        if act.kind == "tax":
            self.tax_setters.add(act.party)
        if before:
            self.annulments.append((before, self._copy_for(act.party)))

    def _copy_for(self, party: str) -> Registers:
        """Copy the registers that an annulment by `party` can affect."""
        parties = self.tax_setters if party in self.tax_setters else {party}
        return {name: self.register(name).copy() for name in parties}

    def _report(self, act: Act, outcome: Literal["recorded", "corrected", "unchanged"]) -> None:
        """Add an act's outcome. For a correction, this must come before it is applied."""
        changes: list[Message] = []
        if outcome == "corrected":
            record = self.register(act.party).records[act.number]
            changes += differences(record.act, act)
            changes += (
                Message("correction_replaced", reason=c.reason) for c in record.corrections[-1:]
            )
        self.outcomes.append(
            ActOutcome(
                party=act.party,
                number=act.number,
                kind=act.kind,
                outcome=outcome,
                changes=tuple(changes),
            )
        )


def _described(party: Party) -> Message | str:
    return Message("party_with_ico", name=party.name, ico=party.ico) if party.ico else party.name
