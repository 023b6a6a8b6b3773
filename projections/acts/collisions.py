"""Finding the prices under which one customer could be charged twice for the same thing."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from events.periods import Period
from events.prices import Key
from events.stopping import stop_if_asked


def colliding_pairs(keys: Sequence[Key], periods: Sequence[Period] = ()) -> list[tuple[int, int]]:
    """Return the places of each two keys that collide, in order.

    Where each has its own period, they must also share a day.
    """
    by_component = defaultdict(list)
    for place, key in enumerate(keys):
        by_component[key.tariff, key.component].append(place)
    return sorted(
        (a, b)
        for places in by_component.values()
        if len(places) > 1
        for group in _told_apart(places, keys)
        for a, b in (_sharing_days(group, periods) if periods else _all_pairs(group))
        if keys[a].collides(keys[b])
    )


def _told_apart(places: list[int], keys: Sequence[Key]) -> Iterable[list[int]]:
    """Sort variants by the attributes for which each of them asks one value."""
    values = [{n: v for n, v in keys[place].when if isinstance(v, str)} for place in places]
    names = list(set(values[0]).intersection(*values))
    groups = defaultdict(list)
    for place, own in zip(places, values, strict=True):
        groups[tuple(own[name] for name in names)].append(place)
    return groups.values()


def _all_pairs(places: list[int]) -> Iterator[tuple[int, int]]:
    for count, place in enumerate(places[1:], 1):
        stop_if_asked()
        yield from ((other, place) for other in places[:count])


def _sharing_days(places: list[int], periods: Sequence[Period]) -> Iterator[tuple[int, int]]:
    running: list[int] = []
    for place in sorted(places, key=lambda place: periods[place].first):
        running = [other for other in running if periods[other].last >= periods[place].first]
        yield from ((min(place, other), max(place, other)) for other in running)
        running.append(place)
