"""Billing every row of a usage file, and comparing with what was billed before."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from events.fields import Day, Frozen, Number
from events.numbers import DecimalMark, cents, plain
from ledger import names
from ledger.application import Ledger
from ledger.intake.faults import Unreadable, refusal_for
from ledger.intake.usage import Usage, UsageFile
from ledger.questions import AsOf, RebillOptions
from ledger.results import csv_result, inert
from ledger.snapshot import Snapshot
from projections.bills.bill import ARITHMETIC, bill_of
from projections.prices.attributes import Vocabulary
from projections.prices.book import split_tariff
from projections.refusals import BadInput, Refusal, Unavailable

_FAILED = "No result was written"


class Amounts(Frozen):
    net: Number
    vat: Number
    gross: Number


class RebillSummary(Amounts):
    position: int
    issued_by: Day | None
    before: int | None
    arithmetic: int
    rows: int
    out: str
    delta: Amounts | None
    """The new bills less the old ones, where there are old ones to compare with."""
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class _Sum:
    net: Fraction = Fraction()
    vat: Fraction = Fraction()

    @classmethod
    def of(cls, net: Decimal, vat: Decimal) -> "_Sum":
        return cls(Fraction(net), Fraction(vat))

    def __add__(self, other: "_Sum") -> "_Sum":
        return _Sum(self.net + other.net, self.vat + other.vat)

    def __sub__(self, other: "_Sum") -> "_Sum":
        return _Sum(self.net - other.net, self.vat - other.vat)

    def amounts(self) -> dict[str, Decimal]:
        return {"net": cents(self.net), "vat": cents(self.vat), "gross": cents(self.net + self.vat)}


def rebill(
    ledger: Ledger,
    source: Path,
    out: Path,
    options: RebillOptions,
    encoding: str | None = None,
    mark: DecimalMark | None = None,
) -> RebillSummary:
    for kept in (source, ledger.path):
        if out.exists() and kept.exists() and out.samefile(kept):
            raise BadInput(f"The result would overwrite {kept}. Name another file.")
    now = ledger.snapshot(options)
    earlier = None
    if options.before is not None:
        earlier = ledger.snapshot(AsOf(position=options.before, issued_by=options.issued_by))
    try:
        return _Run(UsageFile(source, encoding, mark), now, earlier, options).write(out)
    except Unreadable as unreadable:
        raise refusal_for([unreadable.fault], _FAILED) from None


class _Run:
    def __init__(
        self, file: UsageFile, now: Snapshot, earlier: Snapshot | None, options: RebillOptions
    ) -> None:
        self._file, self._now, self._earlier, self._options = file, now, earlier, options
        self._snapshots = [now, earlier] if earlier else [now]
        self._compares = bool(earlier) or file.has_billed
        self._warned: Counter[str] = Counter()
        self._vocabularies: dict[frozenset[str], Vocabulary] = {}
        self._rows = 0
        self._total = self._delta = _Sum()

    def write(self, out: Path) -> RebillSummary:
        file, options = self._file, self._options
        file.bind(self._vocabulary(file.tariffs()))
        self._stop_on_faults()
        if self._earlier and file.has_billed:
            file.warnings.append(
                "The differences are from the earlier position, not from billed_net."
            )
        deltas = ["delta_net", "delta_vat", "delta_gross"] if self._compares else []
        with csv_result(out) as write_row:
            write_row(["supply_point", "from", "to", "net", "vat", "gross", *deltas])
            for usage in file.usages(strict=options.strict, vat_date=options.vat_date):
                try:
                    write_row(self._row(usage))
                except Unavailable:
                    raise
                except Refusal as refusal:
                    file.fault(usage.line, "tariff", " ".join(str(refusal).splitlines()))
            self._stop_on_faults()
        counted = (f"{text} (in {n} of {self._rows} rows)" for text, n in self._warned.items())
        return RebillSummary(
            **self._total.amounts(),
            position=self._now.position,
            issued_by=options.issued_by,
            before=options.before,
            arithmetic=ARITHMETIC,
            rows=self._rows,
            out=str(out),
            delta=Amounts(**self._delta.amounts()) if self._compares else None,
            warnings=(*file.warnings, *counted),
        )

    def _row(self, usage: Usage) -> list[str]:
        request = usage.request
        law = names.law_for(self._now, request.tariffs)
        # An attribute that a later act brought in is no mistake at the earlier position.
        self._vocabulary(request.tariffs).check(request.all_settings)
        bill = bill_of(law, request)
        new = _Sum.of(bill.net, bill.vat)
        sums = [new, new - self._old(usage)] if self._compares else [new]
        self._rows += 1
        self._warned.update(bill.warnings)
        self._total += new
        self._delta += sums[-1]
        amounts = (plain(amount) for part in sums for amount in part.amounts().values())
        return [inert(usage.supply_point), str(request.start), str(request.end), *amounts]

    def _old(self, usage: Usage) -> _Sum:
        if self._earlier is None:
            return _Sum.of(*usage.billed)
        # The old bill is history: it is reproduced, uncertain figures and all.
        request = usage.request.model_copy(update={"strict": False})
        try:
            bill = bill_of(names.law_for(self._earlier, request.tariffs), request)
        except Refusal as refusal:
            raise type(refusal)(f"At position {self._earlier.position}: {refusal}") from None
        return _Sum.of(bill.net, bill.vat)

    def _vocabulary(self, tariffs: Iterable[str]) -> Vocabulary:
        parties = frozenset(split_tariff(tariff)[0] for tariff in tariffs)
        if parties not in self._vocabularies:
            acts = (act for state in self._snapshots for act in state.law(parties).priced_acts())
            self._vocabularies[parties] = Vocabulary(acts)
        return self._vocabularies[parties]

    def _stop_on_faults(self) -> None:
        if self._file.faults:
            raise refusal_for(self._file.faults, _FAILED)
