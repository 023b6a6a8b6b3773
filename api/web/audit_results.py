"""Auditing a visitor's upload, and keeping the latest result so that it can be browsed."""

import hashlib
import heapq
import pickle
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

from api.messages.file_names import renamed
from api.web.kept_invoices import KeptInvoices
from ledger.application import Ledger
from ledger.audit.options import AuditOptions, ReportFormat
from ledger.audit.report.writing import write_report
from ledger.audit.result import Audit
from ledger.audit.running import audit
from ledger.output.results import staged

MOST_BROWSED = 5000
"""How many entries of each list the pages keep. The report has them all."""


@dataclass(frozen=True)
class Browsable:
    audit: Audit
    """Its findings are the largest, from the largest down, and its other lists the first."""
    findings: int
    discontinuities: int
    """How many there are in all."""


def browsable(ledger: Ledger, kept: KeptInvoices, options: AuditOptions) -> Browsable:
    """Audit the files, unless these options were the last ones. Messages are kept unworded."""
    path = kept.scratch / "result"
    key = hashlib.sha256(options.model_dump_json().encode()).digest()
    with suppress(FileNotFoundError), path.open("rb") as file:
        if file.read(len(key)) == key:
            known: Browsable = pickle.load(file)  # Only this function writes it.
            return known
    whole = _audited(ledger, kept, options)
    lists = {
        "findings": heapq.nlargest(MOST_BROWSED, whole.findings, lambda f: abs(f.difference)),
        "not_checked": list(islice(whole.not_checked, MOST_BROWSED)),
        "discontinuities": list(islice(whole.discontinuities, MOST_BROWSED)),
    }
    made = Browsable(
        whole.model_copy(update=lists), len(whole.findings), len(whole.discontinuities)
    )
    with staged(path) as partial:
        partial.write_bytes(key + pickle.dumps(made))
    return made


def report(ledger: Ledger, kept: KeptInvoices, options: AuditOptions, form: ReportFormat) -> bytes:
    """Write the whole report, in the language now spoken."""
    with TemporaryDirectory(dir=kept.scratch) as folder:
        write_report(_audited(ledger, kept, options), path := Path(folder, f"audit.{form}"))
        return path.read_bytes()


def _audited(ledger: Ledger, kept: KeptInvoices, options: AuditOptions) -> Audit:
    """The result names each file as the user does."""
    found = audit(ledger, [*kept.invoices], options, [*kept.suppliers], [*kept.invoices.values()])
    names = kept.names
    files = tuple(f.model_copy(update={"name": names.get(f.name, f.name)}) for f in found.files)
    notices = tuple(renamed(notice, names) for notice in found.notices)
    return found.model_copy(update={"files": files, "notices": notices})
