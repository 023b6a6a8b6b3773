"""A made-up ledger in format 2, with each event and field that it added. Its files never change.

`format-2.sql` is the SQLite store, `format-2.jsonl` its export. Every later release must read both.
"""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

HERE = Path(__file__).parent
KEPT = HERE / "format-2.checkpoint.json"


def assert_answers(cli):
    assert cli(f"verify --checkpoint {KEPT} --json").json["ok"]
    # 1,000 kWh at 0.10 and VAT of 20 %, fees of 120.00 outside VAT, and an advance of 120.00.
    bill = cli("show B-2025-000001 --json").json
    assert (bill["gross"], bill["due"], bill["customer"]) == ("240.00", "120.00", "C1")
    # The price was cut to 0.09. The reading's correction to 500 kWh is not yet settled.
    assert cli("statement --customer C1 --json").json["due"] == "108.00"
    # Another system billed Q the same, and credited the cut. R's seller has no VAT.
    assert cli("statement Q --json").json["due"] == "168.00"
    notes = cli("settle --dry-run --json").json["documents"]
    assert [(note["number"], note["supply_point"], note["due"]) for note in notes] == [
        ("N-000003", "P", "-54.00"),
        ("N-000004", "R", "-10.00"),
    ]


def test_its_store_opens(cli):
    Path("tariff-ledger.sqlite").unlink()
    with closing(sqlite3.connect("tariff-ledger.sqlite")) as connection:
        connection.executescript((HERE / "format-2.sql").read_text("utf-8"))
    assert_answers(cli)


def test_its_export_is_restored_with_the_same_bytes(cli, new_location, monkeypatch):
    monkeypatch.setenv("TARIFF_LEDGER", new_location)
    cli("init --empty")
    assert cli(f"restore {HERE / 'format-2.jsonl'} --checkpoint {KEPT}").status == 0
    assert_answers(cli)
    assert cli("checkpoint --json").json == json.loads(KEPT.read_text())
    cli("export again.jsonl")
    assert Path("again.jsonl").read_bytes() == (HERE / "format-2.jsonl").read_bytes()
