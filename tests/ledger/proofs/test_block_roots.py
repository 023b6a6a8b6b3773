"""The stored roots of blocks of 256 events, against RFC 6962 over the export's lines."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from events.progress import watched_by
from events.refusals import Unavailable
from events.stopping import Stopped, stoppable
from ledger.accounts import batches
from ledger.application import Ledger
from ledger.proofs import block_roots, tree
from ledger.proofs.exports import export, restore, verify_export
from ledger.proofs.findings import Trust
from ledger.proofs.questions import ConsistencyQuestion, InclusionQuestion
from ledger.proofs.tree import Tree
from ledger.proofs.verification import verify
from ledger.state.as_of import AsOf
from ledger.store.history import Reader
from ledger.store.log import EventLog
from tests.desk import VAT, Desk, schedule
from tests.ledger.proofs.forging import HEADING
from tests.ledger.proofs.test_merkle import root_of
from tests.ledger.store.outside import sql

SIZES = [5, 255, 256, 257, 511, 513, 768, 1023, 1024, 1025, 1800]
"""Each ends a commit."""


def grow(desk, size, folder):
    rows = (f"P{n},acme/T,2024-01-01,2024-01-31,{n}" for n in range(desk.head, size))
    (path := folder / "usage.csv").write_text("\n".join([HEADING, *rows]))
    batches.issue_all(desk.ledger, path, batches.BatchOptions(), "tester")


def new_desk(location):
    desk = Desk(location)
    desk.record(VAT, schedule("A", "2023-01-01", "0.10"))
    return desk


def assert_is_the_tree_of(log, lines, sizes=SIZES):
    made = Tree(log)
    for size in sizes:
        assert made.checkpoint(AsOf(position=size)).root == root_of(lines[:size]).hex()
        for n in {1, size // 2, size}:
            assert made.inclusion(InclusionQuestion(event=n, size=size)).holds
            grown = made.consistency(ConsistencyQuestion(since=n, size=size))
            assert (grown.holds, grown.old_root) == (True, root_of(lines[:n]).hex())


@pytest.fixture(autouse=True)
def short_queries(monkeypatch):
    for module in (block_roots, tree):
        monkeypatch.setattr(module, "BLOCKS_IN_A_QUERY", 2)


@pytest.fixture
def events_read(monkeypatch):
    counts, stored = [], Reader.stored

    def counted(self, after, upto):
        counts.append(upto - after)
        return stored(self, after, upto)

    monkeypatch.setattr(Reader, "stored", counted)
    return counts


@pytest.fixture(scope="module")
def grown(tmp_path_factory):
    folder = tmp_path_factory.mktemp("grown")
    desk = new_desk(folder / "grown.sqlite")
    with desk.ledger:
        for size in SIZES:
            grow(desk, size, folder)
        export(desk.ledger.log, folder / "all.jsonl", desk.head, public=False)
    return folder


@pytest.fixture
def lines(grown):
    return (grown / "all.jsonl").read_bytes().splitlines()


@pytest.fixture
def copy(grown, tmp_path):
    desk = Desk(tmp_path / "copy.sqlite", copy_of=grown / "grown.sqlite")
    with desk.ledger:
        yield desk


def failures_at(location):
    with closing(EventLog(location)) as log:
        return [failure.code for failure in verify(log, Trust()).failures]


def test_after_commits_of_many_sizes(new_location, tmp_path):
    desk = new_desk(new_location)
    with desk.ledger as ledger:
        roots = []
        for size in SIZES:
            grow(desk, size, tmp_path)
            roots.append(Tree(ledger.log).checkpoint(AsOf()).root)
        made = export(ledger.log, tmp_path / "all.jsonl", desk.head, public=False)
        lines = (tmp_path / "all.jsonl").read_bytes().splitlines()
        assert roots == [root_of(lines[:size]).hex() for size in SIZES]
        checked = verify(ledger.log, Trust(Tree(ledger.log).checkpoint(AsOf(position=513))))
        assert (checked.ok, checked.root, made.root) == (True, roots[-1], roots[-1])


def test_after_restoring_and_reindexing(cli, grown, lines, new_location):
    cli(f"init --empty --ledger '{new_location}'")
    for command in (f"restore {grown / 'all.jsonl'}", "reindex"):
        assert cli(f"{command} --ledger '{new_location}'").status == 0
        with closing(EventLog(new_location)) as log:
            assert_is_the_tree_of(log, lines)
        assert failures_at(new_location) == []


def test_a_tree_that_is_older_than_the_events_reads_only_the_last_block(tmp_path, events_read):
    desk = new_desk(tmp_path / "desk.sqlite")
    with desk.ledger, Ledger.open(desk.path) as server:
        (made := Tree(server.log)).checkpoint(AsOf())
        grow(desk, 1800, tmp_path)
        events_read.clear()
        assert made.checkpoint(AsOf()).size == 1800
        assert sum(events_read) < 256


def as_format_1(path):
    with closing(sqlite3.connect(path)) as database:
        database.executescript("""
            DROP TABLE derived_values; UPDATE ledger_format SET version = 1;
            CREATE TABLE old AS SELECT subject, position FROM event_index
                WHERE subject NOT LIKE 'billed:%';
            DROP TABLE event_index; ALTER TABLE old RENAME TO event_index;
        """)


def test_a_store_of_format_1_has_the_same_tree(copy, lines):
    as_format_1(copy.path)
    assert_is_the_tree_of(copy.ledger.log, lines)
    assert failures_at(copy.path) == []
    sql(copy.path, "CREATE TABLE derived_values (name, position, leaf, value)")
    planted = "SELECT 'subtree', position, leaf, leaf FROM event_leaves WHERE position = 512"
    sql(copy.path, f"INSERT INTO derived_values {planted}")
    assert failures_at(copy.path) == ["block_roots_differ"]


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE derived_values SET value = leaf WHERE position = 256",
        "UPDATE derived_values SET value = leaf WHERE position = 1792",
        "UPDATE derived_values SET value = 'no hash' WHERE position = 512",
        "UPDATE derived_values SET leaf = value WHERE position = 768",
        "DELETE FROM derived_values WHERE position = 1024",
        "DROP TABLE derived_values",
    ],
)
def test_a_changed_root_fails_until_the_store_is_reindexed(copy, lines, statement):
    sql(copy.path, statement)
    assert failures_at(copy.path) == ["block_roots_differ"]
    copy.ledger.log.reindex()
    assert failures_at(copy.path) == []
    assert_is_the_tree_of(copy.ledger.log, lines, [1800])


def test_no_proof_is_given_through_a_wrong_root(copy):
    sql(copy.path, "UPDATE derived_values SET value = leaf WHERE position = 256")
    with pytest.raises(Unavailable, match="stored roots of blocks differ"):
        Tree(copy.ledger.log).inclusion(InclusionQuestion(event=7))


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE event_index SET until = '2023-01-31' WHERE subject = 'point:P9'",
        "UPDATE event_index SET subject = CAST(subject AS BLOB) WHERE subject = 'point:P9'",
        "UPDATE event_index SET position = 21 - position"
        " WHERE subject IN ('point:P9', 'point:P10')",
        "INSERT INTO event_index VALUES ('notes', 1800, NULL)",
    ],
)
def test_a_changed_row_of_the_index_fails(copy, statement):
    sql(copy.path, "DROP TRIGGER event_index_no_update")
    sql(copy.path, statement)
    assert failures_at(copy.path) == ["index_differs"]


@pytest.mark.parametrize("command", ["verify", "verify --export", "export", "restore"])
def test_long_work_shows_progress_and_can_be_stopped(cli, copy, grown, command):
    cli("init --empty --ledger empty.sqlite")
    seen, backup = [], grown / "all.jsonl"

    def stop_midway():
        if seen and seen[-1] > 0.2:
            raise Stopped

    with closing(EventLog("empty.sqlite")) as empty:
        work = {
            "verify": lambda: verify(copy.ledger.log, Trust()),
            "verify --export": lambda: verify_export(backup, Trust()),
            "export": lambda: export(copy.ledger.log, Path("out.jsonl"), 1800, public=True),
            "restore": lambda: restore(empty, backup, Trust()),
        }[command]
        with (
            watched_by(lambda done, total: seen.append(done / total)),
            stoppable(stop_midway),
            pytest.raises(Stopped),
        ):
            work()
        assert (seen == sorted(seen), seen[-1] < 0.9) == (True, True)
        assert (empty.head(), list(Path().glob("*out.jsonl*"))) == (0, [])
