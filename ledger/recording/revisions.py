"""Acts that differ from those on record, turned into corrections on request."""

from collections.abc import Iterator
from datetime import date

import orjson

from events.acts import Act, Amendment, Correction, PricingAct, Series
from events.numbers import plain
from events.periods import Period, union
from events.prices import Price
from events.refusals import listing
from ledger.intake.act_files import Revision
from projections.acts.register import Register
from projections.prices.series import figures_on


def revised(act: Act, register: Register, revision: Revision) -> Iterator[Act | Correction]:
    """The entries that make the ledger agree with `act`."""
    record = register.records.get(act.number)
    wordings = list(_other_series(act, register)) if isinstance(act, Series) else []
    held = [event.act for event in record.wordings] if record else [act]
    is_held = content_of(act) in map(content_of, held if revision.yields else held[-1:])
    for wording in wordings if is_held else [*wordings, act]:
        yield Correction(
            kind="correction",
            party=act.party,
            corrects=wording.number,
            reason=revision.reason,
            act=wording,
        )
    if is_held:
        yield act


def _other_series(act: Series, register: Register) -> Iterator[Act]:
    """Each other act of the series that has other figures for a day, with these in their place."""
    for other in register.acts():
        if isinstance(other, Series) and (other.name, other.unit) == (act.name, act.unit):
            days = [
                day for day in _differing(other, act) if day in act.values and day in other.values
            ]
            if days and other.number != act.number:
                values = other.values | {day: act.values[day] for day in days}
                yield other.model_copy(update={"values": values})


def content_of(act: Act) -> bytes:
    """What makes two wordings the same: every digit, but not the order of the prices."""
    fields = act.model_dump(mode="json")
    if isinstance(act, PricingAct | Amendment):
        fields["prices"].sort(key=_canonical)
    return _canonical(fields)


def _canonical(fields: object) -> bytes:
    return orjson.dumps(fields, option=orjson.OPT_SORT_KEYS)


def differences(old: Act, new: Act) -> Iterator[str]:
    """What a correction changes, in words."""
    before, after = (
        act.model_dump(mode="json", exclude={"prices", "values"}) for act in (old, new)
    )
    for name in dict.fromkeys([*before, *after]):
        was, now = before.get(name), after.get(name)
        if was != now:
            brief = all(isinstance(v, str | bool | None) and len(str(v)) < 40 for v in (was, now))
            yield f"{name}: {was or 'none'} → {now or 'none'}" if brief else f"{name} changes"
    if isinstance(old, Series) and isinstance(new, Series):
        if runs := union(Period(day, day) for day in _differing(old, new)):
            yield f"the figures change {listing(map(str, runs))}"
    else:
        yield from _of_prices(*(_prices(act) for act in (old, new)))


def _differing(a: Series, b: Series) -> list[date]:
    shared = a.values.keys() & b.values.keys()
    same = {day for day in shared if figures_on(a, day) == figures_on(b, day)}
    return sorted((a.values.keys() | b.values.keys()) - same)


def _prices(act: Act) -> dict[str, Price]:
    prices = act.prices if isinstance(act, PricingAct | Amendment) else ()
    return {f"{p.key} {p.period}" if p.start or p.end else str(p.key): p for p in prices}


def _of_prices(old: dict[str, Price], new: dict[str, Price]) -> Iterator[str]:
    for name in dict.fromkeys([*old, *new]):
        was, now = (
            f"{plain(side[name].price)} {side[name].unit}" if name in side else "none"
            for side in (old, new)
        )
        if was != now:
            yield f"{name}: {was} → {now}"
        elif old[name] != new[name]:
            yield f"{name}: the same figure, with another rule or remark"
