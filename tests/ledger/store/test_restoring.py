"""A store that is put back to a backup while a process has it open."""

import shutil
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import pytest

from events.refusals import Conflict, Unavailable
from ledger.application import Ledger, system_clock
from ledger.proofs.exports import exported
from ledger.proofs.findings import Trust
from ledger.proofs.tree import Tree
from ledger.proofs.verification import verify
from ledger.state.as_of import AsOf
from ledger.store.history import PAGE
from ledger.store.tokens import Grant, Tokens
from tests.desk import VAT, Desk, act_file, schedule, submission
from tests.ledger.store.outside import sql
from tests.postgres import binaries
from tests.served import serving

PRICE = "/v1/tariffs/acme/T/price?on=2023-06-01"
BILL = {"tariffs": ["acme/T"], "from": "2023-01-01", "to": "2023-01-31", "kwh": 1}
WRONG, RIGHT = (schedule("A", "2023-01-01", price) for price in ("999.00", "99.90"))


def citations(count, prefix="C"):
    return [f"- {{kind: decision, party: state, number: {prefix}{n}}}" for n in range(count)]


def by_sqlite(source, target):
    with closing(sqlite3.connect(source)) as old, closing(sqlite3.connect(target)) as new:
        old.backup(new)


def by_renaming(source, target):
    Path(shutil.copy(source, f"{target}.new")).replace(target)


def by_pg_dump(source, target):
    dump = subprocess.check_output([binaries() / "pg_dump", "--clean", "--if-exists", source])
    command = [binaries() / "psql", "--no-psqlrc", "--set=ON_ERROR_STOP=1", "-1", target]
    subprocess.run(command, input=dump, check=True, stdout=subprocess.DEVNULL)


@pytest.fixture(params=[by_sqlite, by_pg_dump])
def store(request, tmp_path):
    """An open ledger. `restore(*acts)` puts it back to its backup, with those acts added."""
    copy, is_postgres = request.param, request.param is by_pg_dump
    live, backup, spare = (
        request.getfixturevalue("cluster").new_database() if is_postgres else str(tmp_path / name)
        for name in ("live", "backup", "spare")
    )

    def restore(*acts):
        copy(backup, spare)
        with Ledger.open(spare) as ledger:
            ledger.record(submission(act_file(VAT, *acts)), "tester")
        copy(spare, live)

    with (desk := Desk(live)).ledger:
        desk.record(VAT)
        desk.back_up, desk.restore = lambda: copy(live, backup), restore
        desk.back_up()
        yield desk


@pytest.mark.parametrize(
    "store", [by_sqlite, by_renaming, shutil.copyfile, by_pg_dump], indirect=True
)
def test_a_server_answers_and_bills_from_the_restored_history(store):
    def token(name):
        grant = Grant(name=name, scope=["acts:write", "accounts:write"])
        secret = Tokens(store.ledger.log).create(grant, system_clock()).token
        return {"Authorization": f"Bearer {secret}"}

    kept = token("kept")
    store.back_up()
    lost = token("lost")
    with serving(store.path) as http:
        assert http.post("/v1/acts", content=act_file(WRONG), headers=lost).status_code == 201
        wrong = http.get(PRICE)
        assert http.get(PRICE).json()["prices"][0]["price"] == "999.00"
        root = http.get("/v1/checkpoint").json()["root"]
        store.restore(RIGHT)
        right = http.get(PRICE, headers={"If-None-Match": wrong.headers["etag"]})
        assert (right.status_code, right.json()["prices"][0]["price"]) == (200, "99.90")
        assert right.json()["position"] == wrong.json()["position"]
        assert root != http.get("/v1/checkpoint").json()["root"]
        bill = BILL | {"supply_point": "P"}
        assert http.post("/v1/bills", json=bill, headers=lost).status_code == 401
        assert http.post("/v1/bills", json=bill, headers=kept).json()["net"] == "99.90"
    assert verify(store.ledger.log, Trust()).failures == ()


@pytest.mark.parametrize("more", [0, 300], ids=["shorter", "longer"])
def test_prices_and_the_tree_follow_a_history_of_another_length(store, more):
    store.record(WRONG, *citations(260))
    tree = Tree(store.ledger.log)
    assert (store.figure("2023-06-01"), tree.checkpoint(AsOf()).size) == ("999.00", 264)
    store.restore(RIGHT, *citations(more))
    assert store.figure("2023-06-01") == "99.90"
    checked = verify(store.ledger.log, Trust())
    assert (checked.size, checked.root) == (4 + more, tree.checkpoint(AsOf()).root)


def test_a_commit_never_follows_another_history_than_the_one_it_was_judged_on(store, monkeypatch):
    store.record(*citations(1))
    with store.ledger.log.store() as recorder:
        real = recorder.writing

    def restored_at_the_last_moment():
        monkeypatch.undo()
        store.restore(RIGHT)
        return real()

    monkeypatch.setattr(recorder, "writing", restored_at_the_last_moment)
    with pytest.raises(Conflict, match="A and B"):
        store.record(schedule("B", "2023-01-01", "5.00"))
    assert (store.head, store.figure("2023-06-01")) == (4, "99.90")


def test_work_that_began_on_the_old_history_is_refused_and_never_mixed(store):
    store.record(WRONG, *citations(PAGE))
    view = store.ledger.view(AsOf())
    lines = exported(store.ledger.log, view.position, public=False)
    next(lines)
    store.restore(RIGHT, *citations(PAGE))
    assert store.figure("2023-06-01") == "99.90"
    with pytest.raises(Unavailable, match="was restored or replaced"):
        list(lines)
    with pytest.raises(Unavailable, match="was restored or replaced"):
        view.book("acme")


def test_a_commit_reaches_a_smaller_file_though_a_reader_had_the_larger_one_open(tmp_path):
    with (desk := Desk(tmp_path / "live")).ledger, Ledger.open(desk.path) as reader:
        backup = shutil.copy(desk.path, tmp_path / "backup")
        desk.record(*citations(300))
        assert reader.log.head() == 302
        shutil.copy(backup, desk.path)
        desk.record(VAT)
    with Ledger.open(str(shutil.copy(desk.path, tmp_path / "copy"))) as copied:
        assert copied.log.head() == 3


@pytest.mark.parametrize("emptied", [["stored_events"], ["stored_events", "ledger_format"]])
def test_a_half_restored_database_does_not_pass_for_an_empty_ledger(cluster, emptied):
    with (desk := Desk(cluster.new_database())).ledger:
        deleting = "; ".join(f"DELETE FROM {table}" for table in emptied)
        sql(desk.path, f"SET session_replication_role = replica; {deleting}")
        with pytest.raises(Unavailable, match="is being restored"):
            desk.ledger.log.head()


def test_a_restored_store_is_checked_like_one_that_is_opened(store):
    store.record(WRONG)
    assert store.figure("2023-06-01") == "999.00"
    store.restore(RIGHT)
    sql(store.path, "UPDATE ledger_format SET version = 99")
    with pytest.raises(Unavailable, match="store format 99"):
        store.price("2023-06-01")
