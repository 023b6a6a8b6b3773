"""Drafting an act file. Nothing is recorded, and no other file or service is asked."""

from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

from events.acts import Tax
from events.fields import Frozen
from events.messages import Message
from ledger.drafting import writing
from ledger.drafting.acts import Drafter
from ledger.drafting.contents import DocumentContents, contents_of
from ledger.drafting.reading.formats import read_document
from ledger.drafting.regulations.contents import as_reported_regulation, regulation_in
from ledger.intake.act_files import MARK, marks_in, read_act_files
from ledger.intake.bundled import BUNDLED_RECORDS
from ledger.intake.document import parse_document
from ledger.intake.faults import refusing
from ledger.output.results import digest_of


class Drafted(Frozen):
    """A draft's text, with the counts of its prices, its marks and the figures left out."""

    text: str
    prices: int
    marks: int
    unused: int


def draft(path: Path, party: str | None = None, encoding: str | None = None) -> Drafted:
    """Draft an act file from a document. Its text for people is in the current language."""
    with refusing(Message("no_draft_made")):
        read = read_document(path, encoding)
    found = regulation_in(read.lines) or as_reported_regulation(
        contents_of(read.lines, _vat_rates()), read.lines
    )
    drafter = Drafter(found, party, read.cautions)
    parties, acts = drafter.parties(), drafter.acts(digest_of(path), read.url)
    text = "\n".join(
        [
            writing.comment(Message("draft_source", file=path.name)),
            writing.comment(Message("draft_instructions", mark=MARK)),
            *(writing.entries("parties", parties) if parties else ()),
            *writing.entries("acts", acts),
            *map(writing.comment, (*read.notes, *_left_out(found))),
        ]
    )
    return Drafted(
        text=f"{text.rstrip()}\n",
        prices=sum(len(p) for act in acts if isinstance(p := act.get("prices"), list)),
        marks=len(marks_in(parse_document("draft", text))),
        unused=len(found.unused),
    )


def _vat_rates() -> set[Decimal]:
    """Return the VAT rates of the bundled records, by which gross figures are recognised."""
    taxes = read_act_files([BUNDLED_RECORDS / "taxes.yaml"]).acts
    return {written.value.rate for written in taxes if isinstance(written.value, Tax)}


def _left_out(found: DocumentContents) -> Iterator[Message]:
    """List the acts and the figures that the document has and the draft does not use."""
    if found.citations.others:
        yield Message("draft_other_acts_named", acts=found.citations.others)
    if found.unused:
        yield Message("draft_unused_figures")
        yield from (
            Message(
                "draft_unused_figure",
                place=figure.place,
                figure=figure.printed,
                text=figure.around,
            )
            for figure in found.unused
        )
