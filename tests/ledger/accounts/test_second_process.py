"""Long jobs with a real second process: it changes no answer, and nothing stale of it is used.

The made-up bills are for 100 kWh in January 2023. A asks 1.00 for a kWh, and VAT is 20 %.
"""

import psutil
import pytest

from events.refusals import BadInput, Unavailable
from ledger.accounts import reports
from ledger.accounts.settling import _Settling
from ledger.processes import second, workers
from ledger.proofs import verification
from ledger.proofs.derived import EventsRead
from ledger.proofs.findings import Trust
from ledger.reviewing import selection
from ledger.state.as_of import AsOf
from ledger.store import index
from tests.desk import VAT, Desk, annulment
from tests.ledger.accounts.test_beside_others import (
    CUT,
    A,
    filed,
    issue_all,
    issue_one,
    meanwhile,
    settle,
    standing,
)
from tests.ledger.accounts.test_in_bulk import Twins, bill_real_tariffs_and_cut_vat
from tests.ledger.store.outside import sql


@pytest.fixture(autouse=True)
def results(monkeypatch):
    """Start a second process for the smallest job, and list the results that it gives."""
    given, original = [], second.result_of

    def noted(future):
        given.extend([result] if (result := original(future)) else [])
        return result

    monkeypatch.setattr(second, "usable_cores", lambda: 2)
    monkeypatch.setattr(second, "ITEMS_BEFORE_IT_STARTS", 0)
    monkeypatch.setattr(verification, "FEWEST_FOR_A_PROCESS", 0)
    monkeypatch.setattr(selection, "BILLS_IN_A_BATCH", 4)
    for module in (second, verification):
        monkeypatch.setattr(module, "result_of", noted)
    with second.second_process_allowed():
        yield given
    children = (child.as_dict(["cmdline"], []) for child in psutil.Process().children())
    assert not any(workers.__name__ in child["cmdline"] for child in children)


@pytest.fixture
def cut(desk, tmp_path):
    """Eight bills, and an act that lowers each by 10."""
    desk.record(A)
    issue_all(desk, tmp_path, 8)
    desk.record(CUT)
    return desk


def test_the_whole_job_on_each_store(new_location, tmp_path, results):
    with (desk := Desk(new_location)).ledger:
        desk.record(VAT, A)
        assert issue_all(desk, tmp_path, 8).gross == 960
        effects = desk.record(CUT, dry_run=True).effects
        assert [bill.delta_gross for bill in effects.bills] == [-12] * 8
        desk.record(CUT)
        assert len(reports.impact_of(desk.ledger, "CUT", AsOf()).bills) == 8
        notes = settle(desk.ledger, series="2023").documents
        assert [(n.number, n.gross) for n in notes] == [
            (f"N-2023-{n:06}", -12) for n in range(1, 9)
        ]
        assert verification.verify(desk.ledger.log, Trust()).ok
    assert len(results) == 7  # Two batches for each of three commands, and one check.


def test_real_tariffs_come_out_as_they_do_one_by_one(stocked, tmp_path, monkeypatch, results):
    twins = Twins(stocked, tmp_path, monkeypatch)
    monkeypatch.setattr(selection, "BILLS_IN_A_BATCH", 2048)
    with twins.single:
        bill_real_tariffs_and_cut_vat(twins, 110)  # The second process takes so many to the kernel.
    assert len(results) == 2


def test_a_bill_that_changes_after_it_was_worked_ahead_is_settled_anew(cut, monkeypatch, results):
    def correct():
        issue_one(cut.ledger, corrects="B-000006", kwh=50)

    meanwhile(monkeypatch, _Settling, "_count", 1, correct)
    notes = settle(cut.ledger).documents
    assert len(results) >= 2
    assert sorted(note.net for note in notes) == [-55] + [-10] * 7


def test_an_act_voids_what_was_worked_ahead(cut, monkeypatch):
    meanwhile(monkeypatch, _Settling, "_count", 1, lambda: cut.record(annulment("N", "CUT")))
    assert [note.net for note in settle(cut.ledger).documents] == [-10] * 4 + [10] * 4
    assert set(standing(cut).values()) == {100}


def test_a_bill_that_two_batches_choose_is_listed_once(cut, monkeypatch):
    monkeypatch.setattr(selection, "BILLS_IN_A_BATCH", 8)
    issue_one(cut.ledger, corrects="B-000001", kwh=50)
    assert len(reports.impact_of(cut.ledger, "CUT", AsOf()).bills) == 8
    assert settle(cut.ledger, dry_run=True).net == -125


def test_a_refusal_comes_in_its_turn(cut):
    with pytest.raises(BadInput, match="before"):
        settle(cut.ledger, date="2022-01-01")
    assert filed(cut, index.NOTES) == []


def test_the_job_goes_on_alone_if_the_process_dies(cut, monkeypatch, results):
    original = workers.Worker.ask

    def killed_first(worker, item):
        worker.process.kill()
        return original(worker, item)

    monkeypatch.setattr(workers.Worker, "ask", killed_first)
    assert settle(cut.ledger).net == -80
    assert verification.verify(cut.ledger.log, Trust()).ok
    assert results == []


def test_it_finds_a_changed_index(cut, results):
    sql(cut.path, "INSERT INTO event_index VALUES ('bill:B-000009', 5, NULL)")
    failures = verification.verify(cut.ledger.log, Trust()).failures
    assert (len(results), ["index" in str(each) for each in failures]) == (1, [True])


def test_its_check_counts_only_for_the_events_that_were_audited(cut, monkeypatch):
    monkeypatch.setattr(EventsRead, "digest", b"other events")
    with pytest.raises(Unavailable) as refusal:
        verification.verify(cut.ledger.log, Trust())
    assert refusal.value.message.code == "ledger_replaced"
