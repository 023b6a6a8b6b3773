"""What a commit recorded."""

from api.cli.notes.phrases import counted
from api.cli.output import Note, table
from ledger.application import Receipt


def receipt_note(receipt: Receipt) -> Note:
    done = "would be " if receipt.dry_run else ""
    yield from (f"The party {party} {done or 'is '}registered." for party in receipt.parties)
    if new := [act for act in receipt.acts if act.outcome != "unchanged"]:
        rows = ([a.party, a.number, a.kind, f"{done}{a.outcome}"] for a in new)
        yield table(["Party", "Number", "Kind", "Outcome"], rows)
    yield from (f"{act.number}: {change}" for act in new for change in act.changes)
    if unchanged := len(receipt.acts) - len(new):
        yield f"Already on record: {counted(unchanged, 'act')}."
    events = counted(receipt.events, "event")
    if receipt.dry_run and receipt.events:
        yield f"Dry run: {events} would follow position {receipt.position}. Nothing was recorded."
    elif receipt.events:
        before = receipt.position - receipt.events
        yield f"Recorded {events}. The ledger went from position {before} to {receipt.position}."
    else:
        yield f"Nothing is new. The ledger stays at position {receipt.position}."
