"""What each event is filed under. The index is derived from this alone, and can be rebuilt."""

from events.acts import Amendment, Schedule, Tax
from events.kinds import ActEvent, Event, PartyRegistered

PARTIES = "parties"
TAXES = "taxes"


def party(party_id: str) -> str:
    return f"party:{party_id}"


def act(number: str) -> str:
    return f"act:{number}"


def tariff(code: str) -> str:
    return f"tariff:{code.casefold()}"


def subjects(event: Event) -> set[str]:
    found = {party(event.party_id)}
    if isinstance(event, PartyRegistered):
        found.add(PARTIES)
    if isinstance(event, ActEvent):
        found.add(act(event.act.number))
        if isinstance(event.act, Tax):
            found.add(TAXES)
        if isinstance(event.act, Schedule | Amendment):
            found.update(map(tariff, event.act.codes))
    return found
