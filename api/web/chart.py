"""Laying out a tariff's chart: price steps above, and the acts' bars below."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from events.conditions import Condition, spell
from events.numbers import shortest
from events.periods import DAY, Period, outside
from events.units import Unit
from projections.answers.acts import ActSummary
from projections.answers.price import PriceRow
from projections.answers.tariff_history import TariffHistory

WIDTH = 1000
"""Places across are thousandths of the width, so that the chart fits any screen."""
TOP, BASE = 30, 190
"""Places down are pixels."""
_MOST_LINES, _MOST_YEARS = 6, 7


@dataclass(frozen=True)
class PriceStep:
    """A run of days with one net price, as a level line."""

    left: int
    right: int
    y: int
    price: Decimal


@dataclass(frozen=True)
class PriceLine:
    """The steps of one band and variant."""

    band: str | None
    when: dict[str, Condition]
    steps: list[PriceStep]


@dataclass(frozen=True)
class ActBar:
    """One act's row. Each run of days is a left and a right edge."""

    act: ActSummary
    held: list[tuple[int, int]]
    lost: list[tuple[int, int]]
    """The days of its own that another act took from it."""
    mark: int | None
    """The day from which a repeal works, or on which an annulment was issued."""


@dataclass(frozen=True)
class Chart:
    component: str
    components: list[str]
    unit: Unit | None
    lines: list[PriceLine]
    scale: list[tuple[Decimal, int]]
    left_out: int
    gaps: list[tuple[int, int]]
    years: list[tuple[int, int]]
    bars: list[ActBar]


def chart_of(history: TariffHistory, component: str | None, given: Collection[str]) -> Chart | None:
    """Lay out the prices of one component, by default the energy, above all the acts.

    `given` names the attributes that are known, and so part no lines.
    """
    if not history.periods:
        return None
    shown = _days_shown(history)

    def x(day: date) -> int:
        return WIDTH * (min(max(day, shown.first), shown.last) - shown.first).days // shown.days

    def across(days: Period) -> tuple[int, int]:
        return x(days.first), max(x(min(days.last, shown.last) + DAY), x(days.first) + 2)

    rows = [
        (Period.of(p.start, p.end), row)
        for p in history.periods
        for row in p.prices
        if row.net is not None
    ]
    components = list(dict.fromkeys(row.component for _, row in rows))
    if component not in components:
        component = "energy" if "energy" in components else next(iter(components), "")
    rows = [(days, row) for days, row in rows if row.component == component]
    unit = rows[-1][1].unit if rows else None
    priced = [(days, row, net) for days, row in rows if (net := _net_in(unit, row)) is not None]
    low, high = (extreme([Decimal(), *(net for _, _, net in priced)]) for extreme in (min, max))
    lines: dict[object, PriceLine] = {}
    for days, row, net in priced:
        y = BASE - int((BASE - TOP) * (net - low) / (high - low or 1))
        when = {name: asked for name, asked in row.when.items() if name not in given}
        steps = lines.setdefault((row.band, spell(when)), PriceLine(row.band, when, [])).steps
        left, right = across(days)
        if steps and (steps[-1].price, steps[-1].right) == (net, left):
            left = steps.pop().left
        steps.append(PriceStep(left, right, y, net))
    bars = [
        ActBar(
            act=act,
            held=[across(days.period) for days in act.in_force],
            lost=list(map(across, _days_lost(act))),
            mark=x(day)
            if act.kind in ("repeal", "annulment") and (day := act.start or act.issued)
            else None,
        )
        for act in history.acts
    ]
    years = range(shown.first.year + 1, shown.last.year + 1)
    return Chart(
        component=component,
        components=components,
        unit=unit,
        lines=list(lines.values())[:_MOST_LINES],
        scale=[(low, BASE), (high, TOP)] if high > low else [],
        left_out=max(0, len(lines) - _MOST_LINES),
        gaps=[across(Period.of(p.start, p.end)) for p in history.periods if p.refusal],
        years=[(year, x(date(year, 1, 1))) for year in years[:: len(years) // _MOST_YEARS + 1]],
        bars=bars,
    )


def _days_shown(history: TariffHistory) -> Period:
    """Span all the days on which something starts, with a margin for the last to go on in."""
    days = [period.start for period in history.periods]
    days += (
        d
        for act in history.acts
        if act.kind in ("repeal", "annulment") and (d := act.start or act.issued)
    )
    first, last = min(days).toordinal(), max(days).toordinal()
    margin = max(90, (last - first) // 6)
    return Period(
        date.fromordinal(first - margin // 6),
        date.fromordinal(min(last + margin, date.max.toordinal() - 1)),
    )


def _net_in(unit: Unit | None, row: PriceRow) -> Decimal | None:
    """Convert a row's net price to the chart's unit, if both have the same measure."""
    if row.net is None or unit is None or unit.measure is not row.unit.measure:
        return None
    return row.net if unit is row.unit else shortest(Fraction(row.net) * unit.size / row.unit.size)


def _days_lost(act: ActSummary) -> Iterator[Period]:
    """Yield the act's own days on which it is not in force, since another act ended it."""
    if act.ended and act.start and (act.kind != "amendment" or act.status == "annulled"):
        yield from outside((days.period for days in act.in_force), Period.of(act.start, act.end))
