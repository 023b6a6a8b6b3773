"""Reading all that a draft needs from a document's lines: its particulars, party and prices."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import takewhile

from events.messages import Message
from ledger.drafting.layout.outline import DocumentTable, Passage, outline
from ledger.drafting.prices.candidates import PriceCandidate
from ledger.drafting.prices.draft_prices import (
    DraftPrice,
    draft_prices_of,
    is_recordable,
    with_levy_tariff,
)
from ledger.drafting.prices.extraction import Extraction, extract_prices
from ledger.drafting.prices.gross import paired
from ledger.drafting.prices.localities import place_in_localities
from ledger.drafting.prices.variants import VARIANT_ATTRIBUTES, tell_apart
from ledger.drafting.reading.lines import DocumentLine
from ledger.drafting.slovak.citations import Citations, citations_in
from ledger.drafting.slovak.facts import METERED, FactReader
from ledger.drafting.slovak.particulars import Particulars, particulars_of
from ledger.drafting.slovak.parties import NamedParty, party_in
from ledger.drafting.slovak.tariffs import TariffNames
from ledger.drafting.slovak.text import StatedPeriod, fold, opens_the_reasoning, sentences
from ledger.drafting.unused import UnusedFigure, unused_figures

_RUN_TOGETHER = re.compile(r"\d,\d{3,},\d")
_STATED_RATE = re.compile(r"dph \(?(\d\d?) ?%|(\d\d?) ?% dph")


@dataclass(frozen=True)
class DocumentContents:
    """What was found in a document, before it is put into an act file's form."""

    particulars: Particulars
    party: NamedParty | None
    citations: Citations
    names: dict[str, str]
    """The tariffs' trade names, by code."""
    prices: list[DraftPrice]
    former: list[DraftPrice]
    """The earlier prices that a decision's reasoning quotes."""
    remarks: dict[Message, list[Message]]
    unused: list[UnusedFigure]
    doubts: list[Message]
    """The marks of the whole act."""
    changes_no_price: bool = False


def contents_of(lines: list[DocumentLine], vat_rates: Collection[Decimal]) -> DocumentContents:
    """Find the contents of a document. `vat_rates` help to pair net figures with gross ones."""
    tariffs = TariffNames(cell.text for line in lines for cell in line.cells)
    reader = FactReader(tariffs)
    parts = outline(lines, reader)
    texts = [text for part in parts for text in _texts(part)]
    operative = list(takewhile(lambda text: not opens_the_reasoning(text), texts))
    said, whole = [s for text in operative for _, s in sentences(text)], "\n".join(operative)
    particulars = particulars_of(said)
    found = extract_prices(parts, particulars.commodity or "electricity", reader)
    rates = {*vat_rates, *(Decimal(a or b) for a, b in _STATED_RATE.findall(fold(whole)))}
    localities = place_in_localities(found.mentions)
    candidates = paired(list(filter(is_recordable, found.candidates)), rates)
    _complete_units(candidates, found)
    tell_apart(candidates, reader)
    for candidate in (c for c in candidates if c.when.keys() & set(VARIANT_ATTRIBUTES) - {"group"}):
        found.remark(Message("draft_told_apart_by_words"), candidate.figure.place)
    for line in (line for line in lines if _RUN_TOGETHER.search(line.text)):
        found.remark(Message("draft_figures_run_together"), line.place)
    prices = list(
        draft_prices_of([candidate for candidate in candidates if not candidate.is_former], whole)
    )
    former = list(
        draft_prices_of([candidate for candidate in candidates if candidate.is_former], whole)
    )
    former += (
        replace(entry, places=(found.unchanged[entry.tariff],))
        for entry in prices
        if former and entry.tariff in found.unchanged.keys() - {each.tariff for each in former}
    )
    own = particulars.identity
    citations = citations_in(
        said, own.number, is_decision=own.kind == "decision", is_reported=own.is_reported
    )
    former = former if citations.ended and not citations.amended else []
    used = {figure for entry in (*prices, *former) for figure in entry.figures}
    return DocumentContents(
        particulars=particulars,
        party=party_in(whole),
        citations=citations,
        names=tariffs.names,
        prices=list(map(with_levy_tariff, prices)) if own.kind == "decision" else prices,
        former=[replace(entry, days=StatedPeriod()) for entry in former],
        remarks=found.remarks,
        unused=unused_figures(lines, found.figures, used),
        doubts=[
            Message("draft_one_locality", name=name) for name in localities if not localities[1:]
        ],
    )


def _texts(part: Passage | DocumentTable) -> list[str]:
    if isinstance(part, Passage):
        return [part.text]
    body = (each.text if isinstance(each, Passage) else each.line.text for each in part.body)
    return [*(line.text for line in part.header), *body]


def _complete_units(candidates: list[PriceCandidate], found: Extraction) -> None:
    """Give a figure with no unit that of its tariff's others in its column, if they agree."""
    units: dict[object, set[PriceCandidate]] = {}
    for candidate in candidates:
        if candidate.per and candidate.tariffs:
            units.setdefault((candidate.table, candidate.column, candidate.tariffs), set()).add(
                candidate
            )
    for candidate in candidates:
        beside = {
            other.per
            for other in units.get((candidate.table, candidate.column, candidate.tariffs), ())
        }
        if candidate.per is None and candidate.table is not None and len(beside) == 1:
            candidate.per, candidate.is_unit_stated = beside.pop(), True
            candidate.doubts.append(Message("draft_unit_from_other_row"))
        elif candidate.per in METERED and not candidate.is_unit_stated:
            if candidate.commodity == "water":
                candidate.per = "m3"
            found.remark(Message("draft_unit_from_size"), candidate.figure.place)
