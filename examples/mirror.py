"""Keeps a copy of every tariff's schedule in a SQLite file, from the ledger's feed.

    python examples/mirror.py http://127.0.0.1:8000 mirror.sqlite

The schedules and the position are saved in one transaction, so it can be stopped at any moment.
"""

import json
import sqlite3
import sys
import time
from urllib.error import URLError
from urllib.parse import quote, urlencode
from urllib.request import urlopen


def get(url: str, **query: object) -> dict:
    with urlopen(f"{url}?{urlencode(query)}", timeout=60) as response:
        return json.load(response)


def catch_up(server: str, mirror: sqlite3.Connection) -> None:
    [(after,)] = mirror.execute("SELECT position FROM progress")
    page = get(f"{server}/v1/events", after=after, wait=25)
    changed = {
        entry["tariff"]: commit["position"]
        for commit in page["changes"]
        for entry in commit["tariffs"]
    }
    with mirror:
        for tariff, position in changed.items():
            schedule = get(f"{server}/v1/tariffs/{quote(tariff)}/schedule", position=position)
            row = tariff, json.dumps(schedule["periods"])
            mirror.execute("INSERT OR REPLACE INTO schedules VALUES (?, ?)", row)
        mirror.execute("UPDATE progress SET position = ?", [page["next"]])
    print(f"At position {page['next']}; {len(changed)} tariffs changed.", flush=True)


def main(server: str, path: str) -> None:
    mirror = sqlite3.connect(path)
    mirror.executescript("""
        CREATE TABLE IF NOT EXISTS schedules (tariff TEXT PRIMARY KEY, periods TEXT NOT NULL);
        CREATE TABLE IF NOT EXISTS progress AS SELECT 0 AS position;
    """)
    while True:
        try:
            catch_up(server, mirror)
        except (URLError, OSError) as error:
            print(f"Trying again: {error}", file=sys.stderr)
            time.sleep(2)


if __name__ == "__main__":
    main(*sys.argv[1:])
