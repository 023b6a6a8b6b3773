"""With `--json`, a failure prints one problem: the same that its route answers with."""

import json
from pathlib import Path

import pytest

from events.refusals import Unavailable
from ledger.application import Ledger
from tests.served import serving

PRICE = "price zse-energia/DD2 --on"


def test_a_problem_is_the_same_as_over_http(cli):
    asked = {
        (f"{PRICE} 2030-01-01", 1): "zse-energia/DD2/price?on=2030-01-01",
        ("price zse-energia/DD22 --on 2018-01-01", 1): "zse-energia/DD22/price?on=2018-01-01",
        (f"{PRICE} 2018-13-01", 2): "zse-energia/DD2/price?on=2018-13-01",
        ("price zse-energia/DD2", 2): "zse-energia/DD2/price",
    }
    with serving("tariff-ledger.sqlite") as client:
        for (line, status), route in asked.items():
            for language in ("en", "sk"):
                answer = client.get(f"/v1/tariffs/{route}", headers={"Accept-Language": language})
                ran = cli(f"{line} --json --lang {language}")
                assert (ran.status, json.loads(ran.out)) == (status, answer.json())


@pytest.mark.parametrize(
    ("line", "status", "code"),
    [
        ("price zse-energia/DD22 --on 2018-01-01", 1, "unknown_tariff"),
        ("record absent.yaml", 1, "file_faults"),
        ("token create billing --scope everything", 2, "invalid_input"),
        ("cancel ' '", 2, "invalid_input"),
        ("prove", 2, "event_or_since"),
        ("acts --colour", 2, "unknown_option"),
        ("prize", 2, "unknown_command"),
        ("acts --lang de", 2, "unknown_language"),
    ],
)
def test_json_adds_the_problem_and_changes_nothing_else(cli, line, status, code):
    plain, ran = cli(line), cli(f"{line} --json")
    assert (plain.status, plain.out) == (status, "")
    assert (ran.status, ran.err, json.loads(ran.out)["code"]) == (status, plain.err, code)


def test_a_files_faults_are_listed_with_their_places(cli):
    Path("usage.csv").write_text(
        "supply_point,tariff,from,to,kwh\nA,zse-energia/DD2,2018-01-01,2018-12-31,much\n"
    )
    (error,) = json.loads(cli("rebill usage.csv --out o.csv --json").out)["errors"]
    assert (error["file"], error["line"], error["field"]) == ("usage.csv", 2, "kwh")


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("export - --position 9999", 1),
        ("export - --position x", 2),
        ("notes --out=- --colour", 2),
        ("price zse-energia/DD2 --evidence -", 2),
    ],
)
def test_where_a_result_has_standard_output_the_problem_goes_to_standard_error(cli, line, status):
    ran = cli(f"{line} --json")
    assert (ran.status, ran.out) == (status, "")
    assert json.loads(ran.err[ran.err.index("{\n") :])["status"] in (404, 422)


def test_a_refusal_after_the_answer_adds_no_second_document(cli, monkeypatch):
    def close_and_fail(ledger, *_):
        ledger.log.close()
        raise Unavailable("overtaken_too_often")

    monkeypatch.setattr(Ledger, "__exit__", close_and_fail)
    ran = cli("token list --json")
    assert (ran.status, json.loads(ran.out)) == (1, {"tokens": []})
    assert "try again" in ran.err
