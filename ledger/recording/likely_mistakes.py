"""What is allowed in a new act, but more often a slip than meant."""

from collections.abc import Iterator

from events.acts import Act, Amendment, PricingAct, Tax
from events.conditions import values_of
from events.refusals import listing
from ledger.recording.known_names import PartyIndexes
from ledger.recording.party_index import Family, PartyIndex
from ledger.recording.unit_slips import slips_of_prices, slips_of_tax
from projections.acts.lineage import Lineage


def surprises(act: Act, lineage: Lineage, party_indexes: PartyIndexes) -> Iterator[str]:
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


def _of_amendment(act: Amendment, lineage: Lineage, family: Family) -> Iterator[str]:
    register, standing = lineage.register, lineage.standing(act)
    for price in act.prices:
        if not (others := family.others(price.key, act)):
            if not (act.replaces_all_prices or family.is_incomplete(act)):
                yield f"{act.number} adds {price.key}, which {act.amends} did not price."
        elif (unit := others[0].unit).measure is not price.unit.measure:
            yield f"{act.number} prices {price.key} in {price.unit}, and it was in {unit}."
    base = register[act.amends]
    if isinstance(base, PricingAct) and base.start and not (standing.days or standing.annulment):
        yield f"{act.number} has no effect: {act.amends} is not in force on its days."


def _of_neighbours(act: PricingAct, party_index: PartyIndex) -> Iterator[str]:
    for other in (party_index.register[number] for number in act.replaces):
        if isinstance(other, PricingAct) and other.start and act.start and other.start > act.start:
            yield f"{act.number} replaces {other.number} before it starts: it never takes effect."
    for code in sorted(act.codes):
        if len(given := party_index.commodities[code]) > 1:
            sides = listing(f"{commodity} in {number}" for commodity, number in given.items())
            yield f"{code} is {sides}. The commodity selects the VAT rate."


def _of_variants(act: PricingAct, party_index: PartyIndex) -> Iterator[str]:
    optional = {(price.tariff, price.component) for price in act.prices if price.optional}
    domains = party_index.vocabulary.domains
    for price in act.prices:
        if not price.optional and (price.tariff, price.component) in optional:
            yield f"{act.number} marks one {price.component} optional, which makes them all so."
        for name, asked in price.when.items() if price.optional or act.kind == "cap" else ():
            if domains[name].values and domains[name].values == values_of(asked):
                yield (
                    f"{act.number} has no value of {name} for the customers that it leaves out, so "
                    "they cannot be billed. Give one in `defaults`."
                )
