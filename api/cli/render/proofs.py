"""What a check proved, and what it did not."""

from typing import TYPE_CHECKING

from api.cli.render.bills import render_bill
from api.cli.render.prices import render_price
from api.cli.render.printout import Heading, Printout
from api.cli.wording import label, warning
from projections.bills.bill import Bill

if TYPE_CHECKING:
    from ledger.proofs.documents import Verdict
    from ledger.proofs.evidence import CheckedEvidence


def render_verdict(verdict: "Verdict") -> Printout:
    parts = {
        label("FAILED"): verdict.failures,
        label("Proved"): verdict.proved,
        label("Not proved"): verdict.not_proved,
    }
    for title, sentences in parts.items():
        if sentences:
            yield Heading(f"{title}:")
            yield from (f"  {sentence}" for sentence in sentences)


def render_evidence(checked: "CheckedEvidence") -> Printout:
    if answer := checked.answer:
        yield from render_bill(answer) if isinstance(answer, Bill) else render_price(answer)
        yield from map(warning, answer.warnings)
    yield from render_verdict(checked)
