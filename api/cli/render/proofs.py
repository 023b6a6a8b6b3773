"""What a check proved, and what it did not."""

from typing import TYPE_CHECKING

from api.cli.output import Note, heading
from api.cli.render.bills import bill_note
from api.cli.render.prices import price_note
from projections.bills.bill import Bill

if TYPE_CHECKING:
    from ledger.proofs.documents import Verdict
    from ledger.proofs.evidence import CheckedEvidence


def verdict_note(verdict: "Verdict") -> Note:
    parts = {"FAILED": verdict.failures, "Proved": verdict.proved, "Not proved": verdict.not_proved}
    for title, sentences in parts.items():
        if sentences:
            yield heading(f"{title}:")
            yield from (f"  {sentence}" for sentence in sentences)


def evidence_note(checked: "CheckedEvidence") -> Note:
    if answer := checked.answer:
        yield from bill_note(answer) if isinstance(answer, Bill) else price_note(answer)
        yield from (f"Warning: {warning}" for warning in answer.warnings)
    yield from verdict_note(checked)
