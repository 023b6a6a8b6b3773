"""Evidence and manifests outlive a release's wording, but not a change of a figure or an act.

The files in `format-1` were made from the store's format-1 ledger by the first release, under
arithmetic 1. They never change.
"""

import hashlib
import json
import shutil
from pathlib import Path

import pytest

from api.messages.words import Words, speaking
from ledger.application import Ledger
from ledger.proofs.evidence import Evidence, check_evidence, evidence_for, save_evidence
from ledger.proofs.findings import Trust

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
        ("bill.json", ("notices", "not even a list")),
        ("bill.json", ("lines", -1, "basis_notice", {"code": "from_a_later_release"})),
        ("price.json", ("notices", [{"code": "x", "params": {"price": "9.99"}, "text": "Inak."}])),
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


def save_again(name, language):
    """Ask a released file's question again, and save the evidence in that language."""
    old = Evidence.model_validate_json(Path(name).read_bytes())
    with speaking(Words(language)), Ledger.open("tariff-ledger.sqlite") as ledger:
        save_evidence(ledger, evidence_for(ledger, old.question, old.position, None), Path(name))
    return json.loads(Path(name).read_bytes())


@pytest.mark.parametrize("name", ["bill.json", "price.json"])
@pytest.mark.parametrize(("saved_in", "checked_in"), [("sk", "en"), ("en", "sk"), (None, "sk")])
def test_evidence_verifies_in_another_language_than_its_own(name, saved_in, checked_in):
    if saved_in:
        opening = {"en": "These events are", "sk": "Tieto udalosti sú"}[saved_in]
        assert save_again(name, saved_in)["limit"].startswith(opening)
    with speaking(Words(checked_in)):
        checked = check_evidence(Path(name), Trust())
    assert (checked.ok, checked.failures) == (True, ())


def test_a_new_evidence_file_has_only_the_keys_that_the_first_release_accepts():
    released = json.loads(Path("bill.json").read_bytes())
    assert save_again("bill.json", "sk").keys() == released.keys()


def test_a_difference_is_told_with_slovak_figures_and_typed_parameters():
    edit("bill.json", ("answer", "gross", "102.01"), ("answer", "uncertain", True))
    with speaking(Words("sk")):
        verdict = check_evidence(Path("bill.json"), Trust()).model_dump()
    notice, arithmetic = verdict["failure_notices"]
    assert (arithmetic["code"], arithmetic["params"]["saved"]) == (
        "saved_under_other_arithmetic",
        1,
    )
    assert "pole gross má hodnotu 102,00, nie 102,01" in notice["text"]
    assert [difference["params"] for difference in notice["params"]["differences"]] == [
        {"field": "uncertain", "now": "false", "saved": "true"},
        {"field": "gross", "now": "102.00", "saved": "102.01"},
    ]


def test_the_first_release_s_bill_and_note_verify_but_are_not_recomputed(cli):
    verdict = cli("verify --json").json
    unproved = {notice["code"]: notice["params"] for notice in verdict["not_proved_notices"]}
    assert (verdict["ok"], unproved["older_bills_not_proved"]) == (True, {"count": 1})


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
