"""An answer with the acts behind it and their proofs, which can be checked with no ledger."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Discriminator, Field, Tag, ValidationError

from events.envelope import Envelope, PublicEnvelope, decode, leaf_hash
from events.faults import faults_of
from events.fields import Frozen, Sha256, Text
from events.refusals import BadInput, Conflict, NoAnswer
from ledger.application import Ledger
from ledger.intake.faults import refusal_for, refusing
from ledger.intake.text import read_text
from ledger.output.results import refuse_misleading_name, refuse_overwriting, staged
from ledger.proofs.audit import Audit
from ledger.proofs.documents import Checkpoint, Inclusion, Verdict
from ledger.proofs.exports import audited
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

LIMIT = (
    "These events are in the ledger, and they give this answer. Only an export of the log can "
    "prove that no other act, such as a repeal, was left out."
)

_NAMED = 5


class PriceAsked(PriceQuestion):
    tariff: Text


def _kind_of(question: object) -> str:
    is_bill = "tariffs" in question if isinstance(question, dict) else isinstance(question, Quote)
    return "bill" if is_bill else "price"


Question = Annotated[
    Annotated[PriceAsked, Tag("price")] | Annotated[Quote, Tag("bill")], Discriminator(_kind_of)
]


def answer_to(view: LedgerView, question: Question) -> PriceAnswer | Bill:
    if isinstance(question, Quote):
        return asking.bill(view, question)
    return asking.price(view, question.tariff, question)


class ProvedEvent(Frozen):
    stored: str
    """The event's own line, which is its leaf."""
    path: tuple[Sha256, ...]


class Evidence(Frozen):
    format: Literal["tariff-ledger evidence 1"] = "tariff-ledger evidence 1"
    limit: str = LIMIT
    question: Question
    position: int = Field(ge=0)
    answer: dict[str, Any]
    checkpoint: Checkpoint
    events: tuple[ProvedEvent, ...]


class CheckedEvidence(Verdict):
    answer: PriceAnswer | Bill | None
    """As recomputed."""


class _Watched:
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
    """`anchor` is a checkpoint that was published, to prove against in place of a new one."""
    tree, watched = tree or Tree(ledger.log), _Watched(ledger.log)
    own = tree.checkpoint(AsOf(position=anchor.size if anchor else position))
    if anchor and anchor.root != own.root:
        raise Conflict("The checkpoint is not one of this ledger's.")
    if own.size < position:
        raise BadInput(f"The checkpoint is older than the answer; ask with --position {own.size}.")
    answer = _answer(watched, question, position)
    events = (
        ProvedEvent(
            stored=next(ledger.log.stored(event - 1, event)).decode(),
            path=tree.inclusion(InclusionQuestion(event=event, size=own.size)).path,
        )
        for event in sorted(watched.positions)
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
    evidence, findings = _read(path), Findings()
    own, kept = evidence.checkpoint, trust.checkpoint
    findings.check_signature(kept or own, trust.key)
    if kept and (kept.size, kept.root) != (own.size, own.root):
        findings.fail(
            f"The evidence is for another tree than the checkpoint's: one of {own.size} events."
        )
    elif not (kept or trust.key):
        findings.not_proved.append(
            "That its checkpoint is the ledger's: give --checkpoint or --key."
        )
    if evidence.position > own.size:
        findings.fail("The answer is later than the checkpoint.")
    events = list(_proved(evidence, findings))
    findings.proved.append(f"Its {len(events)} events are in the tree with the root {own.root}.")
    answer = _recomputed(evidence, events, "Its events", findings)
    if export:
        audit = Audit(Trust(kept or own))
        everything = [e for _, e in audited(export, audit) if isinstance(e, PublicEnvelope)]
        for failure in audit.finish().failures:
            findings.fail(f"In the export: {failure}")
        _recomputed(evidence, everything, "All of the export's acts", findings)
    else:
        findings.not_proved.append(
            "That no act was left out. Only an export proves that: --export."
        )
    findings.not_proved.append(
        "Anything else in the saved answer, such as its sentences: rely on the recomputed one."
    )
    return CheckedEvidence(**dict(findings.verdict()), answer=None if findings.failures else answer)


def _read(path: Path) -> Evidence:
    with refusing(f"{path} cannot be used"):
        text = read_text(path)
    try:
        return Evidence.model_validate_json(text)
    except ValidationError as invalid:
        raise refusal_for(faults_of(str(path), invalid), f"{path} is no evidence file") from None


def _proved(evidence: Evidence, findings: Findings) -> Iterator[Envelope]:
    tree, last = evidence.checkpoint, 0
    for number, entry in enumerate(evidence.events):
        stored = entry.stored.encode()
        try:
            envelope = decode(stored)
        except ValueError:
            findings.fail(f"events[{number}] cannot be read.")
            continue
        leaf, position = leaf_hash(stored).hex(), envelope.position
        proof = Inclusion(
            position=position, size=tree.size, root=tree.root, leaf=leaf, path=entry.path
        )
        if not proof.holds or position <= last:
            findings.fail(f"Event {position} is not proved to be in the checkpoint's tree, once.")
        last = position
        yield envelope


def _recomputed(
    evidence: Evidence, events: Iterable[Envelope], whose: str, findings: Findings
) -> PriceAnswer | Bill | None:
    if findings.failures:
        return None
    try:
        answer = _answer(Excerpt(events), evidence.question, evidence.position)
    except (BadInput, Conflict, NoAnswer, LookupError) as error:
        failure = f"{whose} give no answer: {error}"
    else:
        if not (found := _differences(evidence, answer)):
            findings.proved.append(f"{whose} give the saved answer's figures and acts.")
            return answer
        failure = f"{whose} give another answer than the saved one: {'; '.join(found[:_NAMED])}."
    findings.fail(failure)
    if (version := evidence.answer.get("arithmetic", ARITHMETIC)) != ARITHMETIC:
        findings.fail(other_arithmetic(version))
    return None


def _differences(evidence: Evidence, answer: PriceAnswer | Bill) -> list[str]:
    figures = BillFigures if isinstance(answer, Bill) else PriceFigures
    try:
        saved = figures.model_validate(evidence.answer)
    except ValidationError as invalid:
        return [f"the saved {fault.field} {fault.cause}" for fault in faults_of("", invalid)]
    return differences(saved, figures.model_validate(answer.model_dump(mode="json")))
