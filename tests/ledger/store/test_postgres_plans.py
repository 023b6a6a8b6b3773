"""PostgreSQL has no statistics right after a large commit or a restore, and must not need them."""

from ledger.store import index
from ledger.store.postgres import PostgresRecorder
from tests.desk import VAT, Desk
from tests.ledger.accounts.test_beside_others import A, issue_all
from tests.ledger.store.outside import sql

BILLS, WANTED = 6000, 400


def most_rows_met(plan):
    own = (plan["Actual Rows"] + plan.get("Rows Removed by Filter", 0)) * plan["Actual Loops"]
    return max([own, *map(most_rows_met, plan.get("Plans", ()))])


def test_no_read_goes_through_more_rows_than_it_wants(cluster, tmp_path, monkeypatch):
    met, rows = {}, PostgresRecorder.rows

    def explained(recorder, query, parameters=(), **options):
        [([found],)] = rows(recorder, f"EXPLAIN (ANALYZE, FORMAT JSON) {query}", parameters)
        met[query[:120]] = most_rows_met(found["Plan"])
        return rows(recorder, query, parameters, **options)

    with (desk := Desk(cluster.new_database())).ledger:
        for table in ("stored_events", "event_leaves", "event_index"):
            sql(desk.path, f"ALTER TABLE {table} SET (autovacuum_enabled = off)")
        desk.record(VAT, A)
        issue_all(desk, tmp_path, BILLS)
        log, head = desk.ledger.log, desk.head
        monkeypatch.setattr(PostgresRecorder, "rows", explained)
        assert len(log.small_events(range(100, 100 + WANTED))) == WANTED
        assert len(list(log.stored(100, 100 + WANTED))) == WANTED
        assert len(list(log.stored_about(index.BILLS, head, head - WANTED))) == WANTED
        assert len(log.filed([index.bill(f"B-{n + 1:06}") for n in range(WANTED)], head)) == WANTED
        assert log.last_position(index.BILLS, head) == log.head()
    assert {query: count for query, count in met.items() if count > WANTED} == {}
