"""Acts that differ from those on record, turned into corrections on request."""

from collections.abc import Iterator
from datetime import date

import orjson

from events.acts import Act, Amendment, Correction, PricingAct, Series
from events.messages import Message, Param
from events.numbers import plain
from events.periods import Period, union
from events.prices import Price
from ledger.intake.act_files import Revision
from projections.acts.register import Register
from projections.prices.series import figures_on

_LONGEST_SHOWN = 40
_NAMING_A_PRICE = {"tariff", "component", "band", "when", "start", "end"}


def revised(act: Act, register: Register, revision: Revision) -> Iterator[Act | Correction]:
    """Yield the entries that make the ledger agree with `act`."""
    record = register.records.get(act.number)
    wordings = list(_other_series(act, register)) if isinstance(act, Series) else []
    held = [event.act for event in record.wordings] if record else [act]
    is_held = content_of(act) in map(content_of, held if revision.keeps_corrections else held[-1:])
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
    """Yield each other act of the series that differs on a shared day, with the new figures."""
    for other in register.acts():
        if isinstance(other, Series) and (other.name, other.unit) == (act.name, act.unit):
            shared = sorted(act.values.keys() & other.values.keys())
            days = [day for day in shared if figures_on(other, day) != figures_on(act, day)]
            if days and other.number != act.number:
                values = other.values | {day: act.values[day] for day in days}
                yield other.model_copy(update={"values": values})


def content_of(act: Act) -> bytes:
    """Return the bytes by which wordings are compared: every digit, but not the prices' order."""
    fields = act.model_dump(mode="json")
    if isinstance(act, PricingAct | Amendment):
        fields["prices"].sort(key=_canonical)
    return _canonical(fields)


def _canonical(fields: object) -> bytes:
    return orjson.dumps(fields, option=orjson.OPT_SORT_KEYS)


def differences(old: Act, new: Act) -> Iterator[Message]:
    """List what a correction from `old` to `new` changes."""
    before, after = (
        act.model_dump(mode="json", exclude={"prices", "values"}) for act in (old, new)
    )
    for name in dict.fromkeys([*before, *after]):
        sides = before.get(name), after.get(name)
        if sides[0] == sides[1]:
            continue
        if all(isinstance(v, str | bool | None) and len(str(v)) < _LONGEST_SHOWN for v in sides):
            yield Message(
                "field_corrected", name=name, was=_field(old, name), now=_field(new, name)
            )
        else:
            yield Message("long_field_corrected", name=name)
    if isinstance(old, Series) and isinstance(new, Series):
        if runs := union(Period(day, day) for day in _differing(old, new)):
            yield Message("series_corrected", days=runs)
    else:
        yield from _of_prices(*(_prices(act) for act in (old, new)))


def _field(act: Act, key: str) -> Param:
    """Return the value that an act file gives under `key`, with days and numbers as such."""
    names = {field.alias or name: name for name, field in type(act).model_fields.items()}
    value: Param = getattr(act, names[key]) if key in names else None
    if isinstance(value, bool):
        return str(value).lower()
    return Message("none") if value is None else value


def _differing(a: Series, b: Series) -> list[date]:
    """Return the days on which two acts of a series differ, or which only one of them has."""
    shared = a.values.keys() & b.values.keys()
    same = {day for day in shared if figures_on(a, day) == figures_on(b, day)}
    return sorted((a.values.keys() | b.values.keys()) - same)


def _prices(act: Act) -> dict[bytes, Price]:
    """Return the act's prices by what each one prices, and on which days."""
    prices = act.prices if isinstance(act, PricingAct | Amendment) else ()
    return {_canonical(p.model_dump(mode="json", include=_NAMING_A_PRICE)): p for p in prices}


def _of_prices(old: dict[bytes, Price], new: dict[bytes, Price]) -> Iterator[Message]:
    for name, price in (old | new).items():
        was, now = old.get(name), new.get(name)
        key, period = price.key.message, price.period if price.start or price.end else None
        if not (was and now) or (plain(was.price), was.unit) != (plain(now.price), now.unit):
            yield Message(
                "price_corrected", key=key, period=period, was=_figure(was), now=_figure(now)
            )
        elif was != now:
            yield Message("price_details_corrected", key=key, period=period)


def _figure(price: Price | None) -> Message:
    return (
        Message("price_with_unit", price=price.price, unit=price.unit) if price else Message("none")
    )
