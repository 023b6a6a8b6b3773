"""How prices differ between two days, or between two states of the ledger."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from events.conditions import Condition
from events.fields import Day, Frozen, Number
from events.messages import Message
from events.notices import Notice, Warned
from events.numbers import round_half_away, shortest
from events.prices import Band, Key
from events.refusals import Conflict, NoAnswer
from events.units import Measure
from projections.acts.collisions import colliding_pairs
from projections.answers.price import PriceRow, row_of, selection_on
from projections.prices.law import Law


class DiffSide(Frozen):
    """The day and the position of one side of a comparison."""

    on: Day
    position: int


class Change(Frozen):
    """One price that differs between the two sides."""

    tariff: str
    component: str
    band: Band | None
    when: dict[str, Condition]
    before: PriceRow | None
    """Null where that side has no such price."""
    after: PriceRow | None
    difference: Number | None
    """Of the net prices, in the unit of `after`."""
    percent: Number | None
    """The difference as a share of the earlier net price, to two decimals."""


class Diff(Warned):
    position: int
    issued_by: Day | None
    before: DiffSide
    after: DiffSide
    changes: tuple[Change, ...]
    unchanged: int
    """How many prices are the same on both sides."""
    notices: tuple[Notice, ...]


@dataclass(frozen=True)
class _ComparedPrice:
    key: Key
    row: PriceRow
    measure: Measure
    net: Fraction | None


class _SidePrices:
    """One side's prices, and why it lacks those that it lacks."""

    def __init__(
        self, law: Law, day: date, tariffs: Sequence[str], attributes: Mapping[str, str]
    ) -> None:
        self.entries: list[_ComparedPrice] = []
        self.notices: list[Message] = []
        self.refusals: list[Message] = []
        for tariff in tariffs:
            try:
                if not law.has_tariff(tariff):
                    raise NoAnswer("tariff_not_on_record", tariff=tariff)
                selection = selection_on(law, tariff, day, attributes)
            except NoAnswer as refusal:
                self.refusals.append(
                    Message("at_position", position=law.position, reason=refusal.message)
                )
                continue
            self.notices += selection.notices
            for choice in selection.choices:
                term = choice.term
                key = term.key._replace(tariff=tariff, when=tuple(sorted(choice.when.items())))
                row = row_of(selection, choice, law.vat, day)
                self.entries.append(
                    _ComparedPrice(key, row, term.price.unit.measure, term.net(law.vat))
                )


def diff_of(
    before: tuple[Law, date],
    after: tuple[Law, date],
    tariffs: Sequence[str],
    attributes: Mapping[str, str],
) -> Diff:
    """Compare the tariffs' prices on two sides, each of which is a state of the law and a day."""
    (old_law, old_day), (new_law, new_day) = before, after
    old, new = (_SidePrices(law, day, tariffs, attributes) for law, day in (before, after))
    # That a price appeared or vanished between two positions is a finding. A day without any
    # price is simply not comparable with another day.
    enough = any if old_day == new_day else all
    if not enough((old.entries, new.entries)):
        raise _nothing_to_compare(list(dict.fromkeys(old.refusals + new.refusals)))
    pairs = list(_pairs(old.entries, new.entries))
    changes, places = _changes(pairs), {tariff: place for place, tariff in enumerate(tariffs)}
    return Diff(
        position=new_law.position,
        issued_by=new_law.issued_by,
        before=DiffSide(on=old_day, position=old_law.position),
        after=DiffSide(on=new_day, position=new_law.position),
        changes=tuple(sorted(changes, key=lambda change: places[change.tariff])),
        unchanged=len(pairs) - len(changes),
        notices=tuple(dict.fromkeys(old.refusals + new.refusals + old.notices + new.notices)),
    )


def _nothing_to_compare(reasons: Sequence[Message]) -> NoAnswer:
    """Make the refusal. A day without a price has the same code as it has in any other answer."""
    if not reasons:
        return NoAnswer("no_tariff_to_compare")
    first = reasons[0].params["reason"]
    if isinstance(first, Message) and first.code == "no_price":
        return NoAnswer.of(first.adding(further=reasons[1:]))
    return NoAnswer("nothing_to_compare", reasons=reasons)


def changes_on(day: date, tariff: str, old: Law, new: Law) -> list[Change]:
    """List a tariff's prices that differ on one day between two states of the law.

    A state that gives no price, for whatever reason, counts as having none.
    """
    sides = []
    for law in (old, new):
        try:
            sides.append(_SidePrices(law, day, [tariff], {}).entries)
        except Conflict:
            sides.append([])
    return _changes(_pairs(*sides))


def _changes(pairs: Iterable[tuple[_ComparedPrice | None, _ComparedPrice | None]]) -> list[Change]:
    return [_change(old, new) for old, new in pairs if _value(old) != _value(new)]


def _pairs(
    old: list[_ComparedPrice], new: list[_ComparedPrice]
) -> Iterator[tuple[_ComparedPrice | None, _ComparedPrice | None]]:
    """Each two prices that one customer would have paid, even if the variants were redrawn."""
    matched, redrawn = set(), defaultdict(list)
    for one, other in colliding_pairs([entry.key for entry in (*old, *new)]):
        if one < len(old) <= other:
            redrawn[other].append(old[one])
    for place, after in enumerate(new, len(old)):
        earlier = [entry for entry in redrawn[place] if entry.key.band == after.key.band]
        matched |= {entry.key for entry in earlier}
        yield from ((entry, after) for entry in earlier)
        if not earlier:
            yield None, after
    yield from ((entry, None) for entry in old if entry.key not in matched)


def _value(entry: _ComparedPrice | None) -> object:
    if entry is None:
        return None
    printed = Fraction(entry.row.price) / entry.row.unit.size
    return entry.measure, entry.row.rule, entry.net, printed if entry.net is None else None


def _change(old: _ComparedPrice | None, new: _ComparedPrice | None) -> Change:
    present = [entry for entry in (old, new) if entry]
    difference = percent = None
    alike = old and new and (old.measure, old.row.rule) == (new.measure, new.row.rule)
    if alike and old and new and old.net is not None and new.net is not None:
        difference = shortest((new.net - old.net) * new.row.unit.size)
        if old.net:
            percent = round_half_away((new.net - old.net) * 100 / abs(old.net), 2)
    key = present[0].key
    return Change(
        tariff=key.tariff,
        component=key.component,
        band=key.band,
        when={name: value for entry in present for name, value in entry.key.when},
        before=old.row if old else None,
        after=new.row if new else None,
        difference=difference,
        percent=percent,
    )
