"""All that is made of a document, before it is put into an act file's words."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import takewhile

from events.messages import Message
from ledger.drafting.layout.outline import Passage, Table, outline
from ledger.drafting.prices.entries import Entry, entries_of, is_recordable
from ledger.drafting.prices.gross import paired
from ledger.drafting.prices.harvest import Harvest, harvest
from ledger.drafting.prices.mentions import Mention
from ledger.drafting.prices.variants import OF_ONE_TARIFF, tell_apart
from ledger.drafting.reading.lines import Line
from ledger.drafting.slovak.citations import Citations, citations_in
from ledger.drafting.slovak.facts import METERED, Reader
from ledger.drafting.slovak.figures import Figure
from ledger.drafting.slovak.particulars import Particulars, particulars_of
from ledger.drafting.slovak.parties import Named, party_in
from ledger.drafting.slovak.tariffs import Tariffs
from ledger.drafting.slovak.text import Days, fold, opens_the_reasoning, sentences

_RUN_TOGETHER = re.compile(r"\d,\d{3,},\d")
_STATED_RATE = re.compile(r"dph \(?(\d\d?) ?%|(\d\d?) ?% dph")


@dataclass(frozen=True)
class Understanding:
    particulars: Particulars
    party: Named | None
    citations: Citations
    names: dict[str, str]
    """The tariffs', by code."""
    prices: list[Entry]
    former: list[Entry]
    """The earlier prices that a decision's reasoning quotes."""
    remarks: dict[Message, list[Message]]
    unused: list[Figure]


def understand(lines: list[Line], vat_rates: Collection[Decimal]) -> Understanding:
    tariffs = Tariffs(cell.text for line in lines for cell in line.cells)
    reader = Reader(tariffs)
    parts = outline(lines, reader)
    texts = [text for part in parts for text in _texts(part)]
    operative = list(takewhile(lambda text: not opens_the_reasoning(text), texts))
    said, whole = [s for text in operative for _, s in sentences(text)], "\n".join(operative)
    particulars = particulars_of(said)
    found = harvest(parts, particulars.commodity or "electricity", reader)
    rates = {*vat_rates, *(Decimal(a or b) for a, b in _STATED_RATE.findall(fold(whole)))}
    mentions = paired(list(filter(is_recordable, found.mentions)), rates)
    _complete_units(mentions, found)
    tell_apart(mentions, reader)
    for mention in (m for m in mentions if m.when.keys() & set(OF_ONE_TARIFF) - {"group"}):
        found.remark(Message("draft_told_apart_by_words"), mention.figure.place)
    for line in (line for line in lines if _RUN_TOGETHER.search(line.text)):
        found.remark(Message("draft_figures_run_together"), line.place)
    prices = list(entries_of([mention for mention in mentions if not mention.is_former], whole))
    former = list(entries_of([mention for mention in mentions if mention.is_former], whole))
    former += (
        replace(entry, places=(found.unchanged[entry.tariff],))
        for entry in prices
        if former and entry.tariff in found.unchanged.keys() - {each.tariff for each in former}
    )
    used = {figure for mention in mentions for figure in (mention.figure, mention.gross)}
    return Understanding(
        particulars=particulars,
        party=party_in(whole),
        citations=citations_in(said, particulars.number, is_decision=bool(particulars.is_decision)),
        names=tariffs.names,
        prices=prices,
        former=[replace(entry, days=Days()) for entry in former],
        remarks=found.remarks,
        unused=[figure for figure in found.figures if figure not in used],
    )


def _texts(part: Passage | Table) -> list[str]:
    if isinstance(part, Passage):
        return [part.text]
    body = (each.text if isinstance(each, Passage) else each.line.text for each in part.body)
    return [*(line.text for line in part.header), *body]


def _complete_units(mentions: list[Mention], found: Harvest) -> None:
    """A figure with no unit takes that of its tariff's others in its column, if they agree."""
    units: dict[object, set[Mention]] = {}
    for mention in mentions:
        if mention.per and mention.tariffs:
            units.setdefault((mention.table, mention.column, mention.tariffs), set()).add(mention)
    for mention in mentions:
        beside = {
            other.per for other in units.get((mention.table, mention.column, mention.tariffs), ())
        }
        if mention.per is None and mention.table is not None and len(beside) == 1:
            mention.per, mention.is_unit_stated = beside.pop(), True
            mention.doubts.append(Message("draft_unit_from_other_row"))
        elif mention.per in METERED and not mention.is_unit_stated:
            if mention.commodity == "water":
                mention.per = "m3"
            found.remark(Message("draft_unit_from_size"), mention.figure.place)
