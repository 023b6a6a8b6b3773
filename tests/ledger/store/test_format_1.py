"""A made-up ledger in format 1, with every kind of event. Its files never change.

`format-1.sql` is the SQLite store, `format-1.jsonl` its export. Every later release must read both.
"""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from ledger.reviewing import reviewers
from tests.ledger.store.outside import sql

HERE = Path(__file__).parent
KEPT = HERE / "format-1.checkpoint.json"
YEAR = "--from 2023-01-01 --to 2023-12-31 --kwh 365 --set amperes=10"


def assert_answers(cli):
    assert cli(f"verify --checkpoint {KEPT} --json").json["ok"]
    # Fees of 12 * 10 * 0.10; 181 kWh at 0.20, 92 at the cap of 0.15 and 92 at 0.25.
    assert cli(f"bill acme/T {YEAR} --json").json["gross"] == "102.00"
    days = ("2023-06-30", "2023-07-01", "2023-10-01", "2024-01-01")
    figures = [cli(f"price acme/T --on {day} --json").json["prices"][0]["price"] for day in days]
    assert figures == ["0.20", "0.15", "0.25", "0.30"]
    # Billed at the mistaken 0.22 and settled, then corrected to 730 kWh and not yet settled.
    assert cli("statement P --json").json["balance"]["gross"] == "102.00"
    notes = cli("settle --dry-run --json").json["documents"]
    assert [(note["number"], note["net"]) for note in notes] == [
        ("N-000002", "73.00"),
        ("N-000003", "-1.00"),
    ]


def open_store():
    Path("tariff-ledger.sqlite").unlink()
    with closing(sqlite3.connect("tariff-ledger.sqlite")) as connection:
        connection.executescript((HERE / "format-1.sql").read_text("utf-8"))


def test_its_store_opens(cli):
    open_store()
    assert_answers(cli)


def test_its_export_is_restored_into_either_store_with_the_same_bytes(
    cli, new_location, monkeypatch
):
    monkeypatch.setenv("TARIFF_LEDGER", new_location)
    cli("init --empty")
    assert cli(f"restore {HERE / 'format-1.jsonl'} --checkpoint {KEPT}").status == 0
    assert_answers(cli)
    assert cli("checkpoint --json").json == json.loads(KEPT.read_text())
    cli("export again.jsonl")
    assert Path("again.jsonl").read_bytes() == (HERE / "format-1.jsonl").read_bytes()
    assert "Restore into one from `init --empty`" in cli("restore again.jsonl").err


@pytest.mark.parametrize("kept", [slice(1), slice(-1), slice(1, None)])
def test_a_damaged_export_restores_nothing(cli, new_location, monkeypatch, kept):
    monkeypatch.setenv("TARIFF_LEDGER", new_location)
    Path("cut.jsonl").write_bytes(
        b"".join((HERE / "format-1.jsonl").read_bytes().splitlines(True)[kept])
    )
    cli("init --empty")
    assert "Nothing was restored" in cli(f"restore cut.jsonl --checkpoint {KEPT}").err
    assert cli("checkpoint --json").json["size"] == 0


def test_its_first_write_brings_it_to_format_2_and_both_kinds_of_bill_settle(cli, monkeypatch):
    monkeypatch.setattr(reviewers, "FEWEST_FOR_THE_KERNEL", 1)
    open_store()
    assert_answers(cli)
    assert sql("tariff-ledger.sqlite", "SELECT version FROM ledger_format") == [(1,)]
    assert cli(f"bill acme/T {YEAR} --issue --supply-point new").status == 0
    assert sql("tariff-ledger.sqlite", "SELECT version FROM ledger_format") == [(2,)]
    assert_answers(cli)
    assert [note["net"] for note in cli("settle --json").json["documents"]] == ["73.00", "-1.00"]
    assert cli("settle --json").json["documents"] == []
    assert cli(f"verify --checkpoint {KEPT} --json").json["ok"]


def test_a_settlement_can_be_its_first_write(cli):
    open_store()
    assert [note["net"] for note in cli("settle --json").json["documents"]] == ["73.00", "-1.00"]
    assert cli("settle --json").json["documents"] == []
    assert cli(f"verify --checkpoint {KEPT} --json").json["ok"]
