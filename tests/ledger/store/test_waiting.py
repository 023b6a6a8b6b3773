"""A store that is pooled, locked or hung: who goes on, who waits, and what the others hear."""

from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import contextmanager

import pytest

from events.refusals import Unavailable
from events.stopping import Stopped, stoppable
from ledger.application import system_clock
from ledger.store import turns
from ledger.store.tokens import Grant, Tokens
from tests.desk import VAT, Desk, schedule
from tests.ledger.store.outside import connected, sql
from tests.ledger.store.writer import commit
from tests.served import assert_problem, serving

PRICE = "/v1/tariffs/acme/T/price?on=2023-06-01"
MORE_THAN_THREADS = 48


def stocked(location):
    """Make a ledger with a price, and return the headers of a request that records an act file."""
    with (desk := Desk(location)).ledger:
        desk.record(VAT, schedule("A", "2023-01-01", "0.10"))
        grant = Grant(name="clerk", scope=["acts:write"])
        token = Tokens(desk.ledger.log).create(grant, system_clock()).token
    return {"Authorization": f"Bearer {token}", "Content-Type": "application/yaml"}


@contextmanager
def another_writer(location):
    with connected(location) as connection:
        lock = (
            "SELECT pg_advisory_xact_lock(1953260647)" if "://" in location else "BEGIN IMMEDIATE"
        )
        connection.execute(lock)
        yield


def test_it_works_through_pgbouncer_and_leaves_nothing_in_its_sessions(cluster, cli):
    with cluster.pgbouncer(cluster.new_database()) as url:
        headers = stocked(url)
        with serving(url) as http, ThreadPoolExecutor(8) as pool:

            def ask(n):
                recorded = http.post("/v1/acts", content=commit(n), headers=headers)
                return recorded.status_code, http.get("/v1/acts").status_code

            assert set(pool.map(ask, range(16))) == {(201, 200)}
        assert cli(f"reindex --ledger '{url}'").status == 0
        assert cli(f"verify --ledger '{url}' --json").json["size"] == 4 + 16 * 3
        left = (
            "SELECT name FROM pg_settings WHERE source = 'session' AND setting <> reset_val "
            "AND name <> 'application_name' "
            "UNION SELECT name FROM pg_prepared_statements "
            "UNION SELECT mode FROM pg_locks WHERE locktype = 'advisory'"
        )
        assert sql(url, left) + sql(url, left) == []


def test_readers_go_on_while_writers_wait(new_location):
    headers = stocked(new_location)
    with serving(new_location) as http, ThreadPoolExecutor(MORE_THAN_THREADS) as pool:
        with another_writer(new_location):
            writes = [
                pool.submit(http.post, "/v1/acts", content=commit(n), headers=headers)
                for n in range(MORE_THAN_THREADS)
            ]
            first = wait(writes, return_when=FIRST_COMPLETED).done.pop()
            assert_problem(first.result(), 503, "is busy")
            assert {http.get(path).status_code for path in (PRICE, "/readyz", "/v1/acts")} == {200}
        statuses = [write.result().status_code for write in writes]
        assert set(statuses) == {201, 503}
        assert http.get("/readyz").json()["position"] == 4 + 3 * statuses.count(201)


def test_a_writer_that_waits_too_long_hears_busy(new_location, monkeypatch):
    monkeypatch.setattr(turns, "LOCK_TIMEOUT_S", 0.2)
    with (desk := Desk(new_location)).ledger:
        with another_writer(new_location), pytest.raises(Unavailable, match=r"is busy.*Nothing"):
            desk.record(VAT)
        assert desk.record(VAT).position == 3


def test_a_waiting_writer_can_be_stopped(untaxed):
    def stop():
        raise Stopped

    grant = Grant(name="clerk", scope=["acts:write"])
    with another_writer(untaxed.path), stoppable(stop), pytest.raises(Stopped):
        Tokens(untaxed.ledger.log).create(grant, system_clock())


def test_a_table_that_somebody_has_locked_is_busy_and_not_dead(cluster):
    with (desk := Desk(url := cluster.new_database())).ledger:
        with connected(url) as administrator:
            administrator.execute("LOCK TABLE stored_events")
            with pytest.raises(Unavailable, match="is busy"):
                desk.ledger.log.head()
        assert desk.head == 2


def test_a_hung_database_gives_503_and_the_server_recovers(cluster):
    stocked(url := cluster.new_database())
    paths = [PRICE, "/readyz", *["/v1/acts"] * 2 * MORE_THAN_THREADS]
    with serving(url) as http, ThreadPoolExecutor(len(paths)) as pool:
        assert http.get(PRICE).status_code == 200
        with cluster.hung():
            for response in pool.map(lambda path: http.get(path, timeout=30), paths):
                assert_problem(response, 503, "does not answer")
            assert http.get("/healthz").status_code == 200
        assert http.get(PRICE).status_code == 200
