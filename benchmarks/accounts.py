"""A million bills, and a cut that changes them all: each command over the store's floor.

With TARIFF_LEDGER_BENCHMARK_URL, the ledger is that empty PostgreSQL database, and not SQLite.
"""

import os
import sys
from pathlib import Path
from statistics import median

from bulk import script
from measure import PRODUCT, Run, medians, run, run_with_children

SIZES = [int(size) for size in os.environ.get("BILLS", "100000,1000000").split(",")]
NOTES_COMPARED = 2000
CUT = """
acts:
  - {kind: amendment, party: acme, number: cut, amends: "0", issued: 2027-06-01, from: 2023-01-01,
     prices: [%s]}
"""


def write_cut() -> None:
    fee = "{{tariff: T{}, component: monthly_fee, price: 0.4, unit: EUR/month}}"
    Path("cut.yaml").write_text(CUT % ", ".join(map(fee.format, range(40))))


def stored_bytes(location: str) -> int:
    if "://" not in location:
        return Path(location).stat().st_size
    import psycopg

    with psycopg.connect(location) as connection:
        return connection.execute("SELECT pg_database_size(current_database())").fetchone()[0]


def differing_notes(location: str, bills: int) -> int:
    """Write a sample of the notes again with the single-bill code, and compare the events."""
    from events.numbering import NewNumber
    from ledger.application import Ledger
    from ledger.state.accounts import AccountRepository
    from ledger.state.as_of import AsOf
    from projections.accounts.notes import note_for
    from projections.accounts.review import Reviewer

    count = 0
    with Ledger.open(location) as ledger:
        before = ledger.log.head() - bills
        reviewer = Reviewer(ledger.view(AsOf(position=before)))
        accounts = AccountRepository(ledger.log, before)
        for position in range(before + 1, before + bills + 1, max(1, bills // NOTES_COMPARED)):
            note = ledger.log.at(position).data
            review = reviewer.review(accounts.existing_bill(note.bill))
            stamp = NewNumber(note.number), note.date, note.position
            count += note != note_for(review, review.due_since, reviewer, *stamp)
    return count


def measure(bills: int, location: str) -> None:
    def product(*arguments: object) -> Run:
        return run_with_children(PRODUCT, *arguments, "--ledger", location)

    def floor() -> float:
        return run(*script("store_floor.py", bills)).seconds

    run(*script("workload.py", bills))
    write_cut()
    product("init")
    product("record", "acts.json")
    empty, floors = stored_bytes(location), [floor()]
    steps = {"issue": product("issue", "usage.csv")}
    size = (stored_bytes(location) - empty) / bills
    steps["record --dry-run"] = product("record", "cut.yaml", "--dry-run")
    floors.append(floor())
    steps["record"] = product("record", "cut.yaml")
    steps["impact"] = product("impact", "cut")
    steps["settle"] = product("settle")
    floors.append(floor())
    steps["notes"] = product("notes", "--out", "notes.csv")
    steps["verify"] = product("verify")
    least = median(floors)
    print(f"\n{bills} bills. The floor takes {', '.join(f'{each:.1f}' for each in floors)} s")
    for name, result in steps.items():
        times = f"{result.seconds:8.1f} s {result.seconds / least:6.2f}×"
        processor = f"{result.processor_seconds:8.1f} s of processor time"
        print(f"{name:30}{times} {processor} {result.megabytes:6.0f} MB")
    quick = [["price", "acme/T1", "--on", "2024-06-01"], ["settle"], ["checkpoint"]]
    price, *others = medians([[PRODUCT, *each, "--ledger", location] for each in quick], rounds=7)
    for name, result in zip(("settle, with nothing new", "checkpoint"), others, strict=True):
        print(f"{name:30}{result.seconds:8.2f} s {result.seconds / price.seconds:6.2f}× a price")
    print(f"Bytes stored for a bill: {size:.0f}")
    differing, compared = differing_notes(location, bills), min(bills, NOTES_COMPARED)
    print(f"Notes that differ from the single-bill code's: {differing} of {compared}")
    sys.stdout.flush()


def main() -> None:
    if url := os.environ.get("TARIFF_LEDGER_BENCHMARK_URL"):
        measure(SIZES[-1], url)
        return
    for bills in SIZES:
        measure(bills, f"{bills}.sqlite")
        Path(f"{bills}.sqlite").unlink()
