import os
import subprocess
from pathlib import Path

import pytest

from api.cli.commands import MODULES
from tests.desk import act_file, schedule
from tests.served import PRODUCT

PRICE = "price zse-energia/DD2 --on 2017-12-31"


def test_a_price_reads_like_an_auditors_note(cli):
    ran = cli(PRICE)
    energy = next(line for line in ran.out.splitlines() if line.startswith("energy"))
    assert energy.split()[1:4] == ["0.0418", "0.05016", "EUR/kWh"]
    assert "Decision 0027/2017/E, issued 2016-11-30" in ran.out
    assert "amended by 0207/2017/E and 16/15588/17/RR" in ran.out
    assert "repealed by 0005/2018/E (issued 2017-11-27) from 2018-01-01, ex nunc" in ran.out
    assert "acts on record" in ran.out
    assert ran.err.startswith("Warning: ")


@pytest.mark.parametrize(
    ("command", "shown"),
    [
        ("tariffs spp", "area=SSD|VSD|ZSD"),
        ("acts", "repealed by 0005/2018/E"),
        ("history zse-energia/DD2", "no price from 2022-01-01"),
        ("history 0027/2017/E", "repealed ex nunc"),
        ("history zse-energia/0005/2018/E", "part III.5 b)"),
        ("diff zse-energia/DD2 --from 2017-12-31 --to 2018-01-01", "+8.13"),
        ("diff zse-energia/DD2 --on 2018-01-01 --before 0", "none"),
        ("bill zse-energia/DD2 --from 1.7.2017 --to 30.6.2018 --kwh 2500,0", "gross 139.82"),
    ],
)
def test_each_answer_has_a_form_for_a_person(cli, command, shown):
    assert shown in cli(command).out


@pytest.mark.parametrize("typed", ["zse-energia/dd2", "zse-enrgia/DD2", "zse/DD2", "DD2"])
def test_a_mistyped_tariff_suggests_the_nearest(cli, typed):
    ran = cli(f"price {typed} --on 2018-01-01")
    assert ran.status == 1
    assert "zse-energia/DD2" in ran.err


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("price zse-energia/DD2", "--on"),
        ("price zse-energia/DD2 --on 03/04/2018", "--on: '03/04/2018' does not show"),
        (f"{PRICE} --position -1", "--position"),
        (f"{PRICE} --position 0 --recorded-by 2026-01-01", "not both"),
        (f"{PRICE} --set aid", "--set: 'aid' must be a name and a value"),
        (f"{PRICE} --set aid=yes --set aid=no", "set twice"),
        ("bill spp/DD2 --from 2021-02-01 --to 2021-01-01", "before it starts"),
        ("bill spp/DD2 --from 2021-01-01 --to 2021-02-01 --vt -1", "--vt: -1 is negative"),
        ("bill spp/DD2 --from 2021-01-01 --to 2021-02-01 --kwh 2,500", "2.500 or 2500"),
        ("diff spp --on 2021-01-01", "compare two days"),
        (f"--ledger a {PRICE} --ledger b", "one ledger"),
    ],
)
def test_wrong_usage_exits_with_2(cli, command, cause):
    ran = cli(command)
    assert (ran.status, ran.out) == (2, "")
    assert cause in ran.err


def test_the_ledger_is_named_by_flag_or_by_variable(cli, monkeypatch):
    assert cli("--ledger empty.sqlite init --empty --json").json["position"] == 0
    assert cli("tariffs --ledger empty.sqlite --json").json["tariffs"] == []
    monkeypatch.setenv("TARIFF_LEDGER", "empty.sqlite")
    assert cli(PRICE).status == 1
    assert cli(f"{PRICE} --ledger tariff-ledger.sqlite").status == 0


def test_users_text_is_not_markup(cli):
    act = schedule('"[/bold] :smile:"', "2023-01-01", "0.012345")
    Path("a.yaml").write_text("parties: [{id: acme, name: Acme}]\n" + act_file(act))
    assert "[/bold] :smile:" in cli("record a.yaml --author Jana").out
    assert "0.012345" in cli("price acme/T --on 2023-01-01").out
    assert "by Jana" in cli("history '[/bold] :smile:'").out


@pytest.mark.parametrize("command", MODULES)
def test_help_has_an_example(cli, command):
    assert f"  tariff-ledger {command}" in cli(f"{command} --help").out


def run_apart(command, **variables):
    line = [PRODUCT, *command.split()]
    return subprocess.run(line, capture_output=True, text=True, env=os.environ | variables)


@pytest.mark.usefixtures("cli")
def test_a_narrow_locale_causes_no_crash():
    ran = run_apart("tariffs zse-energia", PYTHONIOENCODING="ascii")
    assert (ran.returncode, "DomovKlasik" in ran.stdout) == (0, True)
