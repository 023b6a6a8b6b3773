"""Going through a document, and gathering every figure with what is said of it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from events.acts import Commodity
from events.messages import Message
from ledger.drafting.layout.outline import DocumentTable, Passage
from ledger.drafting.layout.rows import FigureRow
from ledger.drafting.prices import prose
from ledger.drafting.prices.candidates import PriceCandidate, candidate_of
from ledger.drafting.prices.columns import PlacedRow, facts_about, placed_rows
from ledger.drafting.prices.context import HeadingContext
from ledger.drafting.prices.localities import Mention
from ledger.drafting.prices.wording import doubts_in, is_no_price, speaks_of_prices
from ledger.drafting.slovak.changes import among_old_words, role_between
from ledger.drafting.slovak.customers import localities_in
from ledger.drafting.slovak.facts import FactReader, PriceFacts
from ledger.drafting.slovak.figures import PrintedFigure, numbers_in
from ledger.drafting.slovak.text import fold, sentences

_BOTH_BANDS = re.compile(r"\bVT ?/ ?NT\b")
_UNCHANGED = re.compile(r"\bnezmenen|\bsa nemeni")


@dataclass
class Extraction:
    """The candidates for prices in a document, and what else was noticed on the way."""

    candidates: list[PriceCandidate] = field(default_factory=list)
    figures: list[PrintedFigure] = field(default_factory=list)
    """All figures that look like prices, whether they are used or not."""
    unchanged: dict[str, Message] = field(default_factory=dict)
    """The tariffs that a decision's reasoning calls unchanged, and where."""
    mentions: list[Mention] = field(default_factory=list)
    """The candidates and the localities that are named among them, in their order."""
    remarks: dict[Message, list[Message]] = field(default_factory=dict)
    """What was assumed about whole rows or tables, with its places."""

    def remark(self, remark: Message, place: Message) -> None:
        if place not in (places := self.remarks.setdefault(remark, [])):
            places.append(place)


def extract_prices(
    parts: list[Passage | DocumentTable], commodity: Commodity, reader: FactReader
) -> Extraction:
    """Find the candidates in all of a document. `commodity` holds until a title changes it."""
    extractor = _Extractor(HeadingContext(commodity, reader), reader)
    for number, part in enumerate(parts):
        if isinstance(part, Passage):
            extractor.passage(part)
        else:
            extractor.table(part, number)
    return extractor.found


