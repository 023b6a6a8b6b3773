"""What each event is filed under. The index is derived from this alone, and can be rebuilt."""

from datetime import date
from string import digits

import orjson

from events.accounts import (
    BillCancelled,
    BillCorrected,
    BillImported,
    BillIssued,
    NoteImported,
    NoteIssued,
)
from events.acts import (
    Amendment,
    PricingAct,
    Series,
    Tax,
    activities_in,
    is_qualified,
    parties_referred_to,
)
from events.envelope import PUBLIC_KINDS, PublicEnvelope, decode
from events.kinds import KINDS, ActEvent, PartyRegistered, PublicEvent
from events.numbering import BILL_PREFIX, NOTE_PREFIX
from events.packing import Json

PARTIES = "parties"
PUBLIC = "public"
TAXES = "taxes"
SERIES = "series"
LEVIES = "levies"
BILLS = "bills"
NOTES = "notes"
IMPORTED = "imported"
"""Another system's bills."""
TO_REVIEW = "review"
"""The events after which a bill may be due a note, even if no act changes.

Among them are the bills and notes that were computed at another position than they follow.
"""

FOR_EVER = date.max.isoformat()

IndexRow = tuple[str, int, str | None]
"""A subject, an event's position, and for some subjects, the last day that the event bears on."""


def party(party_id: str) -> str:
    return f"party:{party_id}"


def act(number: str) -> str:
    return f"act:{number}"


def tariff(code: str) -> str:
    return f"tariff:{code.casefold()}"


def caps_on(party_id: str) -> str:
    return f"caps:{party_id}"


def referring_to(party_id: str) -> str:
    """The acts that name one of the party's tariffs as their `reference_tariff`."""
    return f"refers:{party_id}"


def supply_point(point_id: str) -> str:
    return f"point:{point_id}"


def bill(number: str) -> str:
    """A bill with all that follows it. An imported note is also filed under its own number."""
    return f"bill:{number}"


def customer(customer_id: str) -> str:
    return f"customer:{customer_id}"


def number_series(stem: str) -> str:
    """The documents of a named series, given what their numbers start with."""
    return f"numbers:{stem}"


def bills_for(tariff_id: str) -> str:
    return f"billed:{tariff_id}"


def is_possible(subject: str) -> bool:
    """A name that a user typed can hold what no event does, and what a database cannot be asked."""
    return not any(c == "\x00" or "\ud800" <= c <= "\udfff" for c in subject)


def rows_of(stored: bytes, store_format: int = 2) -> list[IndexRow]:
    """Work out a stored event's rows in the index, as a store of that format has them."""
    fields = orjson.loads(stored)
    kind, position, data = fields["kind"], fields["position"], fields["data"]
    if kind in PUBLIC_KINDS or kind not in KINDS:
        envelope = decode(stored)
        assert isinstance(envelope, PublicEnvelope)
        return public_rows(envelope.data, position)
    rows = account_rows(kind, data, position, fields["commit"]["first"] - 1)
    if store_format == 1:
        kept = BILLS, NOTES, supply_point(data["supply_point"]), bill(data.get("number", ""))
        return [(subject, position, None) for subject, _, _ in rows if subject in kept]
    return rows


def account_rows(kind: str, data: Json, position: int, base: int) -> list[IndexRow]:
    """File an account's event, given as its JSON. Its commit follows the position `base`."""
    event_type, point = KINDS[kind], supply_point(data["supply_point"])
    until: str | None
    if event_type is BillIssued or event_type is BillImported:
        until, figures = data["request"]["to"], data["figures"]
        subjects = [bill(data["number"]), BILLS if event_type is BillIssued else IMPORTED]
        if "customer" in data["request"]:
            subjects.append(customer(data["request"]["customer"]))
        if figures.get("position", base) != base or "issued_by" in figures:
            subjects.append(TO_REVIEW)
    elif event_type is BillCorrected or event_type is BillCancelled:
        until, subjects = FOR_EVER, [bill(data["bill"]), TO_REVIEW]
    else:
        until, subjects = None, [bill(data["bill"])]
        subjects.append(bill(data["number"]) if event_type is NoteImported else NOTES)
        if event_type is not NoteIssued or data["position"] != base:
            subjects.append(TO_REVIEW)
    if "serial" in data:
        stem = data["number"].rstrip(digits)
        subjects += [bill(data["number"])] if event_type is not BillIssued else []
        subjects += [number_series(stem)] if stem not in (BILL_PREFIX, NOTE_PREFIX) else []
    rows: list[IndexRow] = [(subject, position, None) for subject in subjects]
    rows.append((point, position, until))
    if request := data.get("request"):
        tariffs = request["tariffs"]
        if changes := request.get("changes"):
            tariffs = {*tariffs, *(each for c in changes for each in c.get("tariffs", ()))}
        rows += [(bills_for(each), position, until) for each in tariffs]
    return rows


def public_rows(event: PublicEvent, position: int) -> list[IndexRow]:
    return [(subject, position, None) for subject in sorted(subjects(event))]


def subjects(event: PublicEvent) -> set[str]:
    found = {PUBLIC, party(event.party_id)}
    if isinstance(event, PartyRegistered):
        found.add(PARTIES)
    if isinstance(event, ActEvent):
        found.add(act(event.act.number))
        if isinstance(event.act, Tax | Series):
            found.add(TAXES if isinstance(event.act, Tax) else SERIES)
        found.update(map(referring_to, parties_referred_to(event.act)))
        if event.act.kind == "decision" and "levy" in activities_in(event.act):
            found.add(LEVIES)
        if isinstance(event.act, PricingAct | Amendment):
            for code in event.act.codes:
                found.add(caps_on(code.partition("/")[0]) if is_qualified(code) else tariff(code))
    return found
