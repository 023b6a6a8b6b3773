"""Turning the judged invoices into an audit's totals and its lists."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any, Generic, TypeVar, get_args, overload

import polars as pl

from events.messages import Message
from events.notices import SharedMessage
from events.numbers import in_euros
from events.stopping import stop_if_asked
from ledger.audit.cases import Cases
from ledger.audit.continuity import discontinuities, with_duplicates
from ledger.audit.result import (
    CauseTotals,
    Differences,
    Discontinuity,
    InvoiceFinding,
    UncheckedInvoice,
)
from ledger.kernel.calendar import day_of
from ledger.state.view import LedgerView
from projections.audit.diagnosis import Diagnosis
from projections.audit.mistakes import Cause

T = TypeVar("T")
Row = dict[str, Any]

_DIFFERENCE = pl.col("billed_gross") - pl.col("net") - pl.col("vat")


@dataclass(frozen=True)
class Source:
    """One audited file."""

    name: str
    headings: Sequence[str] = ()
    """Of the columns that go through to the report."""
    cells: Callable[[pl.Series], pl.DataFrame] | None = None
    """Reads those columns on some lines, as `line` and a list of `cells`."""


class Entries(Sequence[T], Generic[T]):
    """A list of which each entry is made from a frame's row when it is wanted."""

    def __init__(self, frame: pl.DataFrame, make: Callable[[Row], T]) -> None:
        self._frame, self._make = frame, make

    def __len__(self) -> int:
        return len(self._frame)

    @overload
    def __getitem__(self, place: int) -> T: ...
    @overload
    def __getitem__(self, place: slice) -> Sequence[T]: ...
    def __getitem__(self, place: int | slice) -> T | Sequence[T]:
        if isinstance(place, slice):
            return Entries(self._frame[place], self._make)
        return self._make(self._frame.row(range(len(self))[place], named=True))

    def __iter__(self) -> Iterator[T]:
        for some in self._frame.iter_slices(2048):
            stop_if_asked()
            yield from map(self._make, some.iter_rows(named=True))


class Summary:
    """The results of all cases. It keeps only the rows that it lists."""

    def __init__(self, cases: Cases, sources: Sequence[Source], view: LedgerView) -> None:
        frame = with_duplicates(cases.frame(), cases)
        self.invoices, self._sources = len(frame), sources
        self._verdicts, self._billings = list(cases.verdicts), list(cases.billings)
        self._components = cases.components
        labels = frame.select("source", "line", "number")
        breaks = discontinuities(frame, cases, view)
        sides = {side: labels[breaks[side]].to_struct() for side in ("earlier", "later")}
        self.discontinuities = Entries(breaks.with_columns(**sides), self._discontinuity)
        listed = frame.filter(pl.col("verdict") >= 0)
        listed = listed.with_columns(original=labels.to_struct().gather(listed["original"]))
        found = [n for n, each in enumerate(self._verdicts) if isinstance(each, Diagnosis)]
        listed = self._with_cells(listed)
        self._wrong = listed.filter(pl.col("verdict").is_in(found))
        self.findings = Entries(self._wrong, self._finding)
        self.not_checked = Entries(listed.filter(~pl.col("verdict").is_in(found)), self._unchecked)

    def totals(self, cause: Cause | None = None) -> tuple[int, Differences, Differences]:
        """Count the findings, and sum the overcharges and the undercharges apart."""
        own = [
            place
            for place, each in enumerate(self._verdicts)
            if isinstance(each, Diagnosis) and cause in (None, each.cause)
        ]
        cents = self._wrong.filter(pl.col("verdict").is_in(own)).select(_DIFFERENCE).to_series()
        over, under = (
            Differences(count=len(side), gross=_euros(abs(sum(side.to_list()))))
            for side in (cents.filter(cents > 0), cents.filter(cents < 0))
        )
        return len(cents), over, under

    def by_cause(self) -> Iterator[CauseTotals]:
        for cause in get_args(Cause):
            count, over, under = self.totals(cause)
            if count:
                yield CauseTotals(cause=cause, count=count, overcharged=over, undercharged=under)

    def _with_cells(self, listed: pl.DataFrame) -> pl.DataFrame:
        found = [
            source.cells(lines).with_columns(source=pl.lit(place, pl.Int32))
            for place, source in enumerate(self._sources)
            if source.cells and len(lines := listed.filter(source=place)["line"])
        ]
        if not found:
            return listed.with_columns(cells=None)
        return listed.join(pl.concat(found), ["source", "line"], "left", maintain_order="left")

    @cached_property
    def _messages(self) -> list[Message]:
        messages = (v.message if isinstance(v, Diagnosis) else v for v in self._verdicts)
        return [SharedMessage(each.code, **each.params) for each in messages]

    def _invoice(self, row: Row) -> Row:
        source, is_dated = self._sources[row["source"]], row["first"] is not None
        cells = (cell or "" for cell in row["cells"] or ())
        return {
            "number": row["number"] or None,
            "supply_point": row["point"] or None,
            "date": None if row["date"] is None else day_of(row["date"]),
            "start": day_of(row["first"]) if is_dated else None,
            "end": day_of(row["stop"] - 1) if is_dated else None,
            "tariffs": self._billings[row["billing"]].tariffs if is_dated else (),
            "file": source.name,
            "line": row["line"] or None,
            "billed_gross": _euros_if_known(row["billed_gross"]),
            "components": self._components.get(row["source"], ()),
            "columns": dict(zip(source.headings, map(str.strip, cells), strict=False)),
        }

    def _finding(self, row: Row) -> InvoiceFinding:
        diagnosis, message = self._verdicts[row["verdict"]], self._messages[row["verdict"]]
        assert isinstance(diagnosis, Diagnosis)
        if diagnosis.cause == "duplicate":
            message = message.adding(invoice=self._label(row["original"]))
        gross = row["net"] + row["vat"]
        return InvoiceFinding(
            **self._invoice(row),
            billed_net=_euros_if_known(row["billed_net"]),
            billed_vat=_euros_if_known(row["billed_vat"]),
            net=_euros(row["net"]),
            vat=_euros(row["vat"]),
            gross=_euros(gross),
            difference=_euros(row["billed_gross"] - gross),
            **diagnosis._replace(message=message)._asdict(),
        )

    def _unchecked(self, row: Row) -> UncheckedInvoice:
        return UncheckedInvoice(**self._invoice(row), reason=self._messages[row["verdict"]])

    def _discontinuity(self, row: Row) -> Discontinuity:
        return Discontinuity(
            kind="gap" if row["is_gap"] else "overlap",
            supply_point=row["point"],
            start=day_of(row["first"]),
            end=day_of(row["stop"] - 1),
            earlier=self._label(row["earlier"]),
            later=self._label(row["later"]),
        )

    def _label(self, invoice: Mapping[str, Any]) -> str:
        place = self._sources[invoice["source"]].name, invoice["line"]
        return str(invoice["number"] or ":".join(map(str, filter(None, place))))


def _euros(cents: int) -> Decimal:
    return Decimal(in_euros(cents))


def _euros_if_known(cents: int | None) -> Decimal | None:
    return None if cents is None else _euros(cents)
