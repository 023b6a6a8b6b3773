"""Checking a store: its events, and all that is stored beside them or computed from them."""

from collections.abc import Iterator
from contextlib import closing
from functools import partial

from events.messages import Message
from events.progress import report_progress
from events.refusals import Unavailable
from ledger.processes.second import SecondProcess, is_second_process_allowed, result_of
from ledger.proofs.audit import Audit, AuditedPage, Verification, pages_of
from ledger.proofs.block_roots import RootCheck
from ledger.proofs.derived import Derived, DerivedCheck, EventsRead, in_own_pass
from ledger.proofs.findings import Trust
from ledger.store.log import EventLog
from ledger.store.recorder import DERIVED_COLUMNS, Raw

FEWEST_FOR_A_PROCESS = 20_000
"""Fewer events are checked before a second process has loaded its modules."""


def verify(log: EventLog, trust: Trust) -> Verification:
    """Check a store's events, its stored hashes, its index and its issued bills."""
    while True:
        history, store_format = log.mark().history, log.format()
        verification = _StoreCheck(log, store_format, trust).run()
        # The first write to an older store rebuilds the index that was being compared.
        if verification.ok or history.format() == store_format:
            return verification


class _StoreCheck:
    """Audits the events, and then takes up what was found of all that is derived from them."""

    def __init__(self, log: EventLog, store_format: int, trust: Trust) -> None:
        self._history, self._location, self._format = log.history, log.location, store_format
        self._audit = Audit(trust)
        self._findings = self._audit.findings
        self._roots = RootCheck(self._history, may_lack=store_format == 1)
        self._audit.tree.on_block = self._roots.add

    def run(self) -> Verification:
        findings = self._findings
        with self._history.reading() as recorder:
            head, count, last_leaf = recorder.extent()
            guards = recorder.missing_guards()
        if not head == count == last_leaf:
            findings.fail(
                Message("store_counts_disagree", count=count, head=head, last_hash=last_leaf)
            )
        has_help = head >= FEWEST_FOR_A_PROCESS and is_second_process_allowed()
        check = self._in_two_processes if has_help else self._in_one_pass
        if derived := check(min(head, count)):
            self._take_up(derived)
        if guards:
            findings.not_proved.append(Message("store_guards_missing", guards=guards))
        return self._audit.finish()

    def _in_one_pass(self, head: int) -> Derived | None:
        """Audit the events, and check what is derived from them unless the audit fails."""
        check = DerivedCheck(self._history, self._format)
        for _, audited in self._audited_pages(head):
            if not self._findings.failures:
                check.add(filter(None, audited.events))
        return None if self._findings.failures else check.finish(head)

    def _in_two_processes(self, head: int) -> Derived | None:
        """Do the same, with what is derived left to a second process."""
        setup, read = partial(in_own_pass, self._history, self._format), EventsRead()
        with closing(SecondProcess(setup)) as second:
            ahead = second.submit(head)
            for page, audited in self._audited_pages(head):
                read.add(page, audited.leaves)
            if self._findings.failures:
                return None
            digest, derived = result_of(ahead) or setup()(head) or (None, None)
        if digest != read.digest:
            raise Unavailable("ledger_replaced", ledger=str(self._location))
        return derived

    def _audited_pages(self, head: int) -> Iterator[tuple[list[Raw], AuditedPage]]:
        for page in pages_of(self._history.unchecked(0, head), lambda raw: len(raw.stored)):
            audited = self._audit.check([raw.stored for raw in page])
            for raw, leaf, event in zip(page, *audited, strict=True):
                if leaf.hex() != raw.leaf or (event and event.kind != raw.kind):
                    self._findings.fail(Message("stored_event_altered", position=raw.position))
            yield page, audited
            report_progress(self._audit.tree.size, head)

    def _take_up(self, derived: Derived) -> None:
        with self._history.reading() as recorder:
            has_roots = self._format == 1 or recorder.columns("derived_values") == DERIVED_COLUMNS
        findings = self._findings
        if not derived.index_matches:
            findings.fail(Message("index_differs"))
        if not (has_roots and self._roots.finish()):
            findings.fail(Message("block_roots_differ"))
        if not findings.failures:
            findings.proved += [Message("hashes_and_index_match"), *derived.bills.proved]
            findings.not_proved += derived.bills.not_proved
            findings.failures += derived.bills.failures
