"""A usage row that names its own file of intervals or readings. The prices are made up."""

import json
from hashlib import sha256
from pathlib import Path

import pytest

from tests.served import serving

ACTS = """
parties: [{id: acme, name: Acme}]
acts:
  - {kind: series, party: acme, number: S, name: spot, unit: EUR/MWh, values: {2024-03-01: %s}}
  - kind: price_list
    party: acme
    number: P
    from: 2024-01-01
    prices: [{tariff: T, component: energy, price: 10, unit: EUR/MWh, rule: {plus: acme/spot}}]
"""
USAGE = """\
supply_point,tariff,from,to,kwh,intervals,readings
A,acme/T,2024-03-01,2024-03-01,,meters\\a.csv,
B,zse-energia/DD2,2018-01-01,2018-12-31,,,meters/b.csv
C,zse-energia/DD2,2018-01-01,2018-12-31,2500,,
"""
# A: 12 × 10 kWh at 50 + 10 and 12 × 20 kWh at 150 + 10 EUR/MWh. B and C: 7.80 + 0.0452 a kWh.
NET = ["45.60", "53.00", "120.80"]


@pytest.fixture
def usage(cli):
    Path("acts.yaml").write_text(ACTS % ([50] * 12 + [150] * 12))
    assert cli("record acts.yaml").status == 0
    Path("in/meters").mkdir(parents=True)
    hours = (f"2024-03-01 {hour:02}:00,{10 if hour < 12 else 20}\n" for hour in range(24))
    Path("in/meters/a.csv").write_text("start,kwh\n" + "".join(hours))
    Path("in/meters/b.csv").write_text("day,kwh\n2017-12-31,500\n2018-12-31,1500\n")
    (path := Path("in/usage.csv")).write_text(USAGE)
    return path


def test_the_rows_are_rebilled_and_their_files_are_in_the_manifest(cli, usage):
    assert cli(f"rebill {usage} --out out.csv").status == 0
    assert [row.split(",")[3] for row in Path("out.csv").read_text().splitlines()[1:]] == NET
    [part] = json.loads(Path("out.csv.manifest.json").read_text())["parts"]
    assert {each["path"]: each["sha256"] for each in part["named"]} == {
        str(path): sha256(path.read_bytes()).hexdigest() for path in Path("in/meters").iterdir()
    }
    assert cli("repeat out.csv.manifest.json").status == 0
    Path("in/meters/b.csv").write_text("day,kwh\n2017-12-31,501\n2018-12-31,1501\n")
    assert "b.csv" in cli("repeat out.csv.manifest.json").err


def test_an_issued_bill_holds_its_intervals_and_is_settled_without_the_file(cli, usage):
    assert cli(f"issue {usage} --allow-uncertain --json").json["net"] == "219.40"
    assert cli(f"issue {usage} --allow-uncertain --json").json["unchanged"] == 3
    Path("in/meters/a.csv").unlink()
    Path("acts.yaml").write_text(ACTS % ([50] * 12 + [140] * 12))
    assert cli("record acts.yaml --correct typo").status == 0
    [note] = cli("settle --allow-uncertain --json").json["documents"]
    assert (note["supply_point"], note["net"]) == ("A", "-2.40")


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("meters/c.csv", "usage.csv:3: readings: in/meters/c.csv: cannot be read"),
        ("/meters/b.csv", "must be a path relative"),
        ("C:\\b.csv", "must be a path relative"),
        ("b" * 300, "must be a path relative"),
    ],
    ids=["absent", "absolute", "drive", "long"],
)
def test_a_file_that_cannot_be_read_is_its_rows_fault(cli, usage, name, message):
    usage.write_text(USAGE.replace("meters/b.csv", name))
    assert message in cli(f"rebill {usage} --out out.csv").err
    assert cli(f"rebill {usage} --out out.csv --rejects bad.csv --json").json["rows"] == 2
    assert cli("repeat out.csv.manifest.json").status == 0


def test_a_named_file_is_not_overwritten(cli, usage):
    assert cli(f"rebill {usage} --out in/meters/b.csv").status == 1
    assert Path("in/meters/b.csv").read_text().startswith("day,kwh")


def test_a_multiplier_is_not_dropped_beside_a_file(cli, usage):
    row = "B,zse-energia/DD2,2018-01-01,2018-12-31,meters/b.csv,40"
    usage.write_text(f"supply_point,tariff,from,to,readings,multiplier\n{row}")
    assert "multiplier: does not apply" in cli(f"issue {usage}").err


def test_an_upload_cannot_name_a_file(cli, usage):
    token = cli("token create a --scope accounts:read --json").json["token"]
    with serving("tariff-ledger.sqlite") as http:
        http.headers["Authorization"] = f"Bearer {token}"
        answer = http.post("/v1/rebills?may_name_files=true", content=USAGE)
        assert answer.status_code == 422
        summary = http.post("/v1/rebills", content=USAGE).json()
        assert summary["rows"] == 1
        rejects = http.get(summary["out"].replace("result", "rejects")).text
    assert rejects.count("an uploaded usage file cannot") == 2
