"""What is allowed in a new act, but more often a slip than meant."""

from collections.abc import Iterator

from events.acts import Act, Amendment, PricingAct, Tax
from events.conditions import values_of
from events.messages import Message
from events.prices import Price
from events.units import Measure
from ledger.recording.known_names import PartyIndexes
from ledger.recording.party_index import Family, PartyIndex
from ledger.recording.unit_slips import slips_of_prices, slips_of_tax
from projections.acts.lineage import Lineage


def likely_mistakes(act: Act, lineage: Lineage, party_indexes: PartyIndexes) -> Iterator[Message]:
    """Yield the warnings about a new act, once the whole commit is applied."""
    party_index = party_indexes(act.party)
    if isinstance(act, Tax):
        yield from slips_of_tax(act)
    if isinstance(act, PricingAct | Amendment):
        yield from slips_of_prices(act, party_indexes)
    if isinstance(act, Amendment):
        yield from _of_amendment(act, lineage, party_index.family_of(act))
    if isinstance(act, PricingAct):
        yield from _of_neighbours(act, party_index)
        yield from _of_variants(act, party_index)


def _of_amendment(act: Amendment, lineage: Lineage, family: Family) -> Iterator[Message]:
    register, standing = lineage.register, lineage.standing(act)
    base = register[act.amends]
    for price in act.prices:
        if not (other := family.first_other(price.key, act)):
            # A cap is usually amended to cover more customers, so a new key is no sign of a slip.
            if not (act.replaces_all_prices or family.is_incomplete(act) or base.kind == "cap"):
                yield Message(
                    "amendment_adds_price", act=act.number, key=price.key.message, base=act.amends
                )
        elif _measure(other) is not _measure(price):
            yield Message(
                "amendment_changes_unit",
                act=act.number,
                key=price.key.message,
                unit=price.unit,
                earlier_unit=other.unit,
            )
    is_idle = not (standing.days or standing.annulment or act.changes_no_price)
    if isinstance(base, PricingAct) and base.start and is_idle:
        yield Message("amendment_has_no_effect", act=act.number, base=act.amends)


def _measure(price: Price) -> Measure:
    return (price.charged_in if price.relative else price.unit).measure


def _of_neighbours(act: PricingAct, party_index: PartyIndex) -> Iterator[Message]:
    """Warn of an act that never takes effect, and of a tariff with two commodities."""
    for other in (party_index.register[number] for number in act.replaces):
        if isinstance(other, PricingAct) and other.start and act.start and other.start > act.start:
            yield Message("replaced_before_start", act=act.number, replaced=other.number)
    for code in sorted(act.codes):
        if len(given := party_index.commodities[code]) > 1:
            sides = (Message("commodity_in_act", commodity=c, act=n) for c, n in given.items())
            yield Message("tariff_has_two_commodities", tariff=code, commodities=sides)


def _of_variants(act: PricingAct, party_index: PartyIndex) -> Iterator[Message]:
    """Warn of optional or capped variants that reach more customers, or fewer, than meant."""
    optional = {(price.tariff, price.component) for price in act.prices if price.optional}
    domains = party_index.vocabulary.domains
    for price in act.prices:
        if not price.optional and (price.tariff, price.component) in optional:
            yield Message("optional_spreads", act=act.number, component=price.component)
        for name, asked in price.when.items() if price.optional or act.kind == "cap" else ():
            if domains[name].values and domains[name].values == values_of(asked):
                yield Message("no_value_for_others", act=act.number, name=name)
