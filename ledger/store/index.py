"""What each event is filed under. The index is derived from this alone, and can be rebuilt."""

from events.acts import Amendment, Schedule, Tax, is_qualified
from events.kinds import ActEvent, Event, PartyRegistered

PARTIES = "parties"
TAXES = "taxes"


def party(party_id: str) -> str:
    return f"party:{party_id}"


def act(number: str) -> str:
    return f"act:{number}"


def tariff(code: str) -> str:
    return f"tariff:{code.casefold()}"


def caps_on(party_id: str) -> str:
    return f"caps:{party_id}"


def subjects(event: Event) -> set[str]:
    found = {party(event.party_id)}
    if isinstance(event, PartyRegistered):
        found.add(PARTIES)
    if isinstance(event, ActEvent):
        found.add(act(event.act.number))
        if isinstance(event.act, Tax):
            found.add(TAXES)
        if isinstance(event.act, Schedule | Amendment):
            for code in event.act.codes:
                found.add(caps_on(code.partition("/")[0]) if is_qualified(code) else tariff(code))
    return found
