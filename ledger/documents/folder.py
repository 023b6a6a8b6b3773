"""Writing all the bills and notes after a position into a folder."""

import atexit
from collections import Counter
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from functools import partial
from itertools import islice
from pathlib import Path
from typing import ClassVar

from events.fields import Frozen, Listed
from events.messages import Translator
from events.notices import Coded, Sentence
from events.progress import report_progress
from events.refusals import BadInput, Unavailable
from ledger.application import Ledger
from ledger.documents.archive import make_folder
from ledger.documents.batch_writer import BatchWriter, Failure, FolderJob, Order, Outcome
from ledger.documents.options import FolderQuestion, FormatName, PartyFiles
from ledger.documents.particulars import CheckedParties
from ledger.documents.recorded import Addressed, documents_after
from ledger.output.listing import Listing
from ledger.output.results import STANDARD_OUTPUT, refuse_undecodable_name
from ledger.processes.workers import WorkerEnded, in_workers, usable_cores
from ledger.state.view import refuse_past_head

FEWEST_FOR_A_PROCESS = 100
"""For fewer documents, starting a process takes longer than writing them."""
_BATCH = 25


class FailedDocument(Coded):
    """A bill or a note that was not written, and why."""

    sentence_field: ClassVar[str] = "reason"

    number: str
    position: int
    reason: Sentence


class DocumentFolder(Frozen):
    position: int
    """The `after` of the next run. It stops short of the first document that failed."""
    head: int
    """The position up to which documents were sought."""
    format: FormatName
    out: str
    written: int
    unchanged: int
    """How many were in the folder already, with the same bytes."""
    imported: int
    """How many were skipped, since another system issued them."""
    not_chosen: int
    """How many were skipped, since they are for the other kind of buyer."""
    failed: Listed[FailedDocument]


def write_documents(
    ledger: Ledger, question: FolderQuestion, files: PartyFiles, out: Path, translator: Translator
) -> DocumentFolder:
    """Read the log twice: to check the parties of every document, and only then to write."""
    if out == STANDARD_OUTPUT:
        raise BadInput("folder_to_standard_output")
    refuse_undecodable_name(out)
    after, head = question.after, ledger.log.head()
    refuse_past_head(after, head)
    counts: Counter[str] = Counter()

    def counted() -> Iterator[Addressed]:
        for position, _, addressed in documents_after(ledger.log, after, head):
            report_progress(position - after, head - after)
            counts["own" if addressed else "imported"] += 1
            yield from [addressed] if addressed else []

    parties = CheckedParties(files, question.format, counted(), question.only)
    make_folder(out)

    def orders() -> Iterator[Order]:
        for position, stored, addressed in documents_after(ledger.log, after, head):
            if addressed and parties.is_chosen(addressed):
                yield Order(position, stored, parties.buyer_of(addressed))
            elif addressed:
                counts["not_chosen"] += 1

    job = FolderJob(out, question.format, parties.seller, translator)
    failed: Listing[FailedDocument] = Listing()
    with closing(_write(ledger, job, orders(), counts["own"])) as batches:
        for outcomes in batches:
            counts.update(each for each in outcomes if isinstance(each, str))
            failed.add([each for each in outcomes if isinstance(each, Failure)], _failed)
            done = counts["written"] + counts["unchanged"] + counts["not_chosen"] + len(failed)
            report_progress(done, counts["own"])
    return DocumentFolder(
        position=failed[0].position - 1 if failed else head,
        head=head,
        format=question.format,
        out=str(out),
        written=counts["written"],
        unchanged=counts["unchanged"],
        imported=counts["imported"],
        not_chosen=counts["not_chosen"],
        failed=failed.finished(),
    )


def _write(
    ledger: Ledger, job: FolderJob, orders: Iterator[Order], count: int
) -> Generator[list[Outcome], None, None]:
    batches = iter(lambda: list(islice(orders, _BATCH)), [])
    if (processes := min(usable_cores(), count // FEWEST_FOR_A_PROCESS)) < 2:
        yield from map(BatchWriter(ledger, job).write, batches)
        return
    try:
        yield from in_workers(partial(_writer, ledger.location.given, job), batches, processes)
    except WorkerEnded:
        raise Unavailable("document_worker_ended") from None


def _writer(location: str, job: FolderJob) -> Callable[[Sequence[Order]], list[Outcome]]:
    ledger = Ledger.open(location)
    atexit.register(ledger.log.close)
    return BatchWriter(ledger, job).write


def _failed(failure: Failure) -> FailedDocument:
    return FailedDocument(**failure._asdict())
