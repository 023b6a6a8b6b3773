"""Finding the contradictions that a commit would add."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from events.periods import Period, union
from projections.acts.clashes import Clash
from projections.acts.lineage import Lineage
from projections.acts.register import Register
from projections.prices.book import Book
from projections.prices.vat import VatTable

Registers = Mapping[str, Register]
Clashes = dict[Clash, tuple[Period, ...]]


def clashes_in(state: Registers) -> Clashes:
    """Find every contradiction among the parties' acts, with its days."""
    lineages = [Lineage(register) for register in state.values()]
    days = defaultdict(list)
    sources: list[VatTable | Book] = [VatTable(lineages), *map(Book, lineages)]
    for source in sources:
        for clash, period in source.clashes():
            days[clash].append(period)
    return {clash: union(periods) for clash, periods in days.items()}


def added(before: Registers, after: Registers) -> Clashes:
    """Return the clashes of `after`, unless `before` had them on those days already."""
    found = clashes_in(after)
    return _without(found, clashes_in(before)) if found else {}


def not_excused(found: Clashes, annulments: Iterable[tuple[Registers, Registers]]) -> Clashes:
    """Leave out the clashes that an annulment caused. A ruling is recorded whatever it revives."""
    for before, after in annulments:
        if found:
            found = _without(found, added(before, after))
    return found


def _without(found: Clashes, known: Clashes) -> Clashes:
    return {
        clash: days
        for clash, days in found.items()
        if clash not in known or union([*days, *known[clash]]) != known[clash]
    }
