import json
import sqlite3
import subprocess
import sys
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

import pytest

from ledger.application import Ledger
from ledger.questions import AsOf, FeedQuestion, PriceQuestion
from ledger.store.log import EventLog
from projections.refusals import BadInput, Conflict, NoAnswer, Unavailable
from tests.desk import VAT, Desk, act_file, schedule, submission

A = schedule("A", "2023-01-01", "0.10")
B = schedule("B", "2024-01-01", "0.20", more="replaces: [A]")


def sql(desk, *statements):
    with closing(sqlite3.connect(desk.path)) as connection, connection:
        return [connection.execute(statement).fetchall() for statement in statements][-1]


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE stored_events SET state = x'00'",
        "DELETE FROM stored_events",
        "INSERT OR REPLACE INTO stored_events VALUES ('ledger', 1, 'x', x'00')",
        "INSERT OR REPLACE INTO stored_events (rowid, originator_id, originator_version, topic,"
        " state) VALUES (1, 'ledger', 4, 'x', x'00')",
        "INSERT INTO stored_events VALUES ('ledger', 9, 'x', x'00')",
        "DELETE FROM event_index",
    ],
)
def test_the_database_itself_refuses_change(desk, statement):
    before = sql(desk, "SELECT * FROM stored_events")
    with pytest.raises(sqlite3.IntegrityError):
        sql(desk, statement)
    assert sql(desk, "SELECT * FROM stored_events") == before


def test_the_stored_bytes_hold_all_that_is_known_of_an_event(desk):
    desk.record(A, B)
    [(stored,)] = sql(desk, "SELECT state FROM stored_events WHERE originator_version = 6")
    event = json.loads(stored)
    assert datetime.fromisoformat(event.pop("recorded_at")).tzinfo == UTC
    assert len(event["commit"].pop("id")) == 32
    assert event == {
        "position": 6,
        "kind": "repealed_by_successor.v1",
        "commit": {"first": 4, "last": 6},
        "author": "tester",
        "data": {"party": "acme", "number": "A", "by": "B", "effective": "2024-01-01"},
    }


def test_a_position_inside_a_commit_or_past_the_head_is_refused(desk):
    desk.record(A, B)
    with pytest.raises(BadInput, match="beside it are 3 and 6"):
        desk.price("2023-01-01", position=5)
    with pytest.raises(BadInput, match="past the head"):
        desk.price("2023-01-01", position=7)


def test_recorded_times_never_decrease_when_the_clock_steps_back(tmp_path):
    hours = iter([8, 10, 12, 9])
    desk = Desk(tmp_path / "l.sqlite", lambda: datetime(2026, 1, 5, next(hours), tzinfo=UTC))
    for act in (A, B, VAT):
        desk.record(act)
    times = [event.recorded_at for event in desk.ledger.feed(FeedQuestion()).events]
    assert times == sorted(times)
    assert desk.price("2024-06-01", recorded_by="2026-01-05T11:00Z").position == 3
    assert desk.figure("2024-06-01", recorded_by="2026-01-05T11:00Z") == "0.10"
    assert desk.figure("2024-06-01", recorded_by="2026-01-05") == "0.20"
    with pytest.raises(NoAnswer, match="at position 0"):
        desk.price("2024-06-01", recorded_by="2026-01-04")


WRITER = """
import sys
from ledger.application import Ledger
from tests.desk import act_file, schedule, submission
with Ledger.open(sys.argv[1]) as ledger:
    print(flush=True)
    sys.stdin.read()
    for n in range(20):
        name = f"{sys.argv[2]}{n}"
        act = schedule(name, "2023-01-01", "1").replace("tariff: T", f"tariff: {name}")
        ledger.record(submission(act_file(act)), sys.argv[2])
"""


def test_two_writers_at_once_lose_nothing(desk):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "cwd": Path(__file__).parents[2]}
    writers = [
        subprocess.Popen([sys.executable, "-c", WRITER, desk.path, w], **pipes) for w in "PQ"
    ]
    for writer in writers:
        writer.stdout.readline()
    for writer in writers:
        writer.stdin.close()
    assert [writer.wait(120) for writer in writers] == [0, 0]
    events = desk.ledger.feed(FeedQuestion(after=3)).events
    assert [event.position for event in events] == list(range(4, 44))
    assert {e.data.act.number for e in events} == {f"{w}{n}" for w in "PQ" for n in range(20)}


def test_an_overtaken_writer_is_judged_again(desk):
    rivals = [schedule("RIVAL", "2023-01-01", "0.30")]

    def clock():  # It is read between judging and saving.
        while rivals:
            desk.record(rivals.pop())
        return datetime.now(UTC)

    with Ledger.open(desk.path, clock) as slow, pytest.raises(Conflict, match="A and RIVAL"):
        slow.record(submission(act_file(A)), "slow")
    assert desk.figure("2023-01-01") == "0.30"


def test_a_question_reads_only_its_party_and_the_taxes(desk, monkeypatch):
    other = "parties: [{id: other, name: Other}]\n" + act_file(A, B).replace("acme", "other")
    desk.ledger.record(submission(other), "tester")
    desk.record(A)
    read, decode = [], EventLog._decode
    with Ledger.open(desk.path) as fresh:
        monkeypatch.setattr(EventLog, "_decode", lambda *a: read.extend(decode(*a)) or decode(*a))
        fresh.price("acme/T", PriceQuestion(on="2023-01-01"))
    assert {envelope.data.party_id for envelope in read} == {"acme", "state"}


def test_a_lost_index_is_named_and_can_be_rebuilt(desk):
    desk.record(A, B)
    rows = sql(desk, "SELECT * FROM event_index")
    sql(desk, "DROP TABLE event_index")
    with pytest.raises(Unavailable, match="reindex"):
        Ledger.open(desk.path)
    assert Ledger.reindex(desk.path) == 6
    assert sql(desk, "SELECT * FROM event_index") == rows


def test_a_newer_format_is_refused_by_name(desk):
    sql(desk, "UPDATE ledger_format SET version = 99")
    with pytest.raises(Unavailable, match="store format 99"):
        Ledger.open(desk.path)


def test_only_init_creates_a_ledger_and_it_overwrites_nothing(desk, tmp_path):
    with pytest.raises(Unavailable, match="no ledger at"):
        Ledger.open(str(tmp_path / "typo.sqlite"))
    assert not (tmp_path / "typo.sqlite").exists()
    with pytest.raises(BadInput, match="already exists"):
        Desk(desk.path)
    (tmp_path / "notes.txt").write_text("not a database, but somebody's work")
    with pytest.raises(Unavailable, match="cannot be used as a ledger"):
        Desk(tmp_path / "notes.txt")


def test_ambient_variables_cannot_redirect_the_store(desk, monkeypatch):
    monkeypatch.setenv("PERSISTENCE_MODULE", "eventsourcing.popo")
    with Ledger.open(desk.path) as ledger:
        assert ledger.snapshot(AsOf()).position == 3


def test_a_page_of_the_feed_ends_on_a_whole_commit(desk):
    desk.record(A, B)
    feed = desk.ledger.feed(FeedQuestion(after=3, limit=1))
    assert ([event.position for event in feed.events], feed.next) == ([4, 5, 6], 6)
    assert desk.ledger.feed(FeedQuestion(after=6)).events == ()
