"""Reading all that a draft needs from a document's lines: its particulars, party and prices."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import takewhile

from events.messages import Message
from ledger.drafting.layout.outline import DocumentTable, Passage, outline
from ledger.drafting.prices.candidates import PriceCandidate
from ledger.drafting.prices.draft_prices import DraftPrice, draft_prices_of, is_recordable
from ledger.drafting.prices.extraction import Extraction, extract_prices
from ledger.drafting.prices.gross import paired
from ledger.drafting.prices.variants import VARIANT_ATTRIBUTES, tell_apart
from ledger.drafting.reading.lines import DocumentLine
from ledger.drafting.slovak.citations import Citations, citations_in
from ledger.drafting.slovak.facts import METERED, FactReader
from ledger.drafting.slovak.figures import PrintedFigure
from ledger.drafting.slovak.particulars import Particulars, particulars_of
from ledger.drafting.slovak.parties import NamedParty, party_in
from ledger.drafting.slovak.tariffs import TariffNames
from ledger.drafting.slovak.text import StatedPeriod, fold, opens_the_reasoning, sentences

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
    unused: list[PrintedFigure]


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
    used = {figure for candidate in candidates for figure in (candidate.figure, candidate.gross)}
    return DocumentContents(
        particulars=particulars,
        party=party_in(whole),
        citations=citations_in(said, particulars.number, is_decision=bool(particulars.is_decision)),
        names=tariffs.names,
        prices=prices,
        former=[replace(entry, days=StatedPeriod()) for entry in former],
        remarks=found.remarks,
        unused=[figure for figure in found.figures if figure not in used],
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
