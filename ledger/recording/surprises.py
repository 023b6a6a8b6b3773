"""What is allowed in a new act, but more often a slip than meant."""

from collections.abc import Iterator

from events.acts import Act, Amendment, Schedule
from events.conditions import values_of
from ledger.recording.references import is_incomplete, prices_before
from projections.acts.lineage import Lineage
from projections.prices.attributes import Vocabulary
from projections.refusals import listing


def surprises(act: Act, lineage: Lineage) -> Iterator[str]:
    if isinstance(act, Amendment):
        yield from _of_amendment(act, lineage)
    if isinstance(act, Schedule):
        yield from _of_neighbours(act, lineage)
        yield from _of_variants(act, lineage)


def _of_amendment(act: Amendment, lineage: Lineage) -> Iterator[str]:
    register, standing = lineage.register, lineage.standing(act)
    known = {price.key: price for price in prices_before(act, register)}
    for price in act.prices:
        if price.key not in known:
            if not (act.replaces_all_prices or is_incomplete(act, register)):
                yield f"{act.number} adds {price.key}, which {act.amends} did not price."
        elif (unit := known[price.key].unit).measure is not price.unit.measure:
            yield f"{act.number} prices {price.key} in {price.unit}, and it was in {unit}."
    base = register[act.amends]
    if isinstance(base, Schedule) and base.start and not (standing.days or standing.annulment):
        yield f"{act.number} has no effect: {act.amends} is not in force on its days."


def _of_neighbours(act: Schedule, lineage: Lineage) -> Iterator[str]:
    for other in lineage.of_kind(Schedule):
        if other.number in act.replaces and other.start and act.start and other.start > act.start:
            yield f"{act.number} replaces {other.number} before it starts: it never takes effect."
        for code in sorted(act.codes & other.codes if act.kind != "cap" else ()):
            if act.commodity_of(code) != other.commodity_of(code):
                sides = sorted(f"{a.commodity_of(code)} in {a.number}" for a in (act, other))
                yield f"{code} is {listing(sides)}. The commodity selects the VAT rate."


def _of_variants(act: Schedule, lineage: Lineage) -> Iterator[str]:
    optional = {(price.tariff, price.component) for price in act.prices if price.optional}
    domains = Vocabulary(lineage.register.priced_acts()).domains
    for price in act.prices:
        if not price.optional and (price.tariff, price.component) in optional:
            yield f"{act.number} marks one {price.component} optional, which makes them all so."
        for name, asked in price.when.items() if price.optional or act.kind == "cap" else ():
            if domains[name].values and domains[name].values == values_of(asked):
                yield (
                    f"{act.number} has no value of {name} for the customers that it leaves out, so "
                    "they cannot be billed. Give one in `defaults`."
                )
