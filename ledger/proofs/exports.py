"""The log as a file of one event a line: writing it, checking it, and loading it again."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import orjson
from pydantic import ValidationError

from events import limits
from events.envelope import Envelope, is_private, leaf_hash
from events.fields import Frozen, Sha256
from events.messages import Message
from events.refusals import BadInput, Conflict
from ledger.intake.faults import refusing
from ledger.intake.text import opened
from ledger.output.results import refuse_overwriting, staged
from ledger.proofs.audit import Audit, Verification
from ledger.proofs.documents import Checkpoint
from ledger.proofs.findings import Trust
from ledger.proofs.merkle import RunningRoot
from ledger.store.history import PAGE
from ledger.store.log import EventLog, page_of
from ledger.store.recorder import EMPTY, FORMAT, EventPage, Overtaken

_WITHHELD = b'{"leaf":'
_LONGEST_LINE = 4 * limits.FILE_BYTES


class _Withheld(Frozen):
    """The line that stands for an account's event in a public export."""

    leaf: Sha256
    position: int


def export(log: EventLog, path: Path, size: int, *, public: bool) -> Checkpoint:
    """Write the first `size` events to a file, and return their checkpoint."""
    refuse_overwriting([path], log.location.files)
    tree = RunningRoot()
    with staged(path) as partial, partial.open("wb") as file:
        if not public:
            partial.chmod(0o600)
        for line, leaf in exported(log, size, public=public):
            file.write(line)
            tree.add(leaf)
    return Checkpoint(size=size, root=tree.root.hex(), public_events=log.public_events(size))


def exported(log: EventLog, size: int, *, public: bool) -> Iterator[tuple[bytes, bytes]]:
    """Yield each line of an export, with its event's leaf hash."""
    for position, stored in enumerate(log.stored(0, size), 1):
        leaf = leaf_hash(stored)
        if public and is_private(stored):
            stored = orjson.dumps({"leaf": leaf.hex(), "position": position})
        yield stored + b"\n", leaf


def audited_events(path: Path, audit: Audit) -> Iterator[tuple[bytes, Envelope]]:
    """Have `audit` check every line of an export, and yield the events that can be decoded."""
    for line in _lines(path):
        if line.startswith(_WITHHELD) and (withheld := _withheld(line)):
            audit.check_withheld(withheld.position, bytes.fromhex(withheld.leaf))
        elif envelope := audit.check(line):
            yield line, envelope


def _withheld(line: bytes) -> _Withheld | None:
    try:
        return _Withheld.model_validate_json(line)
    except ValidationError:
        return None


def _lines(path: Path) -> Iterator[bytes]:
    with refusing(Message("file_not_usable", file=str(path))), opened(path) as file:
        while line := file.readline(_LONGEST_LINE):
            if len(line) == _LONGEST_LINE:
                raise BadInput("export_line_too_long", file=str(path), most=_LONGEST_LINE)
            # No event holds a bare carriage return, so one is the work of a text transfer.
            yield line.removesuffix(b"\n").removesuffix(b"\r")


def verify_export(path: Path, trust: Trust) -> Verification:
    """Check an export, with no ledger."""
    audit = Audit(trust)
    for _ in audited_events(path, audit):
        pass
    return audit.finish()


def restore(log: EventLog, path: Path, trust: Trust) -> Verification:
    """Load an export into an empty ledger.

    It takes one transaction, which is undone unless the whole export passes its audit.
    """
    audit, verified = Audit(trust), []

    def pages() -> Iterator[EventPage]:
        events = audited_events(path, audit)
        while page := list(islice(events, PAGE)):
            _refuse_unrestorable(path, audit)
            yield page_of((envelope.position, line) for line, envelope in page)
        verified.append(audit.finish())
        _refuse_unrestorable(path, audit)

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
