"""The plain sentences in which a note tells the customer why it was issued."""

from collections.abc import Iterator, Sequence

from events.acts import Annulment, Repeal, Series, Tax, act_name
from events.messages import Message
from events.metering import Metering
from events.periods import Period
from ledger.documents.content import CausingAct, DocumentContent
from ledger.documents.pdf import styles
from ledger.documents.pdf.pages import Pages
from ledger.documents.pdf.wording import label, prose

_INPUTS = {
    **dict.fromkeys(Metering.model_fields, "pdf_input_consumption"),
    **dict.fromkeys(("from", "to"), "pdf_input_period"),
    **dict.fromkeys(("tariffs", "tariff_since"), "pdf_input_tariff"),
    **dict.fromkeys(("set", "changes", "customer"), "pdf_input_customer"),
    **dict.fromkeys(("vat_date", "no_vat"), "pdf_input_vat"),
    "readings": "pdf_input_readings",
    "contract": "pdf_input_contract",
    "services": "pdf_input_services",
    "advances": "pdf_input_advances",
}


def draw_reasons(pages: Pages, content: DocumentContent) -> None:
    if content.document.bill is None:
        return
    pages.skip(10)
    pages.make_room(50)
    pages.paragraph(label("pdf_reason"), styles.HEADING)
    for reason in list(_reasons(content)) or [Message("pdf_reason_recomputed")]:
        pages.paragraph(str(reason), styles.BODY)


def _reasons(content: DocumentContent) -> Iterator[Message]:
    note = content.document
    if note.reverses:
        yield Message("pdf_reason_reversal", note=note.reverses)
    elif note.cancels:
        yield Message("pdf_reason_cancellation", bill=note.bill)
    else:
        yield from _acts(content.causes)
        if note.inputs:
            codes = dict.fromkeys(_INPUTS.get(name, "pdf_input_other") for name in note.inputs)
            yield Message("pdf_reason_inputs", inputs=map(label, codes))
        if note.unexplained:
            yield Message("pdf_reason_mismatch", amount=note.unexplained)


def _acts(causes: Sequence[CausingAct]) -> Iterator[Message]:
    """Give each act a sentence, but all those that publish one series a sentence together."""
    published: dict[tuple[str, str], list[Series]] = {}
    for cause in causes:
        if isinstance(cause.act, Series):
            published.setdefault((cause.party_name, cause.act.name), []).append(cause.act)
            continue
        sentence = _sentence(cause)
        yield Message("pdf_reason_corrected", reason=sentence) if cause.is_corrected else sentence
    for (party, _), acts in published.items():
        days = Period(min(act.start for act in acts), max(act.end for act in acts))
        numbers = [act.number for act in acts]
        yield Message("pdf_reason_series", party=party, days=days, numbers=numbers)


def _sentence(cause: CausingAct) -> Message:
    act, details = cause.act, list(_details(cause))
    if isinstance(act, Tax):
        return Message("pdf_reason_tax", rate=act.rate, number=act.number, details=details)
    if cause.target is None:
        return Message("pdf_reason_act", act=act_name(act), details=details)
    code = "pdf_reason_amendment"
    if isinstance(act, Repeal | Annulment):
        code = "pdf_reason_repeal" if isinstance(act, Repeal) else "pdf_reason_annulment"
    return Message(code, number=act.number, details=details, target=act_name(cause.target))


def _details(cause: CausingAct) -> Iterator[str | Message]:
    act = cause.act
    yield prose(cause.party_name)
    if act.title:
        yield Message("pdf_act_title", title=act.title)
    if act.issued:
        yield Message("pdf_act_issued", day=act.issued)
    if not isinstance(act, Annulment) and act.start:
        yield Message("pdf_act_effective", day=act.start)
