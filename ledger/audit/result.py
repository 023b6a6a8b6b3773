"""What an audit found."""

from typing import ClassVar, Literal

from pydantic import Field

from events.fields import Day, Frozen, Listed, Number, Sha256
from events.notices import Coded, Notice, Sentence, Warned
from ledger.audit.options import AuditOptions
from ledger.proofs.documents import Checkpoint
from projections.audit.components import ComponentCheck
from projections.audit.mistakes import Cause


class Invoice(Frozen):
    """Which invoice an entry is about, as far as that could be read."""

    number: str | None
    supply_point: str | None
    date: Day | None
    start: Day | None = Field(serialization_alias="from")
    end: Day | None = Field(serialization_alias="to")
    tariffs: tuple[str, ...]
    file: str
    line: int | None
    billed_gross: Number | None
    """With the credit and debit notes on it that the files hold."""
    components: tuple[ComponentCheck, ...]
    """Of an electronic invoice: what its lines come to, beside what they should."""
    columns: dict[str, str]
    """Of a table's row: the cells that the audit did not use, by their headings."""


class InvoiceFinding(Invoice, Coded):
    """An invoice that is wrong."""

    billed_gross: Number
    billed_net: Number | None
    billed_vat: Number | None
    net: Number
    vat: Number
    gross: Number
    """What it should come to."""
    difference: Number
    """Billed less right, in gross. An overcharge is positive."""
    cause: Cause
    also: tuple[Cause, ...]
    """The other causes that would give the same amounts."""
    acts: tuple[str, ...]
    uncertain: bool
    """The right amount rests on an inferred or indicative figure."""
    message: Sentence


class UncheckedInvoice(Invoice, Coded):
    """An invoice that is not known to be right or wrong."""

    sentence_field: ClassVar[str] = "reason"

    reason: Sentence


class Discontinuity(Frozen):
    """Days between two of a supply point's invoices that neither covers, or that both do."""

    kind: Literal["gap", "overlap"]
    supply_point: str
    start: Day = Field(serialization_alias="from")
    end: Day = Field(serialization_alias="to")
    earlier: str
    later: str
    """The two invoices' numbers, or else their files and lines."""


class Differences(Frozen):
    count: int
    gross: Number
    """Their sum, which is never negative."""


class CauseTotals(Frozen):
    cause: Cause
    count: int
    overcharged: Differences
    undercharged: Differences


class AuditedFile(Frozen):
    name: str
    sha256: Sha256
    columns: tuple[str, ...] = ()
    """The headings of those that go through to the report."""


class Audit(Warned):
    day: Day
    """When it was made."""
    position: int
    issued_by: Day | None
    arithmetic: int
    invoices: int
    right: int
    unchecked: int
    overcharged: Differences
    undercharged: Differences
    by_cause: tuple[CauseTotals, ...]
    findings: Listed[InvoiceFinding]
    not_checked: Listed[UncheckedInvoice]
    discontinuities: Listed[Discontinuity]
    checkpoint: Checkpoint
    files: tuple[AuditedFile, ...]
    options: AuditOptions
    """With the checkpoint and the files, these are all that is needed to repeat it."""
    notices: tuple[Notice, ...]
