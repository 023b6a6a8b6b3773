"""What the titles and sentences so far say about the figures that follow."""

import re
from dataclasses import replace

from events.acts import Commodity
from ledger.drafting.layout.outline import Passage
from ledger.drafting.slovak.changes import Role
from ledger.drafting.slovak.facts import FactReader, PriceFacts, commodities_in
from ledger.drafting.slovak.text import fold, opens_the_reasoning, sentences

_LASTING = ("area", "aid")
"""These divide a document into parts, each of which has sections of its own."""
_OPENING_LENGTH = 40
_PASSAGES_REMEMBERED = 3
_FEW_WORDS = 6


class HeadingContext:
    """Remembers what the titles and the last few passages say, as a document is read in order."""

    def __init__(self, commodity: Commodity, reader: FactReader) -> None:
        self.commodity, self._reader = commodity, reader
        self.is_reasoning = False
        self.title = ""
        self._standing = PriceFacts()
        self._recent: list[PriceFacts] = []

    @property
    def facts_so_far(self) -> list[PriceFacts]:
        """The facts that hold here, the most recent first."""
        return [*reversed(self._recent), self._standing]

    def note(self, passage: Passage) -> None:
        """Take in a passage. A title also ends what earlier titles said."""
        text = passage.text
        if opens_the_reasoning(text):
            self.is_reasoning = True
        if passage.is_title:
            lasting = {n: v for n, v in self._standing.when.items() if n in _LASTING}
            self._standing = replace(self._standing, when=lasting)
        if passage.is_section:
            self._standing = PriceFacts(days=self._standing.days, when=self._standing.when)
            self._recent = []
        *_, (_, ending) = sentences(text)
        if passage.is_title or text.endswith(":"):
            self._note_title(text if passage.is_title else ending, passage)
        elif tariffs := self._reader.facts(text[:_OPENING_LENGTH].rpartition(" ")[0]).tariffs:
            self._standing = replace(self._standing, tariffs=tariffs)
        facts = self._reader.facts(ending)
        nature = facts.nature if passage.is_title and not facts.tariffs else None
        how = PriceFacts(
            per=facts.per, has_vat=facts.has_vat, is_money=facts.is_money, nature=nature
        )
        self._recent = [*self._recent, how][-_PASSAGES_REMEMBERED:]

    @property
    def for_a_sum(self) -> list[PriceFacts]:
        """The facts for a bare sum, which takes a unit only from a title that names its kind."""
        *earlier, last = self._recent or [PriceFacts()]
        bare = (replace(facts, per=(), nature=None) for facts in (last, *reversed(earlier)))
        return [*([last] if last.nature else []), *bare, self._standing]

    def end_table(self, *, named_tariffs: bool) -> None:
        """Forget what held only for the table that has just ended."""
        self._recent = [replace(facts, nature=None) for facts in self._recent]
        if named_tariffs:
            self._standing = replace(self._standing, tariffs=())

    def _role_under(self, title: str, facts: PriceFacts, passage: Passage) -> Role | None:
        """Tell whether the figures under a title are earlier prices. A subtitle changes nothing."""
        if facts.role == "earlier" and re.search(r"\b(?:cen|tarif|sadzb)", fold(title)):
            return "earlier"
        is_subtitle = passage.is_label or (facts.service and " " not in title)
        return self._standing.role if is_subtitle and not facts.role else None

    def _note_title(self, text: str, passage: Passage) -> None:
        named, old = set(commodities_in(text)), self._standing
        is_plain = passage.is_section or len(text.split()) <= _FEW_WORDS
        if len(named) == 1 and self.commodity not in named and is_plain:
            self.commodity, old = named.pop(), PriceFacts(days=old.days)
        new = self._reader.facts(text)
        first = (self._reader.facts(sentence).tariffs for _, sentence in sentences(text))
        if passage.is_title and not (
            passage.is_label or text.endswith(":") or new.describes_a_figure
        ):
            self.title = text
        is_topic = passage.is_title and not passage.is_label and (new.service or new.is_total)
        topic = new if is_topic else old
        self._standing = PriceFacts(
            tariffs=next(filter(None, first), old.tariffs),
            service=topic.service,
            is_total=topic.is_total and (topic is new or not new.service),
            days=new.days or old.days,
            role=self._role_under(text, new, passage),
            when={**old.when, **new.when},
        )
