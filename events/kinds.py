"""Everything that can happen to the ledger.

An event is stored under its `kind`, which never changes and is never reused. A new shape gets
the next version.
"""

from typing import ClassVar, get_args

from events.accounts import AccountEvent, BillCorrected, BillImported, BillIssued, NoteIssued
from events.acts import Act, Amendment, Annulment, Party, PricingAct, Repeal, Series, Tax
from events.fields import Code, Day, Frozen, Text


class PartyRegistered(Frozen):
    """A party is named, for the first time or anew."""

    kind: ClassVar[str] = "party_registered.v1"
    party: Party

    @property
    def party_id(self) -> str:
        return self.party.id


class ActEvent(Frozen):
    """An event that carries a whole act."""

    act: Act

    @property
    def party_id(self) -> str:
        return self.act.party


class DecisionIssued(ActEvent):
    kind: ClassVar[str] = "decision_issued.v1"
    act: PricingAct


class PriceListPublished(ActEvent):
    kind: ClassVar[str] = "price_list_published.v1"
    act: PricingAct


class CapImposed(ActEvent):
    kind: ClassVar[str] = "cap_imposed.v1"
    act: PricingAct


class SeriesPublished(ActEvent):
    kind: ClassVar[str] = "series_published.v1"
    act: Series


class ActAmended(ActEvent):
    kind: ClassVar[str] = "act_amended.v1"
    act: Amendment


class ActRepealed(ActEvent):
    kind: ClassVar[str] = "act_repealed.v1"
    act: Repeal


class ActAnnulled(ActEvent):
    kind: ClassVar[str] = "act_annulled.v1"
    act: Annulment


class TaxSet(ActEvent):
    kind: ClassVar[str] = "tax_set.v1"
    act: Tax


class ActCorrected(ActEvent):
    """Voids the act's earlier wording and replacements. Those that still hold follow it."""

    kind: ClassVar[str] = "act_corrected.v1"
    reason: Text


class Replacement(Frozen):
    """Act `number` ends before act `by` starts."""

    party: Code
    number: Text
    by: Text
    effective: Day | None = None

    @property
    def party_id(self) -> str:
        return self.party


class RepealedBySuccessor(Replacement):
    kind: ClassVar[str] = "repealed_by_successor.v1"


class PriceListSuperseded(Replacement):
    kind: ClassVar[str] = "price_list_superseded.v1"


PublicEvent = (
    PartyRegistered
    | DecisionIssued
    | PriceListPublished
    | CapImposed
    | SeriesPublished
    | ActAmended
    | ActRepealed
    | ActAnnulled
    | TaxSet
    | ActCorrected
    | RepealedBySuccessor
    | PriceListSuperseded
)
Event = PublicEvent | AccountEvent
KINDS: dict[str, type[Event]] = {event_type.kind: event_type for event_type in get_args(Event)}
# One class reads both versions. The first has no advances, full lines, and English for codes.
KINDS |= {
    "bill_issued.v1": BillIssued,
    "bill_imported.v1": BillImported,
    "bill_corrected.v1": BillCorrected,
    "note_issued.v1": NoteIssued,
}


def announcement(act: Act) -> PublicEvent:
    """The event that puts `act` on record."""
    match act:
        case PricingAct(kind="decision"):
            return DecisionIssued(act=act)
        case PricingAct(kind="cap"):
            return CapImposed(act=act)
        case Series():
            return SeriesPublished(act=act)
        case PricingAct():
            return PriceListPublished(act=act)
        case Amendment():
            return ActAmended(act=act)
        case Repeal():
            return ActRepealed(act=act)
        case Annulment():
            return ActAnnulled(act=act)
        case Tax():
            return TaxSet(act=act)


def replacements(act: Act) -> list[PublicEvent]:
    """The events that follow `act`, one for each act that it replaces."""
    if not isinstance(act, PricingAct | Tax):
        return []
    ending = PriceListSuperseded if act.kind == "price_list" else RepealedBySuccessor
    return [
        ending(party=act.party, number=number, by=act.number, effective=act.start)
        for number in dict.fromkeys(act.replaces)
    ]
