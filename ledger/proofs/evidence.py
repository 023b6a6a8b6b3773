"""An answer with the acts behind it and their proofs, which can be checked with no ledger."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Discriminator, Field, Tag, ValidationError

from events.envelope import Envelope, PublicEnvelope, decode, leaf_hash
from events.faults import faults_of
from events.fields import Frozen, Sha256, Text
from events.messages import Message
from events.notices import Sentence
from events.refusals import BadInput, Conflict, NoAnswer
from ledger.application import Ledger
from ledger.intake.faults import refusal_for, refusing
from ledger.intake.text import read_text
from ledger.output.results import refuse_misleading_name, refuse_overwriting, staged
from ledger.proofs.audit import Audit
from ledger.proofs.documents import Checkpoint, Inclusion, Verdict
from ledger.proofs.exports import audited_pages
from ledger.proofs.figures import BillFigures, PriceFigures, differences, other_arithmetic
from ledger.proofs.findings import Findings, Trust
from ledger.proofs.questions import InclusionQuestion
from ledger.proofs.tree import Tree
from ledger.queries import asking
from ledger.queries.questions import PriceQuestion, Quote
from ledger.state.as_of import AsOf
from ledger.state.event_cache import EventCache, Excerpt, Source
from ledger.state.view import LedgerView
from projections.answers.price import PriceAnswer
from projections.bills.bill import ARITHMETIC, Bill

_DIFFERENCES_NAMED = 5


class PriceAsked(PriceQuestion):
    """A question for a price, together with its tariff."""

    tariff: Text


def _kind_of(question: object) -> str:
    is_bill = "tariffs" in question if isinstance(question, dict) else isinstance(question, Quote)
    return "bill" if is_bill else "price"


Question = Annotated[
    Annotated[PriceAsked, Tag("price")] | Annotated[Quote, Tag("bill")], Discriminator(_kind_of)
]


def answer_to(view: LedgerView, question: Question) -> PriceAnswer | Bill:
    """Answer a question for a price or for a bill."""
    if isinstance(question, Quote):
        return asking.bill(view, question)
    return asking.price(view, question.tariff, question)


class ProvedEvent(Frozen):
    """An event with the path that proves it to be in the checkpoint's tree."""

    stored: str
    """The event's own line, which is its leaf."""
    path: tuple[Sha256, ...]


class Evidence(Frozen):
    """The content of an evidence file.

    Earlier releases refuse a key that they do not know, except inside `answer`.
    """

    format: Literal["tariff-ledger evidence 1"] = "tariff-ledger evidence 1"
    limit: Sentence = Field(default_factory=lambda: Message("evidence_limit"))
    """What the file does not prove, for whoever opens it. No check reads it."""
    question: Question
    position: int = Field(ge=0)
    answer: dict[str, Any]
    checkpoint: Checkpoint
    events: tuple[ProvedEvent, ...]


class CheckedEvidence(Verdict):
    """The verdict on an evidence file."""

    answer: PriceAnswer | Bill | None
    """The answer as it was computed again. It is null after any failure."""


