"""What a result file may be called, and what may reach the terminal."""

import json
import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest

from tests.served import PRODUCT

HEADER = "supply_point,tariff,from,to,kwh\n"
ROW = ",zse-energia/DD2,2017-07-01,2018-06-30,2500\n"
PRICE = "price zse-energia/DD2 --on 2018-01-01"
CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202e]")


@pytest.fixture(autouse=True)
def _usage(cli):
    Path("usage.csv").write_text(f"{HEADER}007{ROW}")


def files():
    return {path.name for path in Path().iterdir() if ".sqlite" not in path.name}


def run(line):
    return subprocess.run([PRODUCT, *shlex.split(line)], capture_output=True, check=False)


@pytest.mark.parametrize(
    "line",
    [
        *(f"notes --out {name}" for name in ("n.pdf", "n.cvs", "n.pdf --format csv")),
        *(f"rebill usage.csv --out {name}" for name in ("o.json", "o.tsv", "o.csv.gz")),
        *(f"rebill usage.csv --out o.csv {o}" for o in ("--lines l.pdf", "--rejects r.xlsx")),
        *("export log.xlsx", "export log.jsonl.gz", f"{PRICE} --evidence e.pdf", "keygen k.pdf"),
    ],
)
def test_a_name_that_promises_another_format_is_refused(cli, line):
    ran = cli(line)
    assert (ran.status, "name it ." in ran.err.lower(), files()) == (1, True, {"usage.csv"})


@pytest.mark.parametrize("name", ["bills", "bills.txt", "bills.CSV", "bills.dat --format csv"])
def test_a_name_that_promises_nothing_else_gets_csv(cli, name):
    assert cli(f"rebill usage.csv --out {name}").status == 0
    assert Path(name.split()[0]).read_text().endswith("116.52,23.30,139.82\n")


@pytest.mark.parametrize(
    "line",
    ["export {} --json", "notes --out {}", "rebill usage.csv --out {}", f"{PRICE} --evidence {{}}"],
)
def test_a_dash_puts_the_file_alone_on_standard_output(cli, line):
    ran = run(line.format("-"))
    assert (ran.returncode, files(), bool(ran.stderr)) == (0, {"usage.csv"}, True)
    cli(line.format("file"))
    assert ran.stdout == Path("file").read_bytes()


@pytest.mark.parametrize("line", ["keygen -", "init --ledger -"])
def test_a_dash_that_cannot_be_standard_output_makes_no_file(cli, line):
    assert (cli(line).status > 0, files()) == (True, {"usage.csv"})


@pytest.mark.parametrize("character", ["\x1b", "\x9b", "\u202e"])
def test_control_characters_reach_neither_the_terminal_nor_the_results(cli, character):
    name = f"a{character}[2Jb"
    Path(f"{name}.csv").write_text(f"{HEADER}{name}{ROW}007\x1f{ROW}", "utf-8")
    rebill = f"rebill '{name}.csv' --out '{name}.out.csv' --lines l.csv --rejects r.csv"
    lines = [rebill, f"{rebill} --json", f"export '{name}'", f"notes --out '{name}'"]
    lines += [f"record '{name}'", f"check '{name}'", f"check '--{name}'", f"draft '{name}.csv'"]
    printed = [ran.out + ran.err for ran in map(cli, lines)]
    results = [f"{name}.out.csv", f"{name}.out.csv.manifest.json", "l.csv", "r.csv"]
    written = [Path(result).read_text("utf-8") for result in results]
    assert [text for text in printed + written if CONTROL.search(text)] == []
    assert written[0].splitlines()[1:] == ["007,2017-07-01,2018-06-30,116.52,23.30,139.82"]
    assert "holds a control character" in written[3]
    assert json.loads(written[1])["parts"][0]["source"]["path"] == f"{name}.csv"


def test_a_file_name_that_is_no_utf_8_does_not_crash():
    Path("usage.csv").rename(name := os.fsdecode(b"spotreba-\xe8.csv"))
    ran = run(f"rebill {name} --out o.csv --json")
    assert b"Traceback" not in ran.stderr
    assert ran.returncode == 1
    assert b"Rename" in ran.stderr
