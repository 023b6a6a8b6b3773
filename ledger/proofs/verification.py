"""Checking a store: its events, and all that is stored beside them or computed from them."""

from collections.abc import Iterator

from events.messages import Message
from events.progress import report_progress
from events.stopping import stop_if_asked
from ledger.proofs.audit import Audit, Verification, pages_of
from ledger.proofs.block_roots import RootCheck
from ledger.proofs.findings import Trust
from ledger.proofs.fingerprints import RowBalance
from ledger.proofs.issued_bills import IssuedBills
from ledger.store.history import History
from ledger.store.index import IndexRow
from ledger.store.log import EventLog
from ledger.store.recorder import DERIVED_COLUMNS, INDEX_COLUMNS

_INDEX_ROWS_IN_A_PAGE = 2000
_PERCENT_FOR_EVENTS = 90
"""Of the progress. The rest is for reading the index."""


def verify(log: EventLog, trust: Trust) -> Verification:
    """Check a store's events, its stored hashes, its index and its issued bills."""
    while True:
        history, store_format = log.mark().history, log.format()
        verification = _StoreCheck(history, store_format, trust).run()
        # The first write to an older store rebuilds the index that was being compared.
        if verification.ok or history.format() == store_format:
            return verification


class _StoreCheck:
    """Reads the events once, and then the index."""

    def __init__(self, history: History, store_format: int, trust: Trust) -> None:
        self._history, self._format = history, store_format
        self._audit, self._bills = Audit(trust), IssuedBills(history)
        self._findings = self._audit.findings
        self._index, self._index_rows = RowBalance(), 0
        self._roots = RootCheck(history, may_lack=store_format == 1)
        self._audit.tree.on_block = self._roots.add

    def run(self) -> Verification:
        findings = self._findings
        with self._history.reading() as recorder:
            head, count, last_leaf = recorder.extent()
            guards = recorder.missing_guards()
            has_index = recorder.columns("event_index") == INDEX_COLUMNS.get(self._format)
            has_roots = self._format == 1 or recorder.columns("derived_values") == DERIVED_COLUMNS
        if not head == count == last_leaf:
            findings.fail(
                Message("store_counts_disagree", count=count, head=head, last_hash=last_leaf)
            )
        self._check_events(min(head, count))
        if not findings.failures:
            if not (has_index and self._index_matches(head)):
                findings.fail(Message("index_differs"))
            if not (has_roots and self._roots.finish()):
                findings.fail(Message("block_roots_differ"))
        if not findings.failures:
            findings.proved.append(Message("hashes_and_index_match"))
            self._bills.finish(findings)
        if guards:
            findings.not_proved.append(Message("store_guards_missing", guards=guards))
        return self._audit.finish()

    def _check_events(self, head: int) -> None:
        for page in pages_of(self._history.unchecked(0, head), lambda raw: len(raw.stored)):
            leaves, events = self._audit.check([raw.stored for raw in page])
            for raw, leaf, event in zip(page, leaves, events, strict=True):
                if leaf.hex() != raw.leaf or (event and event.kind != raw.kind):
                    self._findings.fail(Message("stored_event_altered", position=raw.position))
            if not self._findings.failures:
                rows: list[IndexRow] = []
                for event in filter(None, events):
                    rows += event.index_rows(self._format)
                    self._bills.add(event)
                self._index.expect(rows)
                self._index_rows += len(rows)
            report_progress(_PERCENT_FOR_EVENTS * self._audit.tree.size // head, 100)

    def _index_matches(self, head: int) -> bool:
        """Compare the index, but for the rows of the events that were written since `head`."""
        left = self._index_rows
        for page in self._index_pages():
            self._index.find([row for row in page if type(row[1]) is not int or row[1] <= head])
            left = max(left - len(page), 0)
            report_progress(
                100 - (100 - _PERCENT_FOR_EVENTS) * left // (self._index_rows or 1), 100
            )
        return self._index.is_even

    def _index_pages(self) -> Iterator[list[IndexRow]]:
        after = ("", -1)
        while True:
            stop_if_asked()
            with self._history.reading() as recorder:
                page = recorder.select_index(after, _INDEX_ROWS_IN_A_PAGE)
            if not page:
                return
            yield page
            after = page[-1][:2]
