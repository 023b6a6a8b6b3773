"""Long commands that are killed, or meet another writer: nothing is lost, doubled or left wrong.

The made-up bills are for 100 kWh in January 2023. A asks 1.00 for a kWh, and VAT is 20 %.
"""

import signal
import subprocess
import sys
import time
from decimal import Decimal
from random import Random
from threading import Event, Thread

import pytest

from events.refusals import BadInput
from ledger.accounts import batches, issuing, settling
from ledger.accounts.file_issue import FileIssue
from ledger.accounts.settling_part import PartSettler
from ledger.application import Ledger
from ledger.proofs.findings import Trust
from ledger.proofs.verification import verify
from ledger.queries.questions import Quote
from ledger.reviewing import selection
from ledger.store import index, sqlite_connections, stamps, turns
from projections.bills.bill import ARITHMETIC
from tests.conftest import ROOT
from tests.desk import VAT, Desk, act_file, amendment, annulment, schedule, submission
from tests.ledger.store.outside import sql

A = schedule("A", "2023-01-01", "1.00")
CUT = amendment("CUT", "A", "2023-06-01", "2023-01-01", "0.90")
OTHER = schedule("U", "2023-01-01", "5").replace("tariff: T", "tariff: U")
JANUARY = {"tariffs": ["acme/T"], "from": "2023-01-01", "to": "2023-01-31", "kwh": 100}
IN_SMALL_STEPS = """
from ledger.reviewing import selection
from ledger.store import stamps
from api.cli.main import main
import time
selection.BILLS_IN_A_BATCH = stamps._EVENTS_IN_A_PAGE = 20
def slowly(done, total):
    print("writing", flush=True)
    time.sleep(0.01)
stamps.report_progress = slowly
main()
"""


@pytest.fixture
def stores(new_location):
    """A ledger with A on record, in each kind of store."""
    with (desk := Desk(new_location)).ledger:
        desk.record(VAT, A)
        yield desk


@pytest.fixture
def supplier(desk, monkeypatch):
    monkeypatch.setattr(selection, "BILLS_IN_A_BATCH", 4)
    desk.record(A)
    return desk


def usage(folder, count):
    rows = (f"P{n:04},acme/T,2023-01-01,2023-01-31,100\n" for n in range(count))
    (path := folder / "usage.csv").write_text("supply_point,tariff,from,to,kwh\n" + "".join(rows))
    return path


def issue_all(desk, folder, count):
    return batches.issue_all(desk.ledger, usage(folder, count), batches.BatchOptions(), "test")


def issue_one(ledger, point=None, **fields):
    options = issuing.SingleIssue(supply_point=point, corrects=fields.pop("corrects", None))
    return issuing.issue(ledger, Quote.model_validate(JANUARY | fields), options, "other")


def settle(ledger, **options):
    return settling.settle(ledger, settling.SettleOptions(**options), "test")


def filed(desk, subject):
    return [envelope.data for envelope in desk.ledger.log.about(subject, desk.head)]


def standing(desk):
    """The net that each bill and its notes come to."""
    found = {bill.number: bill.figures.net for bill in filed(desk, index.BILLS)}
    for note in filed(desk, index.NOTES):
        found[note.bill] += note.net
    return found


def meanwhile(monkeypatch, owner, method, call, act):
    """Let another writer act right after the method's nth call, and count the calls."""
    original, calls = getattr(owner, method), []

    def interrupted(*arguments):
        found = original(*arguments)
        calls.append(None)
        if len(calls) == call:
            act()
        return found

    monkeypatch.setattr(owner, method, interrupted)
    return calls


def killed(location, random, *command):
    """Run a command, and end it at some moment after it has begun to write."""
    line = [sys.executable, "-c", IN_SMALL_STEPS, *command, "--ledger", location]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        for _ in range(random.randrange(1, 5)):
            assert process.stdout.readline() == b"writing\n"
        time.sleep(random.uniform(0, 0.02))
        process.send_signal(random.choice([signal.SIGKILL, signal.SIGKILL, signal.SIGINT]))
    assert process.returncode != 0


