"""Prices on random days, in one process, beside an indexed bitemporal table in SQLite."""

import sqlite3
from datetime import timedelta
from random import Random
from statistics import median
from time import perf_counter

from bulk import prepare
from workload import FIRST_DAY, TARIFFS, prices

from ledger.application import Ledger
from ledger.queries import asking
from ledger.state.as_of import AsOf

LOOKUPS = 200_000
QUERY = """
    SELECT charge, price FROM prices
    WHERE tariff = ?1 AND valid_to > ?2 AND valid_from <= ?2 AND known_from <= ?3 AND known_to > ?3
    """


def bitemporal() -> sqlite3.Connection:
    """In memory, with a covering index, and with no outdated row for the query to pass over."""
    database = sqlite3.connect(":memory:")
    database.executescript("""
        CREATE TABLE prices (tariff, charge, price, valid_from, valid_to, known_from, known_to);
        CREATE INDEX covering
            ON prices (tariff, valid_to, valid_from, known_from, known_to, charge, price);
    """)
    for tariff, charges in prices().items():
        for charge, figures in charges.items():
            ends = [*(str(day) for day, _ in figures[1:]), "9999"]
            for (day, price), end in zip(figures, ends, strict=True):
                row = f"acme/T{tariff}", charge, price, str(day), end
                database.execute("INSERT INTO prices VALUES (?, ?, ?, ?, ?, 0, 1e9)", row)
    return database


def main() -> None:
    prepare(1)
    random, names = Random(1), [f"acme/T{number}" for number in range(TARIFFS)]
    asked = [
        (random.choice(names), FIRST_DAY + timedelta(random.randrange(4 * 365)))
        for _ in range(LOOKUPS)
    ]
    as_texts, execute = [(name, str(day), 1) for name, day in asked], bitemporal().execute
    with Ledger.open("tariff-ledger.sqlite") as ledger:
        view = ledger.view(AsOf())
        tables = {name: asking.price_table(view, name, {}, strict=False) for name in names}
        ways = {
            "SQLite": lambda: [execute(QUERY, values).fetchall() for values in as_texts],
            "the day's prices and acts": lambda: [tables[name].like(day) for name, day in asked],
            "… copied into a dated answer": lambda: [tables[name].on(day) for name, day in asked],
        }
        seconds: dict[str, list[float]] = {name: [] for name in ways}
        for name, way in [*ways.items()] * 5:
            start = perf_counter()
            way()
            seconds[name].append(perf_counter() - start)
        theirs, ours, _ = (way() for way in ways.values())
    for name, times in seconds.items():
        ratio = median(seconds["SQLite"]) / median(times)
        each, first = (1e6 * time / LOOKUPS for time in (median(times), times[0]))
        print(f"{name:32}{each:7.2f} µs {ratio:6.1f}×   (first round {first:.2f} µs)")
    differing = sum(
        sorted(price for _, price in rows) != sorted(str(row.price) for row in answer.prices)
        for rows, answer in zip(theirs, ours, strict=True)
    )
    print(f"Answers that differ: {differing} of {LOOKUPS}")
