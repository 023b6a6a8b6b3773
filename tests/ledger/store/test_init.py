"""A ledger keeps to its own schema or file, and touches nothing that was there before."""

from urllib.parse import quote

import pytest
from psycopg.sql import SQL, Identifier

from events.refusals import BadInput, Unavailable
from ledger.application import Ledger
from ledger.intake.act_files import Submission
from ledger.proofs.exports import export, restore
from ledger.proofs.findings import Trust
from ledger.proofs.verification import verify
from tests.desk import VAT, Desk, schedule
from tests.ledger.store.outside import sql

TABLES = "SELECT schemaname, relname FROM pg_stat_user_tables"


def searching(url, *schemas):
    path = ",".join(Identifier(schema).as_string() for schema in schemas).replace(" ", "\\ ")
    return f"{url}&options={quote(f'-csearch_path={path}')}"


def assert_works(location):
    desk = Desk(location)
    with desk.ledger:
        desk.record(VAT, schedule("A", "2023-01-01", "0.10"))
        assert Ledger.reindex(location) == 4
        assert desk.figure("2023-01-01") == "0.10"
        assert verify(desk.ledger.log, Trust()).failures == ()


def test_a_ledger_further_along_the_search_path_is_left_whole(cluster, tmp_path):
    assert_works(live := cluster.new_database())
    sql(live, "CREATE SCHEMA second; CREATE SCHEMA third")
    assert_works(searching(live, "second", "public"))
    with Ledger.open(live) as ledger:
        assert verify(ledger.log, Trust()).failures == ()
        export(ledger.log, tmp_path / "backup", 4, public=False)
    Ledger.create(third := searching(live, "third", "public"), Submission(), "tester")
    with Ledger.open(third) as ledger:
        assert restore(ledger.log, tmp_path / "backup", Trust()).size == 4


def test_reindex_neither_drops_nor_reads_the_index_of_another_schema(cluster):
    sql(url := cluster.new_database(), "CREATE SCHEMA ours")
    Desk(ours := searching(url, "ours", "public")).ledger.__exit__()
    sql(url, "DROP TABLE ours.event_index; CREATE TABLE event_index AS SELECT 'theirs' AS x")
    assert Ledger.reindex(ours) == 2
    assert sql(url, "SELECT * FROM event_index") == [("theirs",)]


def test_reindex_leaves_a_table_that_only_has_the_name_of_the_index(new_location):
    Desk(new_location).ledger.__exit__()
    sql(new_location, "DROP TABLE event_index")
    sql(new_location, "CREATE TABLE event_index AS SELECT 'theirs' AS x")
    with pytest.raises(Unavailable, match=r"event_index .* is not the ledger's"):
        Ledger.reindex(new_location)
    assert sql(new_location, "SELECT * FROM event_index") == [("theirs",)]


@pytest.mark.parametrize(
    ("theirs", "name"),
    [
        ("TABLE event_index (x int)", "event_index"),
        (
            "TABLE stored_events (originator_id text, originator_version bigint, topic text, "
            "state bytea)",
            "stored_events",
        ),
        ("VIEW access_tokens AS SELECT 1", "access_tokens"),
        ("TYPE event_leaves AS ENUM ('x')", "event_leaves"),
        ("FUNCTION ledger_take_next() RETURNS int LANGUAGE sql AS 'SELECT 1'", "ledger_take_next"),
    ],
)
def test_a_name_in_use_is_refused(cluster, theirs, name):
    sql(url := cluster.new_database(), f"CREATE {theirs}")
    before = sql(url, TABLES)
    with pytest.raises(BadInput, match=f"{name}.* already exists"):
        Desk(url)
    assert sql(url, TABLES) == before


@pytest.mark.parametrize("schema", ["Ledger-1", " 100% \"účty\" ?; 'x'"])
def test_a_schema_may_have_any_name(cluster, schema):
    sql(url := cluster.new_database(), SQL("CREATE SCHEMA {}").format(Identifier(schema)))
    assert_works(searching(url, schema, "public"))
    assert {found for found, _ in sql(url, TABLES)} == {schema}


def test_a_search_path_with_no_schema_is_refused(cluster):
    with pytest.raises(Unavailable, match="No schema on the search_path"):
        Desk(searching(cluster.new_database(), "mistyped"))


def test_a_database_that_cannot_hold_every_letter_is_refused(cluster):
    url = cluster.new_database("ENCODING LATIN1 TEMPLATE template0")
    with pytest.raises(BadInput, match=r"LATIN1.*UTF8"):
        Desk(url)
    assert sql(url, TABLES) == []


@pytest.mark.parametrize(
    "theirs", ["CREATE TABLE t (x)", "CREATE VIEW v AS SELECT 1", "PRAGMA application_id = 7", None]
)
def test_another_programs_file_is_left_as_it_is(tmp_path, theirs):
    path = tmp_path / "theirs"
    if theirs:
        sql(str(path), theirs)
    else:
        path.write_text("1")  # SQLite takes a file of one byte for an empty database.
    before = path.read_bytes()
    with pytest.raises(BadInput, match="already exists"):
        Desk(path)
    with pytest.raises(Unavailable, match="not a tariff ledger"):
        Ledger.reindex(str(path))
    assert path.read_bytes() == before
