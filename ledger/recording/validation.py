"""Judging a commit as a whole, once all of its entries are applied."""

from collections.abc import Iterator
from functools import cache

from events.acts import Act, Amendment, PricingAct
from events.refusals import listing
from ledger.intake.act_files import Written
from ledger.intake.faults import Fault, refusal_for
from ledger.recording import conflicts
from ledger.recording.known_names import PartyIndexes, misnamed
from ledger.recording.likely_mistakes import surprises
from ledger.recording.party_index import PartyIndex
from ledger.recording.pending_commit import PendingCommit
from ledger.recording.references import misfits, references
from projections.acts.clashes import Clash
from projections.acts.lineage import Lineage


def validate_commit(draft: PendingCommit) -> list[str]:
    """The commit's warnings, or a refusal with all of its faults."""
    faults, warnings = list(draft.faults), list(draft.warnings)
    surveys = cache(lambda party: PartyIndex(draft.register(party)))
    misfitting = {
        party: list(_misfits(draft, party, surveys)) for party in {p for p, _ in draft.written}
    }
    faults += (fault for found in misfitting.values() for fault in found)
    parties = set(misfitting)
    if parties & draft.tax_setters:
        parties |= draft.tax_setters
    after = {party: draft.register(party) for party in sorted(parties) if not misfitting.get(party)}
    found = conflicts.added({party: draft.snapshot.register(party) for party in after}, after)
    refused = conflicts.not_excused(found, draft.annulments)
    for clash, days in found.items():
        text = f"{clash.message} ({listing(map(str, days))})"
        if clash not in refused:
            warnings.append(f"Now {text}. Questions about those days will be refused.")
        elif not draft.unsettled & {number for _, number in clash.acts}:
            faults.append(_blame(draft, clash).fault((), text, is_conflict=True))
    if faults:
        raise refusal_for(faults, "Nothing was recorded")
    return [*warnings, *_surprises(draft, after, surveys)]


def _misfits(draft: PendingCommit, party: str, surveys: PartyIndexes) -> Iterator[Fault]:
    """Check what was written, and whatever names an act that was corrected."""
    register = draft.register(party)
    for act in register.acts():
        named = (draft.written.get((party, number)) for _, number in references(act))
        if own := draft.written.get((party, act.number)):
            yield from (own.fault(*objection) for objection in misfits(act, surveys(party)))
            if isinstance(act, PricingAct | Amendment):
                yield from (own.fault(*objection) for objection in misnamed(act, surveys))
        elif corrected := next(filter(None, named), None):
            for _, cause in misfits(act, surveys(party)):
                yield corrected.fault((), f"would break {act.number}: {cause}")


def _blame(draft: PendingCommit, clash: Clash) -> Written[Act]:
    """The last entry that is part of the clash, or else the last of its parties."""
    parties = {party for party, _ in clash.acts}
    involved = [key for key in draft.written if key in clash.acts]
    related = [key for key in draft.written if key[0] in parties]
    return draft.written[(involved or related or list(draft.written))[-1]]


def _surprises(
    draft: PendingCommit, state: conflicts.State, surveys: PartyIndexes
) -> Iterator[str]:
    lineages = {party: Lineage(register) for party, register in state.items()}
    for act in (written.value for written in draft.written.values()):
        yield from surprises(act, lineages[act.party], surveys)
