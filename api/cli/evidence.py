"""The `--evidence` option of `price` and `bill`."""

from pathlib import Path
from typing import Annotated

import typer

from api.cli.result_files import output_option
from ledger.application import Ledger
from ledger.queries.questions import PriceQuestion, Quote

EvidenceFile = Annotated[
    Path | None, output_option("--evidence", "Also save the answer with its acts and proofs.")
]


def check_evidence_options(context: typer.Context) -> None:
    given = {name for name, value in context.params.items() if value}
    if "evidence" in given and given & {"supposed", "issue"}:
        context.fail("--evidence goes with neither --with nor --issue.")
    if "checkpoint" in given and "evidence" not in given:
        context.fail("--checkpoint goes with --evidence.")


def save_evidence_if_asked(
    context: typer.Context, ledger: Ledger, asked: PriceQuestion | Quote, position: int
) -> None:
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
