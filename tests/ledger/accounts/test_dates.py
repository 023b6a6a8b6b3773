from datetime import UTC, datetime, timedelta

import pytest

from tests.ledger.accounts.office import CUT, THE_BILL, YEAR


@pytest.fixture
def cut(supplier):
    supplier.issue(bill=THE_BILL)
    supplier.record(CUT)
    return supplier


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("settle --date 2015-03-02", "before bill B-000001, which is dated 2025-01-15"),
        ("settle --date 2025-01-14 --dry-run", "before bill B-000001"),
        ("cancel B-000001 --date 2015-03-02", "before bill B-000001"),
        (f"bill {YEAR} --kwh 1 --issue --supply-point Q --date 2205-01-15", "five years ahead"),
        ("settle --date 2205-10-01", "more than five years ahead"),
    ],
)
def test_a_date_that_cannot_be_right_is_refused(cli, cut, command, cause):
    head = cli("checkpoint").json["size"]
    ran = cli(command)
    assert (ran.status, cause in ran.err, cli("checkpoint").json["size"]) == (1, True, head)


def test_a_note_that_is_dated_before_its_cause_earns_a_warning(cut):
    [warning] = cut.settlement("--date 2025-01-15")["warnings"]
    assert "before the issue of CUT, 2025-09-01" in warning


def test_a_note_on_a_bill_dated_ahead_takes_that_date(supplier):
    ahead = datetime.now(UTC).date() + timedelta(30)
    supplier.issue(bill=f"{YEAR} --kwh 1000 --date {ahead}")
    supplier.record(CUT)
    assert [note["date"] for note in supplier.settle()] == [str(ahead)]
