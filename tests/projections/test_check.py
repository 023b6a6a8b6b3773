from pathlib import Path

import pytest

from ledger.queries.questions import ListQuestion
from tests.desk import act_file, annulment, repeal, schedule

D = schedule("D", "2023-01-01", "0.10")


def found(desk, **fields):
    findings = desk.ledger.check(ListQuestion(**fields)).findings
    return [(f.kind, *f.subjects, *(str(days.period) for days in f.days)) for f in findings]


@pytest.mark.parametrize(
    ("acts", "expected"),
    [
        ([D, schedule("L", "2023-01-01", "0.10", kind="price_list")], []),
        (
            [D, schedule("L", "2023-02-01", "0.11", kind="price_list")],
            [("above_decision", "T", "from 2023-02-01")],
        ),
        (
            [D, repeal("R", "D", "2024-01-01"), schedule("E", "2024-01-03", "1")],
            [("gap", "T", "from 2024-01-01 to 2024-01-02")],
        ),
        (
            [
                D,
                repeal("R", "D", "2024-01-01"),
                schedule("E", "2024-01-01", "1"),
                annulment("N", "R"),
            ],
            [("overlap", "D", "E", "from 2024-01-01")],
        ),
        ([schedule("D", "1999-12-31", "1")], [("gap", "T", "on 1999-12-31")]),
        ([schedule("D", "2023-01-01", "0.333, printed_gross: 0.40")], []),
        ([schedule("D", "2023-01-01", "0.333, printed_gross: 0.399")], [("gross_mismatch", "D")]),
        ([schedule("D", "2023-01-01", "1, evidence: inferred, reason: r")], [("inferred", "D")]),
        ([schedule("D", "2023-01-01", None)], [("cited_only", "D")]),
        (
            [schedule("D", "2023-01-01", "1", more="conflicts: [{about: Two dates.}]")],
            [("source_conflict", "D")],
        ),
        (
            [
                "- {kind: series, party: state, number: S, name: s, unit: kWh/m3,"
                " values: {2023-01: 1, 2023-03: 1}}"
            ],
            [("gap", "state/s", "from 2023-02-01 to 2023-02-28")],
        ),
    ],
)
def test_each_weakness_is_found_with_its_days(desk, acts, expected):
    desk.record(*acts)
    assert found(desk) == expected


def test_the_bundled_records_have_notices_and_no_error(stocked):
    assert ("gap", "tps", "from 2025-01-01 to 2025-12-31") in found(stocked, party="urso")
    assert stocked.ledger.check(ListQuestion()).errors == 0


def test_a_pipeline_can_use_the_exit_status(cli):
    assert [cli(f"check {more}").status for more in ("", "--strict", "kordservice --strict")] == [
        0,
        1,
        0,
    ]
    dearer = schedule("L", "2019-01-01", "0.05", kind="price_list").replace("acme", "zse-energia")
    Path("list.yaml").write_text(act_file(dearer.replace("tariff: T", "tariff: DD2")))
    cli("record list.yaml")
    ran = cli("check")
    assert (ran.status, "above the 0.0452 EUR/kWh of 0005/2018/E" in ran.out) == (1, True)
