"""Re-billing 100,000 made-up rows from a workbook and from CSV, in processor time.

`BASELINE` can name a checkout of another release, which is then timed in turn with this one.
"""

import csv
import os
from datetime import date, timedelta
from pathlib import Path
from random import Random

from measure import PRODUCT, medians, run
from xlsxwriter import Workbook

ROWS = 100_000


def write_files() -> None:
    random = Random(1)
    rows: list[list[object]] = [["supply_point", "tariff", "from", "to", "kwh"]]
    for number in range(ROWS):
        first = date(2017, 1, 1) + timedelta(random.randrange(365))
        kwh = random.randrange(10**7) / 1000
        rows.append([f"OM-{number}", "zse-energia/DD2", first, first + timedelta(364), kwh])
    with Path("usage.csv").open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    with Workbook("usage.xlsx", {"default_date_format": "d.m.yyyy"}) as book:
        sheet = book.add_worksheet()
        for line, row in enumerate(rows):
            sheet.write_row(line, 0, row)


def main() -> None:
    write_files()
    releases = {"this release": [PRODUCT]}
    if baseline := os.environ.get("BASELINE"):
        releases["baseline"] = ["env", f"PYTHONPATH={baseline}", PRODUCT]
    cases = {}
    for number, (name, product) in enumerate(releases.items()):
        run(*product, "init", "--ledger", ledger := f"{number}.db")
        for kind in ("xlsx", "csv"):
            options = ["--ledger", ledger, "--out", f"{number}-{kind}.csv"]
            cases[f"{name}, {kind}"] = [*product, "rebill", f"usage.{kind}", *options]
    for name, result in zip(cases, medians(list(cases.values()), rounds=7), strict=True):
        print(f"{name:24}{result.processor_seconds:6.2f} s {result.megabytes:6.0f} MB")
    assert len({path.read_bytes() for path in Path().glob("?-*.csv")}) == 1
