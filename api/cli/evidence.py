"""The `--evidence` option of `price` and `bill`."""

from pathlib import Path
from typing import Annotated

import typer

from api.cli.result_files import output_option
from api.cli.usage import WrongUsage
from events.messages import Message
from ledger.application import Ledger
from ledger.queries.questions import PriceQuestion, Quote

EvidenceFile = Annotated[
    Path | None, output_option("--evidence", "Also save the answer with its acts and proofs.")
]


def check_evidence_options(context: typer.Context) -> None:
    """Check that `--evidence` and `--checkpoint` fit the command's other options."""
    given = {name for name, value in context.params.items() if value}
    if "evidence" in given and given & {"supposed", "issue"}:
        raise WrongUsage(context, Message("evidence_not_possible"))
    if "checkpoint" in given and "evidence" not in given:
        raise WrongUsage(context, Message("checkpoint_needs_evidence"))


def save_evidence_if_asked(
    context: typer.Context, ledger: Ledger, asked: PriceQuestion | Quote, position: int
) -> None:
    """Write the evidence file of an answer at `position`, if `--evidence` names one."""
    if not (path := context.params["evidence"]):
        return
    from ledger.proofs import evidence, findings

    anchor = context.params["checkpoint"]
    kept = findings.Trust.of(anchor and Path(anchor), None).checkpoint
    if isinstance(asked, PriceQuestion):
        asked = evidence.PriceAsked.model_validate(
            asked.model_dump() | {"tariff": context.params["tariff"]}
        )
    evidence.save_evidence(ledger, evidence.evidence_for(ledger, asked, position, kept), Path(path))