def test_a_killed_issue_leaves_nothing_and_a_killed_settlement_goes_on(stores, tmp_path):
    random, head = Random(1), stores.head
    for _ in range(2):
        killed(stores.path, random, "issue", usage(tmp_path, 600))
        assert stores.head == head
    assert issue_all(stores, tmp_path, 600).recorded == 600
    stores.record(CUT)
    for _ in range(3):
        killed(stores.path, random, "settle")
    assert 0 < (done := len(filed(stores, index.NOTES))) < 600
    assert len(settle(stores.ledger).documents) == 600 - done
    assert [n.number for n in filed(stores, index.NOTES)] == [f"N-{n:06}" for n in range(1, 601)]
    assert set(standing(stores).values()) == {Decimal("90.00")}
    assert verify(stores.ledger.log, Trust()).ok


def test_a_settlement_ends_while_another_process_records(stores, tmp_path, monkeypatch):
    monkeypatch.setattr(selection, "BILLS_IN_A_BATCH", 100)
    issue_all(stores, tmp_path, 600)
    stores.record(CUT)
    command = [sys.executable, "-m", "tests.ledger.store.writer", stores.path, "W", str(10**6)]
    with subprocess.Popen(
        command, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE
    ) as writer:
        try:
            assert [writer.stdout.readline() for _ in range(2)] == [b"ready\n", b"W.0\n"]
            settlement = settle(stores.ledger)
            assert writer.poll() is None
        finally:
            writer.kill()
    assert (len(settlement.documents), settlement.net, settlement.warnings) == (600, -6000, ())
    assert set(standing(stores).values()) == {Decimal("90.00")}
    assert settle(stores.ledger).documents == ()


def test_an_unrelated_write_starts_no_part_of_a_settlement_again(supplier, tmp_path, monkeypatch):
    issue_all(supplier, tmp_path, 12)
    supplier.record(CUT)

    def act():
        supplier.record(OTHER)
        issue_one(supplier.ledger, "new")

    parts = meanwhile(monkeypatch, PartSettler, "settle", 2, act)
    assert (len(settle(supplier.ledger).documents), len(parts)) == (12, 3)
    assert set(standing(supplier).values()) == {Decimal("90.00")}


@pytest.mark.parametrize("bill", ["B-000001", "B-000006", "B-000012"])
def test_a_correction_during_a_settlement_is_settled_too(supplier, tmp_path, monkeypatch, bill):
    issue_all(supplier, tmp_path, 12)
    supplier.record(CUT)
    meanwhile(
        monkeypatch,
        PartSettler,
        "settle",
        2,
        lambda: issue_one(supplier.ledger, corrects=bill, kwh=50),
    )
    settle(supplier.ledger)
    nets = standing(supplier)
    assert (nets.pop(bill), set(nets.values())) == (45, {90})


def test_an_act_during_a_settlement_stops_the_notes_under_the_old_law(
    supplier, tmp_path, monkeypatch
):
    issue_all(supplier, tmp_path, 12)
    supplier.record(CUT)
    meanwhile(monkeypatch, PartSettler, "settle", 2, lambda: supplier.record(annulment("N", "CUT")))
    settlement = settle(supplier.ledger)
    assert [note.net for note in settlement.documents] == [-10] * 8 + [10] * 8
    assert set(standing(supplier).values()) == {100}


def test_a_stale_note_of_a_settlement_that_died_is_found_by_the_next(
    supplier, tmp_path, monkeypatch
):
    """It lands after another settlement has found all bills right, and has noted that."""
    issue_all(supplier, tmp_path, 4)
    supplier.record(CUT)

    def act():
        supplier.record(annulment("N", "CUT"))
        assert settle(supplier.ledger).documents == ()
        monkeypatch.setattr(settling._Settling, "_count", lambda *_: sys.exit())

    meanwhile(monkeypatch, PartSettler, "settle", 1, act)
    with pytest.raises(SystemExit):
        settle(supplier.ledger)
    monkeypatch.undo()
    assert set(standing(supplier).values()) == {90}
    assert settle(supplier.ledger).net == 40


def test_a_bill_issued_under_an_act_that_came_and_went_is_settled(supplier):
    issue_one(supplier.ledger, "before")
    settle(supplier.ledger)
    supplier.record(CUT)
    issue_one(supplier.ledger, "between")
    supplier.record(annulment("N", "CUT"))
    assert [(n.supply_point, n.net) for n in settle(supplier.ledger).documents] == [("between", 10)]


