"""A made-up ledger with every kind of account event, and forging a store from changed events."""

import hashlib
import json
import sqlite3
from contextlib import closing, suppress
from pathlib import Path

from ledger.accounts import batches, settling, undoing
from ledger.proofs.findings import Trust
from ledger.proofs.verification import verify
from ledger.store import index
from ledger.store.log import EventLog
from tests.desk import VAT, Desk, amendment, schedule

HEADING = "supply_point,tariff,from,to,kwh"
IMPORTED = f"number,date,{HEADING},billed_net,billed_vat,corrects"
GROSS = """
- {kind: price_list, party: acme, number: L, from: 2023-01-01, proration: months+days/365,
   vat_included: true, prices: [
   {tariff: G, component: energy, price: 0.12, unit: EUR/kWh},
   {tariff: G, component: fee, price: 1.01, unit: EUR/month}]}"""
LOWER_VAT = "- {kind: tax, party: state, number: V19, rate: 19, from: 2024-07-01, replaces: [V20]}"


def take(desk, command, *rows):
    (path := Path(desk.path).with_suffix(".csv")).write_text("\n".join(rows), encoding="utf-8")
    command(desk.ledger, path, batches.BatchOptions(decimal="point"), "tester")


def busy_events(folder):
    """Return the stored events of a ledger that has issued, imported, settled and undone."""
    desk = Desk(folder / "busy.sqlite")
    with desk.ledger as ledger:
        desk.record(VAT, schedule("A", "2023-01-01", "0.10", fee="10"), GROSS)
        desk.record(amendment("RISE", "A", "2024-01-05", "2024-03-01", "0.11"))
        rows = (
            f"{point},acme/{'TG'[n % 2]},2024-02-{29 - n},2024-12-31,{1000 + 37 * n}.5"
            for n, point in enumerate(["P0", "P1", "Žilina 2", "P3", "Ω4", "P5"])
        )
        take(desk, batches.issue_all, HEADING, *rows)
        # 100 kWh at 0.10 and one month at 10.
        year = "2024-02-10,Q,acme/T,2024-01-01,2024-01-31,100"
        take(desk, batches.import_all, IMPORTED, f"F1,{year},21.00,4.20,", f"C1,{year},-1,-0.2,F1")
        desk.record(amendment("CUT", "A", "2025-01-05", "2024-01-01", fee="9"), LOWER_VAT)
        settling.settle(ledger, settling.SettleOptions(), "tester")
        undoing.reverse(ledger, "N-000002", None, "tester")
        undoing.cancel(ledger, "B-000004", None, "tester")
        settling.settle(ledger, settling.SettleOptions(), "tester")
        return list(ledger.log.stored(0, ledger.log.head()))


def spelt(event):
    return json.dumps(event, sort_keys=True, separators=(",", ":"), ensure_ascii=False).encode()


def forge(path, lines):
    """Put these events in a store's place, with hashes and an index to match where they can."""
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("PRAGMA synchronous = OFF")
        triggers = "SELECT name FROM sqlite_master WHERE type = 'trigger'"
        for (name,) in database.execute(triggers).fetchall():
            database.execute(f"DROP TRIGGER {name}")
        for table in ("stored_events", "event_leaves", "event_index", "derived_values"):
            database.execute(f"DELETE FROM {table}")
        for position, line in enumerate(lines, 1):
            row = position, str(json.loads(line).get("kind")), line
            database.execute("INSERT INTO stored_events VALUES ('ledger', ?, ?, ?)", row)
            leaf = hashlib.sha256(b"\0" + line).hexdigest()
            database.execute("INSERT INTO event_leaves VALUES (?, ?)", (position, leaf))
            with suppress(Exception):
                database.executemany(
                    "INSERT INTO event_index VALUES (?, ?, ?)", index.rows_of(line)
                )


def verdict_on(path):
    with closing(EventLog(str(path))) as log:
        return verify(log, Trust())