class _TrackingSource:
    """A source that remembers which events an answer read."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self.positions: set[int] = set()

    def about(self, subject: str, upto: int, after: int = 0) -> Iterator[Envelope]:
        for envelope in self._source.about(subject, upto, after):
            self.positions.add(envelope.position)
            yield envelope


def _answer(source: Source, question: Question, position: int) -> PriceAnswer | Bill:
    return answer_to(LedgerView(EventCache(source), position, question.issued_by), question)


def evidence_for(
    ledger: Ledger,
    question: Question,
    position: int,
    anchor: Checkpoint | None,
    tree: Tree | None = None,
) -> Evidence:
    """Answer a question, and gather the events that the answer read, with their proofs.

    `anchor` is a checkpoint that was published, to prove against in place of a new one.
    """
    tree, tracking = tree or Tree(ledger.log), _TrackingSource(ledger.log)
    own = tree.checkpoint(AsOf(position=anchor.size if anchor else position))
    if anchor and anchor.root != own.root:
        raise Conflict("checkpoint_of_other_ledger")
    if own.size < position:
        raise BadInput("checkpoint_older_than_answer", size=own.size)
    answer = _answer(tracking, question, position)
    events = (
        ProvedEvent(
            stored=next(ledger.log.stored(event - 1, event)).decode(),
            path=tree.inclusion(InclusionQuestion(event=event, size=own.size)).path,
        )
        for event in sorted(tracking.positions)
    )
    return Evidence(
        question=question,
        position=position,
        answer=answer.model_dump(mode="json"),
        checkpoint=anchor or own,
        events=tuple(events),
    )


def save_evidence(ledger: Ledger, evidence: Evidence, path: Path) -> None:
    refuse_misleading_name(path, "JSON", ".json")
    refuse_overwriting([path], ledger.location.files)
    with staged(path) as partial:
        partial.write_text(evidence.model_dump_json(indent=2) + "\n", encoding="utf-8")


def check_evidence(path: Path, trust: Trust, export: Path | None = None) -> CheckedEvidence:
    """Check an evidence file's proofs, and compute its answer again from its events.

    With an `export`, the answer is also computed from all acts, which shows that none was left out.
    """
    evidence, findings = _read(path), Findings()
    own, kept = evidence.checkpoint, trust.checkpoint
    findings.check_signature(kept or own, trust.key)
    if kept and (kept.size, kept.root) != (own.size, own.root):
        findings.fail(Message("evidence_for_other_tree", count=own.size))
    elif not (kept or trust.key):
        findings.not_proved.append(Message("evidence_checkpoint_not_proved"))
    if evidence.position > own.size:
        findings.fail(Message("answer_later_than_checkpoint"))
    events = list(_included_events(evidence, findings))
    findings.proved.append(Message("evidence_events_included", count=len(events), root=own.root))
    answer = _recomputed(evidence, events, Message("events_of_evidence"), findings)
    if export:
        audit = Audit(Trust(kept or own), adds_up_notes=False)
        read = (e.envelope for page in audited_pages(export, audit) for e in page.events if e)
        everything = [envelope for envelope in read if isinstance(envelope, PublicEnvelope)]
        for failure in audit.finish().failures:
            findings.fail(Message("export_failed_check", failure=failure))
        _recomputed(evidence, everything, Message("acts_of_export"), findings)
    else:
        findings.not_proved.append(Message("completeness_not_proved"))
    findings.not_proved.append(Message("wording_not_proved"))
    return CheckedEvidence(**dict(findings.verdict()), answer=None if findings.failures else answer)


def _read(path: Path) -> Evidence:
    with refusing(Message("file_not_usable", file=str(path))):
        text = read_text(path)
    try:
        return Evidence.model_validate_json(text)
    except ValidationError as invalid:
        outcome = Message("not_an_evidence_file", file=str(path))
        raise refusal_for(faults_of(str(path), invalid), outcome) from None


def _included_events(evidence: Evidence, findings: Findings) -> Iterator[Envelope]:
    """Yield the file's events, and note a failure for each that is not proved to be in the tree."""
    tree, last = evidence.checkpoint, 0
    for number, entry in enumerate(evidence.events):
        stored = entry.stored.encode()
        try:
            envelope = decode(stored)
        except ValueError:
            findings.fail(Message("evidence_event_undecodable", index=number))
            continue
        leaf, position = leaf_hash(stored).hex(), envelope.position
        proof = Inclusion(
            position=position, size=tree.size, root=tree.root, leaf=leaf, path=entry.path
        )
        if not proof.holds or position <= last:
            findings.fail(Message("evidence_event_not_included", position=position))
        last = position
        yield envelope


def _recomputed(
    evidence: Evidence, events: Iterable[Envelope], source: Message, findings: Findings
) -> PriceAnswer | Bill | None:
    """Return the answer that `events` give if it is the saved one, or else note a failure.

    `source` says in the findings where the events came from.
    """
    if findings.failures:
        return None
    try:
        answer = _answer(Excerpt(events), evidence.question, evidence.position)
    except (BadInput, Conflict, NoAnswer) as refusal:
        failure = Message("answer_not_recomputed", source=source, cause=refusal.explanation)
    except LookupError:
        failure = Message(
            "answer_not_recomputed", source=source, cause=Message("needed_event_absent")
        )
    else:
        if not (found := _differences(evidence, answer)):
            findings.proved.append(Message("answer_reproduced", source=source))
            return answer
        failure = Message("answer_differs", source=source, differences=found[:_DIFFERENCES_NAMED])
    findings.fail(failure)
    if (version := evidence.answer.get("arithmetic", ARITHMETIC)) != ARITHMETIC:
        findings.fail(other_arithmetic(version))
    return None


def _differences(evidence: Evidence, answer: PriceAnswer | Bill) -> list[Message]:
    figures = BillFigures if isinstance(answer, Bill) else PriceFigures
    try:
        saved = figures.model_validate(evidence.answer)
    except ValidationError as invalid:
        return [
            Message("saved_field_invalid", field=fault.field, cause=fault.cause)
            for fault in faults_of("", invalid)
        ]
    return differences(saved, figures.model_validate(answer.model_dump(mode="json")))
