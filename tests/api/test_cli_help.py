"""Finding one's way on the command line: help, usage lines, completion and `today`."""

import os
import re
import subprocess
from datetime import UTC, datetime
from pathlib import Path

import pytest

from api.cli import subcommand
from api.cli.commands import MODULES
from tests.served import PRODUCT


def test_commands_are_grouped_by_job_with_whole_summaries(cli):
    sections = cli("--help").out.partition("Keep the records:")[2]
    assert re.search(r"^Compute bills:\n  bill ", sections, re.MULTILINE)
    assert "..." not in sections


@pytest.mark.parametrize(
    "line",
    [
        "record FILE... [OPTIONS]",
        "price TARIFF --on DAY [OPTIONS]",
        "bill [TARIFF...] [OPTIONS]",
        "check [PARTY] [OPTIONS]",
        "token revoke NAME [OPTIONS]",
    ],
)
def test_a_usage_line_reads_as_it_is_typed(cli, line):
    command = re.match("[a-z ]+", line)[0]
    assert cli(f"{command} --help").out.startswith(f"Usage: tariff-ledger {line}\n")
    assert cli(f"{command} --no-such").err.startswith(f"Usage: tariff-ledger {line}\n")


def test_no_help_shows_a_python_type(cli):
    for name in [*MODULES, "token create"]:
        assert re.findall(r"<\w[^>]*>|\{[A-Z].*\}", cli(f"{name} --help").out) == []


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("re", {"record", "rebill", "restore"}),
        ("price x --is", {"--issued-by"}),
        ("token c", {"create"}),
    ],
)
def test_bash_completes_commands_and_options(cli, typed, offered):
    asking = f"""COMP_WORDS=(tariff-ledger {typed}); COMP_CWORD={len(typed.split())}
        _tariff_ledger_completion tariff-ledger; echo "${{COMPREPLY[@]}}" """
    path = {"PATH": f"{Path(PRODUCT).parent}{os.pathsep}{os.environ['PATH']}"}
    script = cli("completion bash").out + asking
    printed = subprocess.check_output(["bash", "-c", script], env=os.environ | path, text=True)
    assert offered <= set(printed.split())
    assert all(word.startswith(typed.split()[-1]) for word in printed.split())


def test_an_unknown_shell_is_wrong_usage(cli):
    ran = cli("completion csh")
    assert (ran.status, "bash, zsh, fish or powershell" in ran.err) == (2, True)


@pytest.fixture
def just_after_new_year(monkeypatch):
    """It is 2018 in Bratislava, and still 2017 in Greenwich."""

    class Clock:
        now = datetime(2017, 12, 31, 23, 30, tzinfo=UTC).astimezone

    monkeypatch.setattr(subcommand, "datetime", Clock)


@pytest.mark.usefixtures("just_after_new_year")
@pytest.mark.parametrize("word", ["today", "dnes", "Today"])
def test_today_is_the_day_in_bratislava(cli, word):
    answer = cli(f"price zse-energia/DD2 --on {word} --issued-by={word} --json").json
    assert (answer["on"], answer["issued_by"]) == ("2018-01-01", "2018-01-01")
    bill = f"bill zse-energia/DD2 --from 2017-07-01 --to {word} --kwh 1 --advance {word}=1.20"
    assert cli(f"{bill} --json").json == cli(f"{bill.replace(word, '2018-01-01')} --json").json


def test_today_is_only_a_day_where_a_day_is_asked_for(cli):
    bill = "bill kordservice/DD2 --from 2020-01-01 --to 2020-01-31 --kwh 1"
    assert cli(f"{bill} --issue --supply-point today --json").json["supply_point"] == "today"
    assert cli("price zse-energia/DD2 --on todays").status == 2
