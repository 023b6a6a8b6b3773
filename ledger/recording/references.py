"""What an act must satisfy towards the acts that it names."""

from collections.abc import Iterator

from events.acts import Act, Amendment, Annulment, PricingAct, Repeal, Tax
from events.faults import FieldPath
from events.messages import Message
from ledger.intake.faults import Objection
from ledger.recording.coherence import lacks_proration, places_of_fees
from ledger.recording.party_index import PartyIndex
from projections.acts.register import Register


def references(act: Act) -> Iterator[tuple[FieldPath, str]]:
    """Yield each field that names another act, with the number in it."""
    match act:
        case Amendment():
            yield ("amends",), act.amends
        case Repeal():
            yield ("repeals",), act.repeals
        case Annulment():
            yield ("annuls",), act.annuls
        case PricingAct() | Tax():
            yield from ((("replaces", i), number) for i, number in enumerate(act.replaces))
    if isinstance(act, PricingAct):
        yield from ((("under", i), number) for i, number in enumerate(act.under))


def leads_to(number: str, goal: str, register: Register) -> bool:
    """Tell whether following references from act `number` reaches act `goal`."""
    seen, waiting = set(), [number]
    while waiting:
        if (current := waiting.pop()) not in seen:
            seen.add(current)
            waiting += [named for _, named in references(register[current])]
    return goal in seen


def bad_references(act: Act, party_index: PartyIndex) -> Iterator[Objection]:
    """Object where an act names one of the wrong kind, or does not suit the act that it amends."""
    register = party_index.register
    for path, number in references(act):
        if cause := _wrong_kind(act, str(path[0]), register[number], register):
            yield path, cause
    if isinstance(act, Amendment) and isinstance(base := register[act.amends], PricingAct):
        if places_of_fees(act) and lacks_proration(base):
            cause = Message("base_lacks_proration", act=base.number)
            yield ("prices", places_of_fees(act)[0], "unit"), cause
        family = party_index.family_of(act)
        for i, withdrawn in enumerate(act.withdraws):
            if not (family.first_other(withdrawn.key, act) or family.is_incomplete(act)):
                yield (
                    ("withdraws", i),
                    Message("withdrawn_price_unknown", act=act.amends, key=withdrawn.key.message),
                )


def _wrong_kind(act: Act, field: str, named: Act, register: Register) -> Message | None:
    """Object to `named` if `field` of `act` cannot refer to an act of its kind."""
    number, kind = named.number, named.kind
    if field == "amends" and not isinstance(named, PricingAct):
        hints = {"tax": Message("replace_the_tax"), "series": Message("correct_the_series")}
        hint = hints.get(kind, Message("name_the_base_act"))
        return Message("kind_not_amendable", act=number, kind=kind, hint=hint)
    if field == "repeals" and isinstance(named, Repeal | Annulment):
        return Message("kind_not_repealable", act=number, kind=kind)
    if field == "under" and kind != "decision":
        return Message("under_needs_decision", act=number, kind=kind)
    if field == "replaces":
        base = register.root(named) if isinstance(named, Amendment) else named
        if base.kind != act.kind:
            return Message("replaces_other_kind", act=number, kind=kind)
    return None
