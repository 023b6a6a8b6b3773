"""A million invoices, one in twenty of them wrong, audited and re-billed."""

import os
from decimal import Decimal

import polars as pl
from bulk import prepare
from measure import PRODUCT, medians, run

ROWS = int(os.environ.get("INVOICES", "1000000"))
CENTS = pl.Decimal(18, 2)


def billed(usage: pl.DataFrame) -> pl.DataFrame:
    """Return the net and the VAT that `rebill` gives for these rows."""
    usage.write_csv("part.csv")
    run(PRODUCT, "rebill", "part.csv", "--out", "part-billed.csv")
    return pl.read_csv("part-billed.csv", infer_schema=False).select(
        pl.col("net", "vat").cast(CENTS)
    )


def write_invoices() -> None:
    """Give one row in eighty each mistake: another tariff, no VAT, a cent, and a sum at random."""
    usage = pl.read_csv("usage.csv", infer_schema=False)
    number = pl.col("tariff").str.strip_prefix("acme/T").cast(pl.Int64)
    other = billed(usage.with_columns(tariff="acme/T" + ((number + 2) % 40).cast(pl.String)))
    turn, net, vat = pl.int_range(pl.len()) % 80, pl.col("net"), pl.col("vat")
    amounts = billed(usage).select(
        billed_net=pl.when(turn == 0)
        .then(other["net"])
        .when(turn == 20)
        .then(net + Decimal("0.01"))
        .when(turn == 40)
        .then(net + Decimal("7.77"))
        .otherwise(net),
        billed_vat=pl.when(turn == 0).then(other["vat"]).when(turn != 60).then(vat).otherwise(0),
    )
    usage.hstack(amounts).write_csv("invoices.csv")


def main() -> None:
    prepare(ROWS)
    write_invoices()
    commands = {
        "rebill": [PRODUCT, "rebill", "invoices.csv", "--out", "bills.csv"],
        "audit": [PRODUCT, "audit", "invoices.csv"],
        "audit, with a CSV report": [PRODUCT, "audit", "invoices.csv", "--out", "report.csv"],
    }
    runs = dict(zip(commands, medians(list(commands.values()), rounds=3), strict=True))
    runs["audit, with a workbook"] = run(PRODUCT, "audit", "invoices.csv", "--out", "report.xlsx")
    for name, result in runs.items():
        ratio = result.seconds / runs["rebill"].seconds
        processor = result.processor_seconds / runs["rebill"].processor_seconds
        times = f"{result.seconds:8.2f} s {ratio:6.2f}× {processor:6.2f}× in processor time"
        print(f"{name:30}{times} {result.megabytes:6.0f} MB")
    print(runs["audit"].output.decode().splitlines()[0])
