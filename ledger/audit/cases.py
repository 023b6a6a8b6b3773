"""All the invoices of one audit, each with its verdict, held as columns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

import polars as pl

from events.messages import Message
from events.metering import Metering
from events.requests import BillRequest
from ledger.kernel.calendar import number_of
from ledger.output.counted_warnings import CountedWarnings
from projections.audit.billed import Billed, in_whole_cents
from projections.audit.components import ComponentCheck
from projections.audit.diagnosis import Diagnosis
from projections.audit.judging import Judgement

RIGHT = -1
LARGEST_CENTS = 2**44
"""No invoice comes to more. The sums of a file's amounts then fit in 64 bits."""

SCHEMA = pl.Schema(
    {
        "source": pl.Int32,
        "line": pl.Int64,
        "number": pl.String,
        "point": pl.String,
        **dict.fromkeys(("date", "first", "stop", "billing"), pl.Int32),
        **dict.fromkeys(("usage", "billed_gross", "billed_net", "billed_vat"), pl.Int64),
        **dict.fromkeys(("net", "vat"), pl.Int64),
        "verdict": pl.Int32,
    }
)
"""Days are the kernel's numbers, and amounts cents. `usage` is equal for equal consumption."""

_ROWS_IN_A_FRAME = 10_000


class Billing(NamedTuple):
    """What an invoice is for."""

    tariffs: tuple[str, ...]
    whole: bool


class Heading(NamedTuple):
    """Where an invoice stands, and what it calls itself."""

    source: int
    line: int = 0
    number: str | None = None
    point: str | None = None
    issued: date | None = None


@dataclass
class Cases:
    verdicts: dict[Diagnosis | Message, int] = field(default_factory=dict)
    """Each finding, and each reason for not checking, with its number."""
    billings: dict[Billing, int] = field(default_factory=dict)
    components: dict[int, Sequence[ComponentCheck]] = field(default_factory=dict)
    """By the source of an electronic invoice."""
    warnings: CountedWarnings = field(default_factory=CountedWarnings)
    _frames: list[pl.DataFrame] = field(default_factory=list)
    _rows: list[Mapping[str, object]] = field(default_factory=list)

    def verdict(self, why: Diagnosis | Message | None) -> int:
        return RIGHT if why is None else self.verdicts.setdefault(why, len(self.verdicts))

    def billing(self, tariffs: Sequence[str], whole: bool) -> int:
        return self.billings.setdefault(Billing(tuple(sorted(tariffs)), whole), len(self.billings))

    def add_frame(self, frame: pl.DataFrame) -> None:
        self._frames.append(frame.select(SCHEMA.names()).cast(SCHEMA))

    def add(
        self,
        heading: Heading,
        request: BillRequest | None,
        billed: Billed | None,
        outcome: Judgement | Message | None,
    ) -> None:
        """Add one invoice, with its judgement or the reason for having none.

        With neither, its notes have cancelled it, which is right.
        """
        row = heading._asdict() | {"date": heading.issued and number_of(heading.issued)}
        right = outcome.right if isinstance(outcome, Judgement) else None
        amounts = [*(billed or ()), in_whole_cents(right.gross) if right else 0]
        if any(amount and abs(amount) > LARGEST_CENTS for amount in amounts):
            billed, right, outcome = None, None, Message("amount_too_large")
        if request and outcome:
            row |= {"first": number_of(request.start), "stop": number_of(request.end) + 1}
            row["billing"] = self.billing(request.all_tariffs, request.whole)
            row["usage"] = _usage(request)
        if billed:
            row |= {f"billed_{name}": cents for name, cents in billed._asdict().items()}
        if right:
            row |= {"net": in_whole_cents(right.net), "vat": in_whole_cents(right.vat)}
            self.warnings.add(right.notices)
        why = outcome.diagnosis if isinstance(outcome, Judgement) else outcome
        self._rows.append(row | {"verdict": self.verdict(why)})
        if len(self._rows) >= _ROWS_IN_A_FRAME:
            self._flush()

    def forget(self, source: int) -> None:
        """Drop a file's invoices, since it must be read again."""
        self._flush()
        self._frames = [frame.filter(pl.col("source") != source) for frame in self._frames]

    def frame(self) -> pl.DataFrame:
        """Return them all, in the order of the files and their lines."""
        self._flush()
        frame, self._frames = pl.concat(self._frames), []
        order = frame["source"].cast(pl.Int64) * 2**32 + frame["line"]
        return frame if order.is_sorted() else frame[order.arg_sort()]

    def _flush(self) -> None:
        self._frames.append(pl.DataFrame(self._rows, SCHEMA))
        self._rows = []


def _usage(metering: Metering) -> int:
    """Return the whole consumption in millionths, or a digest of data that is not a total."""
    if metering.readings or metering.intervals:
        return hash((metering.readings, metering.intervals))
    own = metering.given()
    return int(sum(own.get(register, 0) for register in ("kwh", "m3")) * 10**6) % 2**62