class _Extractor:
    """Takes passages and tables in order, and remembers the titles above them."""

    def __init__(self, context: HeadingContext, reader: FactReader) -> None:
        self._context, self._reader = context, reader
        self.found = Extraction()
        self._in_old_words = False

    def passage(self, passage: Passage) -> None:
        by_sentence = list(prose.figures_in(passage))
        if (
            not any(by_sentence)
            or passage.is_section
            or self._reader.facts(passage.text[:40]).tariffs
        ):
            self._context.note(passage)
        for (_, sentence), figures in zip(sentences(passage.text), by_sentence, strict=True):
            self.found.figures += figures
            self._sentence(sentence, figures)
        if self._context.is_reasoning and _UNCHANGED.search(fold(passage.text)):
            for tariff in self._reader.facts(passage.text).tariffs:
                self.found.unchanged[tariff] = passage.lines[0].place

    def _sentence(self, sentence: str, figures: list[PrintedFigure]) -> None:
        found = prose.candidates_in(figures, self._context, self._reader) if figures else ()
        kept = [c for c in found if self._keep(c, sentence, sentence[: c.figure.start])]
        self._in_old_words = among_old_words(fold(sentence), self._in_old_words)
        is_about_prices = speaks_of_prices(fold(f"{self._context.title} {sentence}"))
        for candidate in kept:
            if not (is_about_prices or candidate.tariffs):
                candidate.doubts.append(Message("draft_may_be_no_price"))
        placed: list[tuple[int, Mention]] = [(c.figure.start, c) for c in kept if not c.is_former]
        self._mention([*placed, *localities_in(sentence)])

    def _mention(self, placed: Iterable[tuple[int, Mention]]) -> None:
        if not self._context.is_reasoning:
            self.found.mentions += (each for _, each in sorted(placed, key=lambda e: e[0]))

    def table(self, table: DocumentTable, number: int) -> None:
        for line in table.header:
            self._list_figures(line.text, line.place)
            self._mention(localities_in(line.text))
        placed, above = iter(placed_rows(table, self._reader)), PriceFacts()
        corner = self._corner(table)
        for entry in table.body:
            if isinstance(entry, FigureRow):
                above = self._row(next(placed), above, corner, number)
            else:
                self.passage(entry)
                above = PriceFacts()
        labels = (self._reader.facts(row.label) for row in table.rows)
        self._context.end_table(named_tariffs=any(label.tariffs for label in labels))

    def _corner(self, table: DocumentTable) -> PriceFacts:
        """Return what the heading above the labels says, which can hold for the whole table."""
        first = [line.cells[0] for line in table.header if len(line.cells) > 1]
        margin = min(
            (slot.cell.left for row in table.rows for slot in row.slots if slot.cell), default=0
        )
        facts = self._reader.facts(" ".join(cell.text for cell in first if cell.right <= margin))
        return replace(facts, service=None, nature=None, band=None, role=None)

    def _row(
        self, placed: PlacedRow, above: PriceFacts, corner: PriceFacts, table: int
    ) -> PriceFacts:
        """Gather a row's candidates, and return the facts that the next row may inherit."""
        row, label = placed.row, self._reader.facts(placed.row.label)
        area = {n: v for n, v in {**above.when, **label.when}.items() if n == "area"}
        inherited = PriceFacts(
            tariffs=label.tariffs or (above.tariffs if label.heads_a_column else ()), when=area
        )
        self._list_figures(" ".join(c.text for c in row.labels if c.left >= 0), row.line.place)
        if row.labels and row.labels[-1].left >= 0:
            self._mention(localities_in(row.label))
        if placed.remark:
            self.found.remark(placed.remark, row.line.place)
        for slot, column in zip(row.slots, placed.columns, strict=True):
            self.found.figures += slot.figures
            heading = " ".join(sorted(column, key=len, reverse=True))
            is_tax = any(self._reader.facts(text).is_tax for text in column)
            for figure in () if is_tax else slot.figures:
                own, *nearby = facts_about(figure, row, column, self._reader)
                is_sum = figure.is_money and len(row.slots) == 1 and not label.nature
                around = self._context.for_a_sum if is_sum else self._context.facts_so_far
                last = facts_about(slot.figures[-1], row, (), self._reader)[0]
                own = replace(own, per=own.per or last.per)
                if len(slot.figures) == 2 and _BOTH_BANDS.search(f"{row.label} {heading}"):
                    own = replace(own, band="VT" if figure is slot.figures[0] else "NT")
                candidate = candidate_of(figure, [own, *nearby, inherited, corner, *around])
                candidate.label, candidate.column, candidate.table = row.label, heading, table
                candidate.doubts += filter(None, [placed.doubt])
                if not row.line.has_positions and (
                    row.slots[1:] or not label.heads_a_column or label.tariffs
                ):
                    candidate.doubts.append(Message("draft_table_run_on"))
                candidate.role = candidate.role or role_between(f"{fold(row.label)} ")
                is_alone = not label.tariffs
                is_price = candidate.is_money or candidate.per or candidate.tariffs or row.slots[1:]
                if is_price and self._keep(candidate, row.label if is_alone else "", row.label):
                    self._mention([(0, candidate)])
        self._in_old_words = among_old_words(fold(row.line.text), self._in_old_words)
        return inherited

    def _list_figures(self, text: str, place: Message) -> None:
        self.found.figures += (f for f in numbers_in(text, place) if f.looks_like_a_price)

    def _keep(self, candidate: PriceCandidate, wording: str, before: str) -> bool:
        """Keep a candidate with its doubts. The reasoning gives former prices, and only those."""
        candidate.commodity, candidate.title = self._context.commodity, self._context.title
        if among_old_words(fold(before), self._in_old_words):
            candidate.role = "earlier"
        candidate.doubts += doubts_in(fold(wording), fold(before), is_total=candidate.is_total)
        if candidate.figure.may_lack_thousands:
            candidate.doubts.append(Message("draft_may_lack_thousands"))
        if candidate.volume and not candidate.tariffs:
            candidate.when["annual_kwh"] = candidate.volume
            candidate.doubts.append(Message("draft_taken_as_yearly_volume"))
        is_other = candidate.role == "difference" or is_no_price(fold(wording))
        is_kept = candidate.is_former == self._context.is_reasoning and not is_other
        self.found.candidates += [candidate] * is_kept
        return is_kept
