"""Judging a commit as a whole, once all of its entries are applied."""

from collections.abc import Iterator
from functools import cache

from events.acts import Act, Amendment, PricingAct
from events.faults import Fault
from events.messages import Message
from ledger.intake.act_files import Written
from ledger.intake.faults import refusal_for
from ledger.recording import conflicts
from ledger.recording.known_names import PartyIndexes, bad_names
from ledger.recording.likely_mistakes import likely_mistakes
from ledger.recording.party_index import PartyIndex
from ledger.recording.pending_commit import PendingCommit
from ledger.recording.references import bad_references, references
from projections.acts.clashes import Clash
from projections.acts.lineage import Lineage


def validate_commit(commit: PendingCommit) -> list[Message]:
    """Return the commit's warnings, or raise one refusal with all of its faults."""
    faults, warnings = list(commit.faults), list(commit.warnings)
    party_indexes = cache(lambda party: PartyIndex(commit.register(party)))
    by_party = {
        party: list(_faults_among_acts(commit, party, party_indexes))
        for party in {p for p, _ in commit.written}
    }
    faults += (fault for found in by_party.values() for fault in found)
    parties = set(by_party)
    if parties & commit.tax_setters:
        parties |= commit.tax_setters
    after = {party: commit.register(party) for party in sorted(parties) if not by_party.get(party)}
    found = conflicts.added({party: commit.view.register(party) for party in after}, after)
    refused = conflicts.not_excused(found, commit.annulments)
    for clash, days in found.items():
        if clash not in refused:
            warnings.append(
                Message("annulment_revives_conflict", conflict=clash.message, days=days)
            )
        elif not commit.named_by_rejected & {number for _, number in clash.acts}:
            cause = Message("act_adds_conflict", conflict=clash.message, days=days)
            faults.append(_entry_to_blame(commit, clash).fault((), cause, is_conflict=True))
    if faults:
        raise refusal_for(faults, Message("nothing_recorded"))
    return [*warnings, *_likely_mistakes(commit, after, party_indexes)]


def _faults_among_acts(
    commit: PendingCommit, party: str, party_indexes: PartyIndexes
) -> Iterator[Fault]:
    """Check what was written against the party's acts, and whatever names a corrected act."""
    register = commit.register(party)
    for act in register.acts():
        named = (commit.written.get((party, number)) for _, number in references(act))
        if own := commit.written.get((party, act.number)):
            yield from (
                own.fault(*objection) for objection in bad_references(act, party_indexes(party))
            )
            if isinstance(act, PricingAct | Amendment):
                yield from (own.fault(*objection) for objection in bad_names(act, party_indexes))
        elif corrected := next(filter(None, named), None):
            for _, cause in bad_references(act, party_indexes(party)):
                yield corrected.fault(
                    (), Message("correction_breaks_act", act=act.number, cause=cause)
                )


def _entry_to_blame(commit: PendingCommit, clash: Clash) -> Written[Act]:
    """Choose the last entry that is part of the clash, or else the last of its parties."""
    parties = {party for party, _ in clash.acts}
    involved = [key for key in commit.written if key in clash.acts]
    related = [key for key in commit.written if key[0] in parties]
    return commit.written[(involved or related or list(commit.written))[-1]]


def _likely_mistakes(
    commit: PendingCommit, state: conflicts.Registers, party_indexes: PartyIndexes
) -> Iterator[Message]:
    lineages = {party: Lineage(register) for party, register in state.items()}
    for act in (written.value for written in commit.written.values()):
        yield from likely_mistakes(act, lineages[act.party], party_indexes)