def test_only_the_bills_that_a_change_can_reach_are_read(supplier, tmp_path, monkeypatch):
    supplier.record(OTHER)
    issue_all(supplier, tmp_path, 3)
    issue_one(supplier.ledger, "other", tariffs=["acme/U"])
    issue_one(supplier.ledger, "later", **{"from": "2023-02-01", "to": "2023-02-28"})
    read, original = [], selection.bills_at

    def noted(*arguments):
        read.extend(bill.supply_point for bill in original(*arguments))
        return original(*arguments)

    monkeypatch.setattr(selection, "bills_at", noted)
    assert (settle(supplier.ledger).bills, read) == (5, [])
    cut = amendment("CUT", "A", "2023-06-01", "2023-02-01", "0.90")
    supplier.record(cut, dry_run=True)
    supplier.record(cut)
    assert (settle(supplier.ledger).net, settle(supplier.ledger).net) == (-10, 0)
    assert read == ["later", "later"]


def test_a_mark_from_another_history_is_not_believed(supplier, tmp_path):
    issue_all(supplier, tmp_path, 2)
    supplier.record(CUT)
    assert settle(supplier.ledger, dry_run=True).net == -20
    mark = f"'settled by arithmetic {ARITHMETIC}', {supplier.head}, 'another leaf', '[]'"
    sql(supplier.path, f"INSERT INTO derived_values VALUES ({mark})")
    assert settle(supplier.ledger).net == -20


def test_another_bill_shifts_the_numbers_of_a_file(supplier, tmp_path, monkeypatch):
    reads = meanwhile(monkeypatch, FileIssue, "read", 1, lambda: issue_one(supplier.ledger, "new"))
    receipt = issue_all(supplier, tmp_path, 3)
    assert (receipt.first, receipt.last, receipt.position, len(reads)) == (
        "B-000002",
        "B-000004",
        supplier.head,
        1,
    )
    assert [b.supply_point for b in filed(supplier, index.BILLS)] == [
        "new",
        "P0000",
        "P0001",
        "P0002",
    ]
    assert verify(supplier.ledger.log, Trust()).ok


@pytest.mark.parametrize(
    ("point", "cause"), [("P0001", "already charges"), ("p0001", "letter case")]
)
def test_another_bill_for_one_of_its_rows_is_not_doubled(
    supplier, tmp_path, monkeypatch, point, cause
):
    meanwhile(monkeypatch, FileIssue, "read", 1, lambda: issue_one(supplier.ledger, point, kwh=7))
    with pytest.raises(BadInput, match=cause):
        issue_all(supplier, tmp_path, 3)
    assert len(filed(supplier, index.BILLS)) == 1


@pytest.mark.parametrize(("act", "net", "passes"), [(CUT, 270, 2), (OTHER, 300, 1)])
def test_a_file_is_billed_again_only_for_an_act_that_reaches_it(
    supplier, tmp_path, monkeypatch, act, net, passes
):
    reads = meanwhile(monkeypatch, FileIssue, "read", 1, lambda: supplier.record(act))
    assert (issue_all(supplier, tmp_path, 3).net, len(reads)) == (net, passes)


def test_a_writer_waits_for_as_long_as_a_long_commit_grows(stores, tmp_path, monkeypatch):
    monkeypatch.setattr(turns, "LOCK_TIMEOUT_S", 1)
    monkeypatch.setattr(sqlite_connections, "_WRITERS_CACHE_KB", 64)
    monkeypatch.setattr(stamps, "_EVENTS_IN_A_PAGE", 100)
    is_writing = Event()

    def slowly(done, total):
        is_writing.set()
        time.sleep(0.1 if total > 1 else 0)

    monkeypatch.setattr(stamps, "report_progress", slowly)
    (issuer := Thread(target=issue_all, args=(stores, tmp_path, 2500))).start()
    assert is_writing.wait(60)
    with Ledger.open(stores.path) as other:
        assert other.log.head() == 4  # A reader goes on, and sees none of it.
        assert other.record(submission(act_file(OTHER)), "other").position == 4 + 2500 + 1
    issuer.join()
