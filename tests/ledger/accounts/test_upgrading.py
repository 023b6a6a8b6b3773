"""The accounts that the first release kept, with its faults in them. The file never changes.

`arithmetic-1.jsonl` is that release's export of a made-up ledger. Each bill is for 2024:

- B-000001 of OM-1 has 10,000 kWh at a listed 0.10. A later amendment of the decision, which is
  known by citation, allows only 0.09, and no note was issued.
- B-000002 is for gas under a cap that stands alone, and has the VAT of electricity.
- B-000003 of om-1 is like the first, but was issued with that amendment on record.
- F1 was imported ten times too high, and N-000001 credits that in the name of a decision.
"""

from pathlib import Path

import pytest

from tests.desk import amendment


@pytest.fixture
def upgraded(cli, new_office):
    Path("tariff-ledger.sqlite").unlink()
    cli("init --empty")
    assert cli(f"restore {Path(__file__).with_name('arithmetic-1.jsonl')}").status == 0
    return new_office


def test_a_missed_refund_is_made_and_the_new_arithmetic_alone_causes_no_note(cli, upgraded):
    upgraded.record(amendment("OTHER", "D", "2026-01-01", "2026-01-01", "0.08"))
    assert [(n["bill"], n["net"], n["acts"], n["arithmetic"]) for n in upgraded.settle()] == [
        ("B-000001", "-100.00", ["CUT"], 2)
    ]
    # 23 % of 1,460.00 is 335.80.
    assert (
        "B-000002 stands at 1752.00 gross, and this release's arithmetic gives 1795.80"
        in cli("settle").err
    )
    shown = cli("show B-000002 --json").json
    assert (shown["vat"], shown["arithmetic"]) == ("292.00", 1)
    assert cli("verify --json").json["ok"]


def test_a_note_that_blamed_a_decision_is_reversed_and_the_mismatch_shows(cli, upgraded):
    assert cli("reverse N-000001 --json").json["gross"] == "1080.00"
    assert upgraded.left("--supply-point tenfold") == ["mismatch"]


def test_two_ids_that_look_alike_both_stay_in_use(upgraded):
    january = "acme/T --from 2025-01-01 --to 2025-01-31 --kwh 1"
    assert [upgraded.issue(point, january).status for point in ("OM-1", "om-1", "Om-1")] == [
        0,
        0,
        1,
    ]
