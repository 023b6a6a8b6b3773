"""Four million bills, CSV to CSV, beside a Decimal loop, Polars alone and OpenFisca."""

import shutil
import sys
from itertools import islice
from pathlib import Path

from measure import PRODUCT, medians, run

HERE = Path(__file__).parent
ROWS = 4_000_000
EVERY = 200
"""One row in this many is also billed by the single-bill code."""


def script(name: str, *arguments: object) -> list[object]:
    return [sys.executable, HERE / name, *arguments]


def prepare(rows: int) -> None:
    run(*script("workload.py", rows))
    run(PRODUCT, "init")
    run(PRODUCT, "record", "acts.json")


def differing(name: str) -> int:
    with Path("ours.csv").open() as ours, Path(name).open(encoding="utf-8") as theirs:
        return sum(a != b.replace("Ž", "") for a, b in zip(ours, theirs, strict=True))


def differing_from_single_bills() -> int:
    from ledger.application import Ledger
    from ledger.queries.questions import Quote

    count = 0
    with (
        Ledger.open("tariff-ledger.sqlite") as ledger,
        Path("usage.csv").open() as usage,
        Path("ours.csv").open() as ours,
    ):
        for row, result in islice(zip(usage, ours, strict=True), 1, None, EVERY):
            _, tariff, first, last, *kwh = row.strip().split(",")
            given = {n: q for n, q in zip(("kwh", "kwh_vt", "kwh_nt"), kwh, strict=True) if q}
            bill = ledger.bill(
                Quote.model_validate({"tariffs": [tariff], "from": first, "to": last} | given)
            )
            count += not result.endswith(f",{bill.net},{bill.vat},{bill.gross}\n")
    return count


def tenfold() -> None:
    with Path("usage.csv").open("rb") as source, Path("tenfold.csv").open("wb") as target:
        target.write(header := source.readline())
        for _ in range(10):
            source.seek(len(header))
            shutil.copyfileobj(source, target)


def main() -> None:
    prepare(ROWS)
    rebill = [PRODUCT, "rebill", "usage.csv", "--out", "ours.csv"]
    commands = [
        rebill,
        script("polars_alone.py", "usage.csv", "alone.csv"),
        [PRODUCT, "rebill", "slovak.csv", "--out", "from-slovak.csv"],
    ]
    ours, alone, slovak = medians(commands, rounds=5)
    loop = run(*script("decimal_loop.py", "usage.csv", "loop.csv"))
    rival = run(*script("in_openfisca.py", "usage.csv", "rival.csv"))
    tenfold()
    large = run(PRODUCT, "rebill", "tenfold.csv", "--out", "large.csv")
    runs = {"rebill": ours, "Polars alone": alone, "Decimal loop": loop, "OpenFisca": rival}
    runs |= {"rebill, from Windows-1250": slovak, "rebill, ten times the rows": large}
    for name, result in runs.items():
        times = f"{result.seconds:8.2f} s {result.seconds / ours.seconds:7.2f}×"
        processor = f"{result.processor_seconds / ours.processor_seconds:7.2f}× in processor time"
        print(f"{name:30}{times} {processor} {result.megabytes:6.0f} MB")
    print(f"rebill takes {ours.seconds / alone.seconds:.2f}× the time of Polars alone")
    print(f"Bills that differ from the Decimal loop's: {differing('loop.csv')} of {ROWS}")
    print(f"… from single bills: {differing_from_single_bills()} of {ROWS // EVERY}")
    print(f"… from those of the Windows-1250 file: {differing('from-slovak.csv')} of {ROWS}")
    print(f"… from OpenFisca's: {differing('rival.csv')} of {ROWS}")
