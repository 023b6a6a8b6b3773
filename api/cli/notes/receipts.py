"""What a commit recorded."""

from api.cli.notes.phrases import counted
from api.cli.output import Note, table
from ledger.application import Receipt


def receipt_note(receipt: Receipt) -> Note:
    if receipt.acts:
        done = "would be " if receipt.dry_run else ""
        rows = ([a.party, a.number, a.kind, f"{done}{a.outcome}"] for a in receipt.acts)
        yield table(["Party", "Number", "Kind", "Outcome"], rows)
    events = counted(receipt.events, "event")
    if receipt.dry_run:
        yield f"Dry run: {events} would follow position {receipt.position}. Nothing was recorded."
    elif receipt.events:
        before = receipt.position - receipt.events
        yield f"Recorded {events}. The ledger went from position {before} to {receipt.position}."
    else:
        yield f"Nothing is new. The ledger stays at position {receipt.position}."
