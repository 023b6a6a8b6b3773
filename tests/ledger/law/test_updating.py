"""A ledger that holds the first release's records comes to a new one's answers by `update`."""

import re
import shutil
from pathlib import Path

from ledger.application import Ledger
from ledger.intake import bundled
from ledger.queries.questions import ListQuestion, RangeQuestion

RELEASED = Path(__file__).with_name("released")
DOCUMENTS = "energetika-slovensko", "energoblok", "kordservice", "spp", "zse-energia"


def answers(ledger):
    question = RangeQuestion.model_validate({"from": "2004-01-01", "to": "2030-01-01"})
    tariffs = ledger.tariffs(ListQuestion()).tariffs
    return {e.tariff: (e.activity, ledger.schedule(e.tariff, question).periods) for e in tariffs}


def test_an_updated_ledger_answers_as_a_new_one(cli, tmp_path, monkeypatch):
    folder = shutil.copytree(RELEASED, tmp_path / "released")
    for name in DOCUMENTS:
        text = (bundled.BUNDLED_RECORDS / f"{name}.yaml").read_text("utf-8")
        (folder / f"{name}.yaml").write_text(re.sub(",? +activity: supply", "", text), "utf-8")
    with monkeypatch.context() as patched:
        patched.setattr(bundled, "BUNDLED_RECORDS", folder)
        assert cli("init --ledger old.sqlite").status == 0
    assert cli("price urso/tps --on 2024-01-01 --ledger old.sqlite").status == 1
    assert cli("update --apply --ledger old.sqlite").status == 0
    with Ledger.open("old.sqlite") as old, Ledger.open("tariff-ledger.sqlite") as new:
        assert answers(old) == answers(new)
