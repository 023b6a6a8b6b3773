"""What a dry run shows."""

from pathlib import Path

import pytest

from tests.desk import act_file, amendment, repeal, schedule
from tests.served import assert_problem, serving

CUT = amendment("M", "A", "2023-07-01", "2023-02-01", "0.09", fee="1", more="to: 2023-06-30")


def written(*acts):
    Path("acts.yaml").write_text(act_file(*acts).replace("acme", "kordservice"))
    return "record acts.yaml"


@pytest.fixture
def billed(cli):
    cli(written(schedule("A", "2023-01-01", "0.10", fee="1")))
    for days in ("2023-01-01 --to 2023-01-31", "2023-02-01 --to 2023-02-28"):
        assert (
            cli(f"bill kordservice/T --from {days} --kwh 1000 --issue --supply-point secret").status
            == 0
        )


def test_a_dry_run_shows_the_prices_days_and_bills_that_would_change(cli, billed):
    head = cli("checkpoint").json["size"]
    effects = cli(f"{written(CUT)} --dry-run --json").json["effects"]
    [price], [bill] = effects["prices"], effects["bills"]
    assert (price["before"]["price"], price["after"]["price"]) == ("0.10", "0.09")
    assert price["days"] == [{"from": "2023-02-01", "to": "2023-06-30"}]
    assert (bill["number"], bill["delta_gross"]) == ("B-000002", "-12.00")
    shown = cli("record acts.yaml --dry-run").out
    assert all(text in shown for text in ("1 net price", "-10.00", "B-000002", "-12.00"))
    assert cli("checkpoint").json["size"] == head


def test_it_shows_what_would_lose_its_price_or_change_by_a_tax(cli, billed):
    effects = cli(f"{written(repeal('R', 'A', '2023-02-15'))} --dry-run --json").json["effects"]
    assert [price["after"] for price in effects["prices"]] == [None, None]
    assert "no price from 2023-02-15" in effects["bills"][0]["refusal"]
    tax = """- {kind: tax, party: slovakia, number: X, rate: 10, from: 2023-02-01, to: 2023-12-31,
                replaces: [222/2004 §27 electricity 2015]}"""
    effects = cli(f"{written(tax)} --dry-run --json").json["effects"]
    assert [bill["delta_gross"] for bill in effects["bills"]] == ["-10.10"]


def test_over_http_it_names_bills_only_to_a_reader_of_accounts_and_reads_no_file(cli, billed):
    def token(name, scopes):
        return {
            "Authorization": f"Bearer {cli(f'token create {name} {scopes} --json').json['token']}"
        }

    clerk = token("clerk", "--scope acts:write")
    office = token("office", "--scope acts:write --scope accounts:read")
    body, route = act_file(CUT).replace("acme", "kordservice"), "/v1/acts?dry_run=true"
    with serving("tariff-ledger.sqlite") as http:
        assert "secret" in http.post(route, content=body, headers=office).text
        assert http.post(route, content=body, headers=clerk).json()["effects"]["bills"] is None
        naming = act_file("- {kind: decision, party: kordservice, number: F, prices: acts.yaml}")
        assert_problem(http.post(route, content=naming, headers=clerk), 422, "can name no file")
