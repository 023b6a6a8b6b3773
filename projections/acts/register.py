"""One party's acts, each in its latest wording: the fold of that party's events."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date

from events.acts import Act, Amendment, Annulment, Party, PricingAct, Series, Tax, target_of
from events.kinds import (
    ActCorrected,
    ActEvent,
    PartyRegistered,
    PublicEvent,
    Replacement,
    SeriesPublished,
)
from projections.acts.provisions import ProvisionIndex
from projections.caching import cached_property


@dataclass(frozen=True)
class Record:
    """An act, with every wording that it has had."""

    wordings: tuple[ActEvent, ...]
    replaces: tuple[str, ...] = ()

    @cached_property
    def act(self) -> Act:
        return self.wordings[-1].act

    @cached_property
    def index(self) -> ProvisionIndex:
        """What it says of each tariff. Only an act that can give prices has one."""
        assert isinstance(self.act, PricingAct | Amendment)
        return ProvisionIndex(self.act)

    @cached_property
    def own_issue_day(self) -> date | None:
        """Its day of issue, or its first day if that is not on record."""
        act = self.act
        return act.issued if isinstance(act, Annulment) else act.issued or act.start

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
        return cls().after(events)

    def after(self, events: Iterable[PublicEvent]) -> "Register":
        """Return a copy with further events applied."""
        register = self.copy()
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

    def index(self, act: PricingAct | Amendment) -> ProvisionIndex:
        return self.records[act.number].index

    def issue_day(self, act: Act) -> date:
        """Return the act's day of issue. One with no day on record takes that of its base."""
        own = self.records[act.number].own_issue_day
        return own or self.records[self.root(act).number].own_issue_day or date.min

    def counts_from(self, act: Act) -> date:
        """Return the least `issued_by` under which the act counts. Taxes and series always do."""
        return date.min if isinstance(self.root(act), Tax | Series) else self.issue_day(act)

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
