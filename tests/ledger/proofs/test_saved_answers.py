"""Evidence and manifests outlive a release's wording, but not a change of a figure or an act.

The files in `format-1` were made from the store's format-1 ledger by the first release, under
arithmetic 1. They never change.
"""

import hashlib
import json
import shutil
from pathlib import Path

import pytest

HERE = Path(__file__).parent
MANIFEST = "bills.dat.manifest.json"


@pytest.fixture(autouse=True)
def _old_files(cli):
    shutil.copytree(HERE / "format-1", ".", dirs_exist_ok=True)
    Path("tariff-ledger.sqlite").unlink()
    cli("init --empty")
    cli(f"restore {HERE.parent / 'store/format-1.jsonl'}")


def edit(name, *changes):
    """Each change is a path of keys, and then the new value."""
    content = json.loads(Path(name).read_text("utf-8"))
    for *path, key, value in changes:
        part = content
        for step in path:
            part = part[step]
        part[key] = value
    Path(name).write_text(json.dumps(content))


def test_the_first_release_s_files_verify(cli):
    # Fees of 12 * 10 * 0.10; 181 kWh at 0.20, 92 at the cap of 0.15 and 92 at 0.25; VAT of 20 %.
    assert cli("verify-evidence bill.json --json").json["answer"]["gross"] == "102.00"
    assert cli("verify-evidence price.json --json").json["answer"]["prices"][0]["price"] == "0.15"
    assert cli(f"repeat {MANIFEST} --json").json["identical"]


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("bill.json", ("lines", -1, "basis", "In other words.")),
        ("bill.json", ("warnings", ["In other words."])),
        ("bill.json", ("arithmetic", 0)),
        ("bill.json", ("notices", [{"code": "from-a-later-release"}])),
        ("price.json", ("prices", -1, "basis", "In other words.")),
        ("price.json", ("prices", 0, "later", "1.00")),
        ("price.json", ("acts", 0, "note", "In other words.")),
    ],
)
def test_evidence_does_not_depend_on_wording(cli, name, change):
    edit(name, ("answer", *change))
    assert cli(f"verify-evidence {name} --json").json["ok"]


@pytest.mark.parametrize(
    ("name", "change", "named"),
    [
        ("bill.json", ("gross", "102.01"), "gross is 102.00, not 102.01"),
        ("bill.json", ("lines", 0, "acts", ["X"]), "lines[0].acts"),
        ("bill.json", ("lines", []), "lines has 4 entries, not 0"),
        ("bill.json", ("taxes", 0, {}), "taxes[0].rate is missing"),
        ("price.json", ("prices", 0, "set_by", "X"), "prices[0].set_by"),
        ("price.json", ("prices", -1, "rule", None), "rule is"),
        ("price.json", ("acts", 0, "status", "annulled"), "acts[0].status"),
    ],
)
def test_evidence_names_the_figure_or_act_that_differs(cli, name, change, named):
    edit(name, ("answer", *change))
    ran = cli(f"verify-evidence {name}")
    assert (ran.status, named in ran.out) == (1, True), ran.out


def test_other_figures_under_another_arithmetic_say_so(cli):
    edit("bill.json", ("answer", "arithmetic", 0), ("answer", "net", "1.00"))
    edit(MANIFEST, ("arithmetic", 0), ("totals", "net", "1.00"))
    for ran in (cli("verify-evidence bill.json"), cli(f"repeat {MANIFEST}")):
        assert ran.status == 1
        assert "net is 85.00, not 1.00" in ran.out
        assert "from arithmetic 0" in ran.out


def test_a_run_is_repeated_though_its_rejects_were_worded_otherwise(cli):
    reworded = Path("rejects.csv").read_bytes().replace(b"is negative", b"is below zero")
    Path("rejects.csv").write_bytes(reworded)
    digest = hashlib.sha256(reworded).hexdigest()
    edit(MANIFEST, ("parts", 0, "rejects", "sha256", digest), ("arithmetic", 0))
    repetition = cli(f"repeat {MANIFEST} --json").json
    assert (repetition["identical"], repetition["warnings"]) == (True, [])
