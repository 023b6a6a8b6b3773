"""The least that storing events can cost: bare SQLite hashes and inserts them, and does no more.

Each has 1,200 bytes and two rows in an index. The file is in WAL mode with `synchronous=FULL`, and
a commit holds 10,000 events.
"""

import hashlib
import sqlite3
import sys
from pathlib import Path

COMMIT = 10_000


def main(count: int) -> None:
    database = sqlite3.connect("floor.sqlite")
    database.executescript("""
        PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;
        CREATE TABLE events (position INTEGER PRIMARY KEY, state BLOB, leaf TEXT);
        CREATE TABLE subjects (subject TEXT, position INTEGER, PRIMARY KEY (subject, position))
            WITHOUT ROWID;
    """)
    filler = bytes(range(32, 127)) * 13
    for start in range(0, count, COMMIT):
        positions = range(start, min(start + COMMIT, count))
        states = [(b"%010d" % position + filler)[:1200] for position in positions]
        leaves = (hashlib.sha256(state).hexdigest() for state in states)
        subjects = ((f"{name}:{p:010}", p) for p in positions for name in ("bill", "point"))
        with database:
            events = zip(positions, states, leaves, strict=True)
            database.executemany("INSERT INTO events VALUES (?, ?, ?)", events)
            database.executemany("INSERT INTO subjects VALUES (?, ?)", subjects)
    database.close()
    Path("floor.sqlite").unlink()


if __name__ == "__main__":
    main(int(sys.argv[1]))
