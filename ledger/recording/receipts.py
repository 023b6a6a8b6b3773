"""What a commit of acts has recorded, or what a dry run would."""

from events.kinds import PartyRegistered
from events.notices import Notice, Warned
from ledger.queries.effects import Effects
from ledger.recording.pending_commit import ActOutcome, PendingCommit
from ledger.recording.validation import validate_commit


class Receipt(Warned):
    position: int
    """The head after the commit; after a dry run, the unchanged head."""
    events: int
    dry_run: bool
    parties: tuple[str, ...]
    """The parties that it registers or renames."""
    acts: tuple[ActOutcome, ...]
    effects: Effects | None = None
    """What a dry run would change."""
    notices: tuple[Notice, ...]


def receipt_for(commit: PendingCommit, *, dry_run: bool) -> Receipt:
    """Validate a commit, and describe it."""
    warnings = validate_commit(commit)
    return Receipt(
        position=commit.view.position + (0 if dry_run else len(commit.events)),
        events=len(commit.events),
        dry_run=dry_run,
        parties=tuple(e.party_id for e in commit.events if isinstance(e, PartyRegistered)),
        acts=tuple(commit.outcomes),
        notices=tuple(dict.fromkeys(warnings)),
    )
