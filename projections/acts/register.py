"""One party's acts, each in its latest wording: the fold of that party's events."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from events.acts import Act, Amendment, Party, PricingAct, Series, Tax, target_of
from events.kinds import (
    ActCorrected,
    ActEvent,
    PartyRegistered,
    PublicEvent,
    Replacement,
    SeriesPublished,
)


@dataclass(frozen=True, slots=True)
class Record:
    """An act, with every wording that it has had."""

    wordings: tuple[ActEvent, ...]
    replaces: tuple[str, ...] = ()

    @property
    def act(self) -> Act:
        return self.wordings[-1].act

    @property
    def corrections(self) -> list[ActCorrected]:
        return [event for event in self.wordings if isinstance(event, ActCorrected)]


@dataclass
class Register:
    """One party's names and acts, built by applying its events in order."""

    namings: list[Party] = field(default_factory=list)
    records: dict[str, Record] = field(default_factory=dict)

    @classmethod
    def of(cls, events: Iterable[PublicEvent]) -> "Register":
        register = cls()
        for event in events:
            register.apply(event)
        return register

    def apply(self, event: PublicEvent) -> None:
        match event:
            case PartyRegistered():
                self.namings.append(event.party)
            case ActEvent():
                earlier = self.records.get(event.act.number)
                wordings = earlier.wordings if earlier else ()
                self.records[event.act.number] = Record((*wordings, event))
            case Replacement():
                record = self.records[event.by]
                self.records[event.by] = replace(record, replaces=(*record.replaces, event.number))

    def copy(self) -> "Register":
        return Register(list(self.namings), dict(self.records))

    @property
    def party(self) -> Party:
        return self.namings[-1]

    def __getitem__(self, number: str) -> Act:
        return self.records[number].act

    def acts(self) -> Iterator[Act]:
        return (record.act for record in self.records.values())

    def priced_acts(self) -> Iterator[PricingAct | Amendment]:
        return (act for act in self.acts() if isinstance(act, PricingAct | Amendment))

    def root(self, act: Act) -> Act:
        """The pricing act, tax or series that `act` is, or is in the end about."""
        while (target := target_of(act)) is not None:
            act = self[target]
        return act

    def is_revision(self, event: PublicEvent) -> bool:
        """Whether the event can change an answer that was given, whatever its `issued_by`."""
        if not isinstance(event, ActEvent) or isinstance(event, SeriesPublished):
            return False
        root = self.root(self[event.act.number])
        return isinstance(event, ActCorrected) or isinstance(root, Tax | Series)
