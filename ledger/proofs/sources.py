"""Checking a file against the digest that an act carries of its source document."""

import hashlib
from pathlib import Path

from events.messages import Message
from events.refusals import NoAnswer
from ledger.intake.faults import refusing
from ledger.intake.text import show_bytes
from ledger.proofs.documents import Verdict
from ledger.proofs.findings import Findings
from ledger.state import names
from ledger.state.view import LedgerView


def check_source(view: LedgerView, name: str, path: Path) -> Verdict:
    """Check that a file is the document that was recorded with the act called `name`."""
    party, number = names.find_act(view, name)
    recorded = view.register(party)[number].sha256
    digest = hashlib.sha256()
    with refusing(Message("file_not_usable", file=str(path))):
        show_bytes(path, digest.update)
    found = digest.hexdigest()
    if recorded is None:
        raise NoAnswer("act_has_no_digest", act=number, file=str(path), digest=found)
    findings = Findings(
        proved=[Message("source_document_matches", file=str(path), act=number)],
        not_proved=[Message("transcription_not_proved")],
    )
    if found != recorded:
        findings.fail(
            Message(
                "source_document_differs",
                file=str(path),
                digest=found,
                act=number,
                recorded=recorded,
            )
        )
    return findings.verdict()
