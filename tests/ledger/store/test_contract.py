"""What both stores must do."""

import json
import sqlite3
from datetime import UTC, datetime

import psycopg
import pytest

from events.envelope import decode
from events.refusals import BadInput, Conflict, NoAnswer, Unavailable
from ledger.application import Ledger
from ledger.queries.questions import FeedQuestion, PriceQuestion
from ledger.state.as_of import AsOf
from ledger.store import history
from ledger.store.tokens import Grant, Tokens
from tests.desk import VAT, Desk, act_file, schedule, submission
from tests.ledger.store.outside import sql

A = schedule("A", "2023-01-01", "0.10")
B = schedule("B", "2024-01-01", "0.20", more="replaces: [A]")


@pytest.fixture
def desk(new_location):
    desk = Desk(new_location)
    with desk.ledger:
        desk.record(VAT)
        yield desk


SQLITE_ONLY = [
    "INSERT OR REPLACE INTO stored_events VALUES ('ledger', 1, 'x', x'00')",
    "INSERT OR REPLACE INTO stored_events (rowid, originator_id, originator_version, topic, state)"
    " VALUES (1, 'ledger', 4, 'x', x'00')",
]
POSTGRES_ONLY = [
    "TRUNCATE stored_events",
    "INSERT INTO stored_events VALUES ('ledger', 1, 'x', 'x')"
    " ON CONFLICT (originator_id, originator_version) DO UPDATE SET topic = 'x'",
]
EITHER = [
    "UPDATE stored_events SET topic = 'x'",
    "DELETE FROM stored_events",
    "INSERT INTO stored_events VALUES ('ledger', 9, 'x', 'x')",
    "DELETE FROM event_index",
    "DELETE FROM event_leaves",
]


def test_the_database_itself_refuses_change(desk):
    before = sql(desk.path, "SELECT * FROM stored_events")
    for statement in EITHER + (POSTGRES_ONLY if "://" in desk.path else SQLITE_ONLY):
        with pytest.raises((sqlite3.IntegrityError, psycopg.IntegrityError)):
            sql(desk.path, statement)
    assert sql(desk.path, "SELECT * FROM stored_events") == before


def test_the_stored_bytes_hold_all_that_is_known_of_an_event(desk):
    desk.record(A, B)
    [(stored,)] = sql(desk.path, "SELECT state FROM stored_events WHERE originator_version = 6")
    event = json.loads(stored)
    assert datetime.fromisoformat(event.pop("recorded_at")).tzinfo == UTC
    assert len(event["commit"].pop("id")) == 32
    assert event == {
        "position": 6,
        "ordinal": 6,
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


def test_recorded_times_never_decrease_when_the_clock_steps_back(new_location):
    hours = iter([8, 10, 12, 9])
    desk = Desk(new_location, lambda: datetime(2026, 1, 5, next(hours), tzinfo=UTC))
    for act in (A, B, VAT):
        desk.record(act)
    times = [event.recorded_at for event in desk.ledger.feed(FeedQuestion()).events]
    assert times == sorted(times)
    assert desk.price("2024-06-01", recorded_by="2026-01-05T11:00Z").position == 3
    assert desk.figure("2024-06-01", recorded_by="2026-01-05T11:00Z") == "0.10"
    assert desk.figure("2024-06-01", recorded_by="2026-01-05") == "0.20"
    with pytest.raises(NoAnswer, match="at position 0"):
        desk.price("2024-06-01", recorded_by="2026-01-04")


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
    read = []
    with Ledger.open(desk.path) as fresh:
        monkeypatch.setattr(
            history, "decode", lambda stored: read.append(decode(stored)) or read[-1]
        )
        fresh.price("acme/T", PriceQuestion(on="2023-01-01"))
    assert {envelope.data.party_id for envelope in read} == {"acme", "state"}


def test_a_lost_index_is_named_and_can_be_rebuilt(desk):
    desk.record(A, B)
    rows = sql(desk.path, "SELECT * FROM event_index")
    sql(desk.path, "DROP TABLE event_index")
    with pytest.raises(Unavailable, match="reindex"):
        Ledger.open(desk.path)
    assert Ledger.reindex(desk.path) == 6
    assert sql(desk.path, "SELECT * FROM event_index") == rows


def test_a_newer_format_is_refused_by_name(desk):
    sql(desk.path, "UPDATE ledger_format SET version = 99")
    with pytest.raises(Unavailable, match="store format 99"):
        Ledger.open(desk.path)


def test_only_init_creates_a_ledger_and_it_overwrites_nothing(desk, tmp_path):
    with pytest.raises(Unavailable, match="no ledger at"):
        Ledger.open(str(tmp_path / "typo.sqlite"))
    assert not (tmp_path / "typo.sqlite").exists()
    with pytest.raises(BadInput, match="already"):
        Desk(desk.path)
    (tmp_path / "notes.txt").write_text("not a database, but somebody's work")
    with pytest.raises(BadInput, match="already exists"):
        Desk(tmp_path / "notes.txt")
    with pytest.raises(Unavailable, match="cannot be used as a ledger"):
        Ledger.open(str(tmp_path / "notes.txt"))


def test_ambient_variables_cannot_redirect_the_store(desk, monkeypatch):
    monkeypatch.setenv("PERSISTENCE_MODULE", "eventsourcing.popo")
    with Ledger.open(desk.path) as ledger:
        assert ledger.view(AsOf()).position == 3


def test_a_page_of_the_feed_ends_on_a_whole_commit(desk):
    desk.record(A, B)
    page = desk.ledger.feed(FeedQuestion(after=3, limit=1))
    assert ([event.position for event in page.events], page.next) == ([4, 5, 6], 6)
    assert desk.ledger.feed(FeedQuestion(after=6)).events == ()


def test_a_large_commit_and_odd_names(desk):
    numbers = [f"č {n} 100% ?" for n in range(3000)]
    desk.record(*(f"- {{kind: decision, party: acme, number: '{number}'}}" for number in numbers))
    assert desk.ledger.act_history(numbers[-1], AsOf()).position == 3003
    for name in ("a\0b", "a\udcffb"):
        with pytest.raises(NoAnswer):
            desk.ledger.act_history(name, AsOf())


def test_tokens_are_kept_beside_the_log(desk):
    tokens, now = Tokens(desk.ledger.log), datetime.now(UTC)
    secret = tokens.create(Grant(name="clerk", scope=["acts:write"]), now).token
    assert (tokens.holder(secret).name, tokens.holder(f"{secret}x"), desk.head) == (
        "clerk",
        None,
        3,
    )
    tokens.revoke("clerk", now)
    assert tokens.holder(secret) is None
