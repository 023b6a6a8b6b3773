"""The log as a file of one event a line: writing it, checking it, and loading it again."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

import orjson
from pydantic import ValidationError

from events import limits
from events.envelope import is_private, leaf_hash
from events.fields import Frozen, Sha256
from events.messages import Message
from events.progress import report_progress
from events.refusals import BadInput, Conflict
from events.stopping import stop_if_asked
from ledger.intake.faults import refusing
from ledger.intake.text import opened
from ledger.output.results import refuse_overwriting, staged
from ledger.proofs.audit import Audit, AuditedPage, Verification, Withheld, pages_of
from ledger.proofs.documents import Checkpoint
from ledger.proofs.findings import Trust
from ledger.proofs.merkle import BlockwiseRoot
from ledger.store.history import PAGE
from ledger.store.log import EventLog
from ledger.store.recorder import EMPTY, FORMAT, EventPage, Overtaken

_WITHHELD = b'{"leaf":'
_WITHHELD_AS_WRITTEN = re.compile(rb'{"leaf":"([0-9a-f]{64})","position":([1-9][0-9]{0,17})}')
_LONGEST_LINE = 4 * limits.FILE_BYTES
_BUFFER_BYTES = 2**18
_BYTES_STORED_AT_ONCE = 2**20


class _WithheldLine(Frozen):
    """The line that stands for an account's event in a public export."""

    leaf: Sha256
    position: int


def export(log: EventLog, path: Path, size: int, *, public: bool) -> Checkpoint:
    """Write the first `size` events to a file, and return their checkpoint."""
    refuse_overwriting([path], log.location.files)
    tree = BlockwiseRoot()
    with staged(path) as partial, partial.open("wb", _BUFFER_BYTES) as file:
        if not public:
            partial.chmod(0o600)
        for line, leaf in exported(log, size, public=public):
            file.write(line)
            tree.add(leaf)
    return Checkpoint(size=size, root=tree.root.hex(), public_events=log.public_events(size))


def exported(log: EventLog, size: int, *, public: bool) -> Iterator[tuple[bytes, bytes]]:
    """Yield each line of an export, with its event's leaf hash."""
    for position, stored in enumerate(log.stored(0, size), 1):
        if position % PAGE == 0:
            stop_if_asked()
            report_progress(position, size)
        leaf = leaf_hash(stored)
        if public and is_private(stored):
            stored = orjson.dumps({"leaf": leaf.hex(), "position": position})
        yield stored + b"\n", leaf


def audited_pages(path: Path, audit: Audit) -> Iterator[AuditedPage]:
    """Have `audit` check every line of an export, a page at a time."""
    with refusing(Message("file_not_usable", file=str(path))), opened(path) as file:
        size, done = os.fstat(file.fileno()).st_size, 0
        for lines in pages_of(_lines(path, file), len):
            yield audit.check([_withheld(line) or line for line in lines])
            done += sum(map(len, lines)) + len(lines)
            if done <= size:  # A pipe has no size.
                report_progress(done, size)


def _withheld(line: bytes) -> Withheld | None:
    if not line.startswith(_WITHHELD):
        return None
    if usual := _WITHHELD_AS_WRITTEN.fullmatch(line):
        return Withheld(int(usual[2]), bytes.fromhex(usual[1].decode()))
    try:
        found = _WithheldLine.model_validate_json(line)
    except ValidationError:
        return None
    return Withheld(found.position, bytes.fromhex(found.leaf))


def _lines(path: Path, file: BinaryIO) -> Iterator[bytes]:
    while line := file.readline(_LONGEST_LINE):
        if len(line) == _LONGEST_LINE:
            raise BadInput("export_line_too_long", file=str(path), most=_LONGEST_LINE)
        # No event holds a bare carriage return, so one is the work of a text transfer.
        yield line.removesuffix(b"\n").removesuffix(b"\r")


def verify_export(path: Path, trust: Trust) -> Verification:
    """Check an export, with no ledger."""
    audit = Audit(trust)
    for _ in audited_pages(path, audit):
        pass
    return audit.finish()


def restore(log: EventLog, path: Path, trust: Trust) -> Verification:
    """Load an export into an empty ledger.

    It takes one transaction, which is undone unless the whole export passes its audit. Amounts
    are not judged, so that a wrong one cannot keep a backup from being restored.
    """
    audit, verified = Audit(trust, adds_up_notes=False), []

    def pages() -> Iterator[EventPage]:
        page, size = EventPage([], [], []), 0
        for leaves, events in audited_pages(path, audit):
            _refuse_unrestorable(path, audit)
            for leaf, event in zip(leaves, filter(None, events), strict=True):
                page.events.append((event.position, event.kind, event.stored))
                page.leaves.append((event.position, leaf.hex()))
                page.index_rows.extend(event.index_rows())
                size += len(event.stored)
            if size > _BYTES_STORED_AT_ONCE:
                yield page
                page, size = EventPage([], [], []), 0
        verified.append(audit.finish())
        _refuse_unrestorable(path, audit)
        yield page

    if log.format() != FORMAT and not log.head():
        log.reindex()
    try:
        with log.store() as recorder:
            recorder.load(pages(), EMPTY)
    except Overtaken:
        raise Conflict(
            "restore_needs_empty_ledger", ledger=str(log.location), count=log.head()
        ) from None
    return verified[0]


def _refuse_unrestorable(path: Path, audit: Audit) -> None:
    if audit.withheld:
        raise BadInput("restore_needs_full_export", file=str(path))
    if audit.findings.failures:
        raise BadInput("restore_failed_check", file=str(path), failures=audit.findings.failures)
