from pathlib import Path

import pytest
import yaml

CASES = yaml.safe_load(Path(__file__).with_name("worked_cases.yaml").read_text(encoding="utf-8"))


def cases(key):
    chosen = [(case["command"], case[key]) for case in CASES if key in case]
    return pytest.mark.parametrize(("command", "expected"), chosen, ids=[c for c, _ in chosen])


@cases("energy")
def test_a_price(cli, command, expected):
    [row] = [r for r in cli(f"{command} --json").json["prices"] if r["component"] == "energy"]
    assert {name: row[name] for name in expected} == expected


@cases("totals")
def test_a_bill(cli, command, expected):
    bill = cli(f"{command} --json").json
    assert [bill["net"], bill["vat"], bill["gross"]] == expected


@cases("refused_naming")
def test_a_refusal(cli, command, expected):
    ran = cli(command)
    assert (ran.status, ran.out) == (1, "")
    assert [name for name in expected if name not in ran.err] == []


def test_diff_gives_the_fourteen_rises_printed_in_the_decision(cli):
    changes = cli("diff zse-energia --from 2017-12-31 --to 2018-01-01 --json").json["changes"]
    households = ["12.03", "8.13", "19.75", "19.50", "8.30", "8.15", "5.09", "7.05"]
    businesses = ["23.50", "16.18", "13.27", "13.82", "13.41", "11.76"]
    assert [change["percent"] for change in changes] == households + businesses
