"""Made-up tariffs and bills.

There are 40 tariffs, half of them with two bands. Energy prices change quarterly, fees half-yearly
and VAT once. A bill has 350 to 380 days, and starts on any day of three years.
"""

import json
from datetime import date
from pathlib import Path
from random import Random

TARIFFS = 40
FIRST_DAY = date(2023, 1, 1)
QUARTERS = [date(2023 + n // 4, 1 + 3 * (n % 4), 1) for n in range(17)]
VAT = [(FIRST_DAY, 20), (date(2025, 1, 1), 19)]


def prices() -> dict[int, dict[str, list[tuple[date, str]]]]:
    """By tariff and by usage column or `fee`: each price with its first day."""
    random = Random(1)

    def figures(days: list[date], low: int, high: int) -> list[tuple[date, str]]:
        drawn = random.sample(range(low, high), len(days))
        return [(day, f"{n // 10_000}.{n % 10_000:04}") for day, n in zip(days, drawn, strict=True)]

    return {
        tariff: {
            "fee": figures(QUARTERS[::2], 5000, 30_000),
            **{
                c: figures(QUARTERS, 400, 2000)
                for c in (["kwh_vt", "kwh_nt"] if tariff % 2 else ["kwh"])
            },
        }
        for tariff in range(TARIFFS)
    }


def write_acts(path: Path) -> None:
    """One decision, and an amendment for each later quarter."""
    keys = {
        "fee": {"component": "monthly_fee", "unit": "EUR/month"},
        "kwh": {"component": "energy", "unit": "EUR/kWh"},
        "kwh_vt": {"component": "energy", "band": "VT", "unit": "EUR/kWh"},
        "kwh_nt": {"component": "energy", "band": "NT", "unit": "EUR/kWh"},
    }
    acts = [
        {
            "kind": "amendment",
            "amends": "0",
            "party": "acme",
            "number": str(n),
            "from": str(day),
            "prices": [],
        }
        for n, day in enumerate(QUARTERS)
    ]
    del acts[0]["amends"]
    acts[0] |= {"kind": "decision", "proration": "months+days/365"}
    for tariff, columns in prices().items():
        for column, figures in columns.items():
            for day, price in figures:
                entry = {"tariff": f"T{tariff}", "price": price, **keys[column]}
                acts[QUARTERS.index(day)]["prices"].append(entry)
    path.write_text(json.dumps({"parties": [{"id": "acme", "name": "Acme"}], "acts": acts}))


def write_usage(path: Path, rows: int) -> None:
    import numpy as np
    import polars as pl

    random = np.random.default_rng(1)
    first = np.datetime64(FIRST_DAY) + random.integers(0, 3 * 365, rows)
    tariff = pl.Series(random.integers(0, TARIFFS, rows))

    def kwh(parity: int) -> pl.Expr:
        thousandths = pl.Series(random.integers(100_000, 9_000_000, rows))
        return pl.when(tariff % 2 == parity).then(thousandths.cast(pl.Decimal(18, 3)) / 1000)

    pl.select(
        supply_point=pl.int_range(rows).cast(pl.String).str.zfill(10),
        tariff="acme/T" + tariff.cast(pl.String),
        **{"from": pl.Series(first), "to": pl.Series(first + random.integers(349, 380, rows))},
        kwh=kwh(0),
        kwh_vt=kwh(1),
        kwh_nt=kwh(1),
    ).write_csv(path)


def write_as_slovak_excel(source: Path, target: Path) -> None:
    """Windows-1250 with an accent in every row, semicolons, decimal commas, CRLF, Slovak dates."""
    import polars as pl

    text = (
        pl.read_csv(source, infer_schema=False)
        .with_columns(
            pl.col("supply_point") + "Ž",
            pl.col("from", "to").str.to_date().dt.to_string("%-d.%-m.%Y"),
            pl.col("kwh", "kwh_vt", "kwh_nt").str.replace(".", ",", literal=True),
        )
        .write_csv(separator=";", line_terminator="\r\n")
    )
    target.write_bytes(text.encode("windows-1250"))


if __name__ == "__main__":
    import sys

    write_acts(Path("acts.json"))
    write_usage(Path("usage.csv"), int(sys.argv[1]))
    write_as_slovak_excel(Path("usage.csv"), Path("slovak.csv"))
