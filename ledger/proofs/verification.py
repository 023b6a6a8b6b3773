"""Checking a store: its events, and all that is stored beside them or computed from them."""

import hashlib
from collections.abc import Iterable, Iterator
from functools import lru_cache

from events.accounts import BillIssued
from events.envelope import leaf_hash
from events.messages import Message
from events.refusals import BadInput, Conflict, NoAnswer
from ledger.proofs.audit import Audit, Verification
from ledger.proofs.findings import Findings, Trust
from ledger.state import names
from ledger.state.event_cache import EventCache
from ledger.state.view import LedgerView
from ledger.store import index
from ledger.store.history import PAGE
from ledger.store.index import IndexRow
from ledger.store.log import EventLog
from projections.bills.bill import ARITHMETIC, bill_of
from projections.bills.sums import agree


def verify(log: EventLog, trust: Trust) -> Verification:
    """Check a store's events, its stored hashes, its index and its issued bills."""
    audit, expected = Audit(trust), 0
    findings = audit.findings
    with log.mark().history.reading() as recorder:
        head, count, last_leaf = recorder.extent()
        guards, has_index = recorder.missing_guards(), recorder.columns("event_index")
        store_format = recorder.format()
    if not head == count == last_leaf:
        findings.fail(Message("store_counts_disagree", count=count, head=head, last_hash=last_leaf))
    for raw in log.unchecked(0, min(head, count)):
        if envelope := audit.check(raw.stored):
            expected += _fingerprint(index.rows_of(raw.stored, store_format))
        if leaf_hash(raw.stored).hex() != raw.leaf or (envelope and envelope.kind != raw.kind):
            findings.fail(Message("stored_event_altered", position=raw.position))
    if not (findings.failures or (has_index and _fingerprint(_index(log, head)) == expected)):
        findings.fail(Message("index_differs"))
    if not findings.failures:
        findings.proved.append(Message("hashes_and_index_match"))
        _recompute_bills(log, head, findings)
    if guards:
        findings.not_proved.append(Message("store_guards_missing", guards=guards))
    return audit.finish()


def _fingerprint(rows: Iterable[IndexRow]) -> int:
    """Hash index rows regardless of their order, so that neither side need be held or sorted."""
    return sum(int.from_bytes(hashlib.sha512(repr(row).encode()).digest()) for row in rows)


def _index(log: EventLog, head: int) -> Iterator[IndexRow]:
    after = ("", -1)
    while True:
        with log.history.reading() as recorder:
            page = recorder.select_index(after, 20 * PAGE)
        if not page:
            return
        yield from (row for row in page if row[1] <= head)
        after = page[-1][:2]


def _recompute_bills(log: EventLog, head: int, findings: Findings) -> None:
    """Compute each issued bill of this arithmetic again, and compare its net and its VAT.

    Its sentences are not compared, so the version of the event that stores it does not matter.
    """
    law_at, checked, older = lru_cache(64)(LedgerView(EventCache(log), head).at), 0, 0
    for bill in (envelope.data for envelope in log.about(index.BILLS, head)):
        if not isinstance(bill, BillIssued) or bill.figures.arithmetic != ARITHMETIC:
            older += 1
            continue
        checked += 1
        view = law_at(bill.figures.position, bill.figures.issued_by)
        try:
            again = bill_of(names.law_for(view, bill.request.all_tariffs), bill.request)
        except (BadInput, Conflict, NoAnswer):
            again = None
        if not (again and agree(again, bill.figures)):
            findings.fail(Message("issued_bill_differs", bill=bill.number))
    if checked:
        findings.proved.append(Message("issued_bills_reproduced", count=checked))
    if older:
        findings.not_proved.append(Message("older_bills_not_proved", count=older))
