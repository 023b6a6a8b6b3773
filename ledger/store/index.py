"""What each event is filed under. The index is derived from this alone, and can be rebuilt."""

from events.accounts import AccountEvent, BillImported, BillIssued, NoteImported, NoteIssued
from events.acts import Amendment, PricingAct, Series, Tax, is_qualified
from events.kinds import ActEvent, Event, PartyRegistered, PublicEvent

PARTIES = "parties"
PUBLIC = "public"
TAXES = "taxes"
SERIES = "series"
BILLS = "bills"
NOTES = "notes"


def party(party_id: str) -> str:
    return f"party:{party_id}"


def act(number: str) -> str:
    return f"act:{number}"


def tariff(code: str) -> str:
    return f"tariff:{code.casefold()}"


def caps_on(party_id: str) -> str:
    return f"caps:{party_id}"


def supply_point(point_id: str) -> str:
    return f"point:{point_id}"


def bill(number: str) -> str:
    """Also for an imported note, so that no bill and note share a number."""
    return f"bill:{number}"


def is_possible(subject: str) -> bool:
    """A name that a user typed can hold what no event does, and what a database cannot be asked."""
    return not any(c == "\x00" or "\ud800" <= c <= "\udfff" for c in subject)


def subjects(event: Event) -> set[str]:
    return _of_account(event) if isinstance(event, AccountEvent) else _of_public(event)


def _of_account(event: AccountEvent) -> set[str]:
    found = {supply_point(event.supply_point)}
    if isinstance(event, BillIssued | BillImported | NoteImported):
        found.add(bill(event.number))
    if isinstance(event, BillIssued | NoteIssued):
        found.add(BILLS if isinstance(event, BillIssued) else NOTES)
    return found


def _of_public(event: PublicEvent) -> set[str]:
    found = {PUBLIC, party(event.party_id)}
    if isinstance(event, PartyRegistered):
        found.add(PARTIES)
    if isinstance(event, ActEvent):
        found.add(act(event.act.number))
        if isinstance(event.act, Tax | Series):
            found.add(TAXES if isinstance(event.act, Tax) else SERIES)
        if isinstance(event.act, PricingAct | Amendment):
            for code in event.act.codes:
                found.add(caps_on(code.partition("/")[0]) if is_qualified(code) else tariff(code))
    return found
