"""What the titles and sentences so far say about the figures that follow."""

import re
from dataclasses import replace

from events.acts import Commodity
from ledger.drafting.facts import Facts, Reader, commodities_in
from ledger.drafting.outline import Passage
from ledger.drafting.slovak import fold, sentences

_LASTING = ("area", "aid")
"""These divide a document into parts, each of which has sections of its own."""
_OPENING_LENGTH = 40
_PASSAGES_REMEMBERED = 3
_FEW_WORDS = 6


class Context:
    def __init__(self, commodity: Commodity, reader: Reader) -> None:
        self.commodity, self._reader = commodity, reader
        self.is_reasoning = False
        self._standing = Facts()
        self._recent: list[Facts] = []

    @property
    def layers(self) -> list[Facts]:
        return [*reversed(self._recent), self._standing]

    def note(self, passage: Passage) -> None:
        text = passage.text
        if re.fullmatch(r"odovodnenie ?:?", fold(text)):
            self.is_reasoning = True
        if passage.is_section:
            lasting = {n: v for n, v in self._standing.when.items() if n in _LASTING}
            self._standing, self._recent = Facts(days=self._standing.days, when=lasting), []
        *_, (_, ending) = sentences(text)
        if passage.is_title or text.endswith(":"):
            self._note_title(text if passage.is_title else ending, passage)
        elif tariffs := self._reader.facts(text[:_OPENING_LENGTH].rpartition(" ")[0]).tariffs:
            self._standing = replace(self._standing, tariffs=tariffs)
        facts = self._reader.facts(ending)
        nature = facts.nature if passage.is_title and not facts.tariffs else None
        how = Facts(per=facts.per, has_vat=facts.has_vat, is_money=facts.is_money, nature=nature)
        self._recent = [*self._recent, how][-_PASSAGES_REMEMBERED:]

    def end_of_tariff(self) -> None:
        """A table has named tariffs of its own."""
        self._standing = replace(self._standing, tariffs=())

    def _note_title(self, text: str, passage: Passage) -> None:
        named, old = set(commodities_in(text)), self._standing
        is_plain = passage.is_section or len(text.split()) <= _FEW_WORDS
        if len(named) == 1 and self.commodity not in named and is_plain:
            self.commodity, old = named.pop(), Facts(days=old.days)
        new = self._reader.facts(text)
        is_topic = passage.is_title and not passage.is_label and (new.service or new.is_total)
        topic = new if is_topic else old
        self._standing = Facts(
            tariffs=new.tariffs or old.tariffs,
            service=topic.service,
            is_total=topic.is_total,
            days=new.days or old.days,
            when={**old.when, **new.when},
        )
