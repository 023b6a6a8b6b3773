"""Polars reading every column of the usage file, and writing a result of the same shape."""

import sys

import polars as pl

quantities = ["kwh", "kwh_vt", "kwh_nt"]
schema = {"supply_point": pl.String, "tariff": pl.String, "from": pl.Date, "to": pl.Date}
usage = pl.scan_csv(sys.argv[1], schema=schema | dict.fromkeys(quantities, pl.Decimal(18, 3)))
amount = pl.coalesce(quantities).cast(pl.Decimal(18, 2))
usage.filter(pl.col("tariff").is_not_null()).select(
    "supply_point", "from", "to", net=amount, vat=amount, gross=amount
).sink_csv(sys.argv[2])
