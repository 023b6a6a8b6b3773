"""What is wrong between one supply point's invoices: a repeat, a gap or an overlap."""

import polars as pl

from ledger.audit.cases import RIGHT, Billing, Cases
from ledger.state import names
from ledger.state.view import LedgerView
from projections.accounts.overlaps import tariffs_charged
from projections.audit.diagnosis import DUPLICATE
from projections.prices.law import split_tariff

_SAME_INVOICE = "point", "first", "stop", "billing", "usage"
_IN_ORDER_OF_ISSUE = "date", "source", "line"


def with_duplicates(frame: pl.DataFrame, cases: Cases) -> pl.DataFrame:
    """Mark each invoice that repeats an earlier one. Its right amount is nothing.

    The column `original` gets the row of that earlier one.
    """
    frame = frame.with_row_index("row")
    alike = _of_repeated_points(frame).filter(pl.struct(_SAME_INVOICE).is_duplicated())
    later = (
        alike.sort(_IN_ORDER_OF_ISSUE, nulls_last=True)
        .select("row", "billed_gross", original=pl.col("row").first().over(_SAME_INVOICE))
        .filter(pl.col("row") != pl.col("original"), pl.col("billed_gross").is_not_null())
    )
    rows, is_free = later["row"], later["billed_gross"] == 0
    return frame.with_columns(
        frame["net"].scatter(rows, 0),
        frame["vat"].scatter(rows, 0),
        frame["verdict"]
        .scatter(rows, cases.verdict(DUPLICATE))
        .scatter(rows.filter(is_free), RIGHT),
        pl.repeat(None, len(frame), dtype=pl.UInt32, eager=True)
        .scatter(rows, later["original"])
        .alias("original"),
    )


def discontinuities(frame: pl.DataFrame, cases: Cases, view: LedgerView) -> pl.DataFrame:
    """Find the gaps and overlaps among invoices for the same thing, with the rows on each side."""
    subjects = pl.DataFrame(
        [
            (place, each)
            for billing, place in cases.billings.items()
            for each in _subjects(view, billing)
        ],
        {"billing": pl.Int32, "subject": pl.String},
        orient="row",
    )
    stream, stop = ("point", "subject"), pl.col("stop")
    is_start = pl.any_horizontal(pl.col(stream).ne_missing(pl.col(stream).shift()))
    # Each stream is lifted above those before it, so that one running maximum serves them all.
    lifted = is_start.cum_sum().cast(pl.Int64) * 2**24
    reached = (lifted + stop).cum_max()
    return (
        _of_repeated_points(frame)
        .filter(pl.col("original").is_null())
        .select("row", "point", "billing", "first", "stop")
        .join(subjects, on="billing")
        .sort(*stream, "first", "stop", "row")
        .with_columns(
            is_start=is_start,
            covered=(reached - lifted).shift(),
            earlier=pl.when(lifted + stop == reached).then("row").forward_fill().shift(),
        )
        .filter(~pl.col("is_start"), pl.col("first") != pl.col("covered"))
        .select(
            "point",
            "earlier",
            later="row",
            is_gap=pl.col("first") > pl.col("covered"),
            first=pl.min_horizontal("first", "covered"),
            stop=pl.max_horizontal("first", pl.min_horizontal("covered", "stop")),
        )
        .unique(maintain_order=True)
    )


def _of_repeated_points(frame: pl.DataFrame) -> pl.DataFrame:
    """Keep the invoices with known days, of the supply points that have more than one."""
    # Sorted digests take far less memory than a table of the ids. One that collides does no harm.
    digests = frame["point"].hash()
    in_order = digests.sort()
    repeated = in_order.filter(in_order == in_order.shift())
    return frame.filter(digests.is_in(repeated.implode())).drop_nulls(["point", "first"])


def _subjects(view: LedgerView, billing: Billing) -> set[str]:
    """Name what an invoice is for. Supply stays one thing through a change of supplier."""
    found = set()
    for tariff in tariffs_charged(view, *billing):
        timeline = (
            names.law_for(view, [tariff]).timeline(tariff)
            if names.is_tariff(view, tariff)
            else None
        )
        activity, party = timeline and timeline.activity, split_tariff(tariff)[0]
        kind = tariff if activity == "levy" else activity or party
        found.add(f"{kind} {sorted(timeline.commodities) if timeline else ''}")
    return found
