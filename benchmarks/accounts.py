"""A ledger with 100,000 issued bills: what it costs `price`, and settling them all."""

import shutil
from pathlib import Path

from bulk import prepare
from measure import PRODUCT, medians, run

BILLS = 100_000
CUT = """
acts:
  - {kind: amendment, party: acme, number: cut, amends: "0", issued: 2027-06-01, from: 2023-01-01,
     prices: [%s]}
"""


def main() -> None:
    prepare(BILLS)
    shutil.copy("tariff-ledger.sqlite", "no-bills.sqlite")
    issued = run(PRODUCT, "issue", "usage.csv")
    price = [PRODUCT, "price", "acme/T1", "--on", "2024-06-01"]
    without, beside = medians([[*price, "--ledger", "no-bills.sqlite"], price], rounds=11)
    ratio = beside.seconds / without.seconds
    print(f"price: {without.seconds:.2f} s with no bills, and {ratio:.2f}× that with them")
    idle = run(PRODUCT, "settle")
    fees = (
        f"{{tariff: T{n}, component: monthly_fee, price: 0.4, unit: EUR/month}}" for n in range(40)
    )
    Path("cut.yaml").write_text(CUT % ", ".join(fees))
    run(PRODUCT, "record", "cut.yaml")
    steps = {
        "issue": issued,
        "settle, with no new act": idle,
        "settle, a note on each": run(PRODUCT, "settle"),
    }
    for name, result in steps.items():
        print(f"{name:30}{result.seconds:8.1f} s {result.megabytes:6.0f} MB")
