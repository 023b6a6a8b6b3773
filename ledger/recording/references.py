"""What an act must satisfy towards the acts that it names."""

from collections.abc import Iterator

from events.acts import Act, Amendment, Annulment, PricingAct, Repeal, Tax, kind_name
from events.faults import FieldPath
from ledger.intake.faults import Objection
from ledger.recording.coherence import fees, lacks_proration
from ledger.recording.party_index import PartyIndex
from projections.acts.register import Register


def references(act: Act) -> Iterator[tuple[FieldPath, str]]:
    """Each field that names another act, with the number in it."""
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
    """Whether following references from act `number` reaches act `goal`."""
    seen, waiting = set(), [number]
    while waiting:
        if (current := waiting.pop()) not in seen:
            seen.add(current)
            waiting += [named for _, named in references(register[current])]
    return goal in seen


def misfits(act: Act, party_index: PartyIndex) -> Iterator[Objection]:
    register = party_index.register
    for path, number in references(act):
        if rule := _broken_rule(act, str(path[0]), register[number], register):
            yield path, f"{number} is of kind {register[number].kind}, and {rule}"
    if isinstance(act, Amendment) and isinstance(base := register[act.amends], PricingAct):
        if fees(act) and lacks_proration(base):
            cause = f"{base.number} has no `proration`, which a price per month or per year needs"
            yield ("prices", fees(act)[0], "unit"), cause
        family = party_index.family_of(act)
        for i, withdrawn in enumerate(act.withdraws):
            if not (family.others(withdrawn.key, act) or family.is_incomplete(act)):
                yield ("withdraws", i), f"{act.amends} has no price {withdrawn.key}"


def _broken_rule(act: Act, field: str, named: Act, register: Register) -> str | None:
    if field == "amends" and not isinstance(named, PricingAct):
        hints = {"tax": "a new tax `replaces` an old one", "series": "record a correction"}
        hint = hints.get(named.kind, "name the base act")
        return f"only a decision, a price list or a cap can be amended; {hint}"
    if field == "repeals" and isinstance(named, Repeal | Annulment):
        return "that can be annulled, but not repealed"
    if field == "under" and named.kind != "decision":
        return "`under` names decisions"
    if field == "replaces":
        base = register.root(named) if isinstance(named, Amendment) else named
        if base.kind != act.kind:
            return f"a {kind_name(act)} replaces only its own kind; record a repeal instead"
    return None
