"""Checking a file against the digest that an act carries of its source document."""

from pathlib import Path

from events.refusals import BadInput, NoAnswer
from ledger.output.results import digest_of
from ledger.proofs.documents import Verdict
from ledger.proofs.findings import Findings
from ledger.state import names
from ledger.state.view import LedgerView


def check_source(view: LedgerView, name: str, path: Path) -> Verdict:
    party, number = names.find_act(view, name)
    recorded = view.register(party)[number].sha256
    try:
        found = digest_of(path)
    except OSError as error:
        raise BadInput(f"{path} cannot be read: {error.strerror}.") from None
    if recorded is None:
        raise NoAnswer(f"{number} carries no `sha256` of its document. That of {path} is {found}.")
    findings = Findings(
        proved=[f"{path} is the document that was recorded with {number}."],
        not_proved=["That the act was transcribed from it correctly."],
    )
    if found != recorded:
        findings.fail(f"{path} has the SHA-256 {found}, and {number} was recorded with {recorded}.")
    return findings.verdict()
