"""An answer with long lists is written piece by piece, and reads the same."""

import json
from pathlib import Path

from ledger.output import listing
from tests.api.test_access import bearer
from tests.desk import amendment
from tests.ledger.accounts.office import A, Office
from tests.served import serving

CUT = amendment("CUT", "A", "2023-06-01", "2023-01-01", "0.90")


def issue(cli, count):
    (office := Office(cli)).record(A)
    rows = (f'"P ""{n}"" ž",acme/T,2023-01-01,2023-01-31,100\n' for n in range(count))
    Path("usage.csv").write_text("supply_point,tariff,from,to,kwh\n" + "".join(rows), "utf-8")
    assert cli("issue usage.csv").status == 0
    return office


def test_the_command_line_prints_the_same_bytes(cli, monkeypatch):
    office = issue(cli, 5)
    office.record(CUT, options="--dry-run")
    monkeypatch.setattr(listing, "_ITEMS_IN_A_CHUNK", 2)

    def both_ways(command):
        printed = set()
        for held in (100, 1):
            monkeypatch.setattr(listing, "_MOST_HELD", held)
            printed.add(cli(command).out)
        [text] = printed
        return text

    assert len(json.loads(both_ways("record acts.yaml --dry-run --json"))["effects"]["bills"]) == 5
    office.record(CUT)
    assert len(json.loads(both_ways("impact CUT --json"))["bills"]) == 5
    assert len(json.loads(both_ways("settle --dry-run --json"))["documents"]) == 5
    assert "N-000005" in both_ways("settle --dry-run")


def test_a_server_streams_a_long_settlement(cli):
    issue(cli, 1001).record(CUT)
    headers = bearer(cli, "clerk", "accounts:read", "accounts:write")
    with serving("tariff-ledger.sqlite") as http:
        assert len(http.get("/v1/impact/acme/CUT", headers=headers).json()["bills"]) == 1001
        answer = http.post("/v1/settlements", json={}, headers=headers)
    assert "content-length" not in answer.headers
    assert [note["net"] for note in answer.json()["documents"]] == ["-10.00"] * 1001
    assert answer.json()["net"] == "-10010.00"
