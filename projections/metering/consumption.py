"""All that is known of one customer's consumption, and its share on any run of days."""

from bisect import bisect_left, insort
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from events.bands import USUAL_BANDS, TimeBand
from events.messages import Message
from events.metering import REGISTER_OF, Metering, band_of, register_of_band
from events.numbers import exact_sum, round_half_away, shortest
from events.periods import DAY, Period, outside, within
from events.refusals import BadInput
from events.stopping import stop_if_asked
from projections.metering.intervals import Intervals
from projections.metering.readings import consumption_between

QUANTITY_PLACES = 3


@dataclass(eq=False, slots=True)
class _KnownTotal:
    """Days for which only the total is known."""

    days: tuple[Period, ...]
    total: Fraction
    running: dict[int, Fraction] = field(default_factory=dict)
    """Where it is spread evenly: the rounded total of its first so many days."""

    def lies_in(self, period: Period) -> bool:
        return period.first <= self.days[0].first and self.days[-1].last <= period.last

    def even_share(self, period: Period) -> Fraction:
        """Return what `_share` does, where its days are one run that holds all of `period`."""
        before = (period.first - self.days[0].first).days
        until_end = self._of_first(before + period.days)
        return until_end - self._of_first(before) if before else until_end

    def _of_first(self, days: int) -> Fraction:
        if days not in self.running:
            if days == (whole := self.days[0].days):
                return self.total
            numerator, denominator = self.total.as_integer_ratio()
            exact = Fraction(numerator * days, denominator * whole)
            self.running[days] = _rounded(exact)
        return self.running[days]


def _rounded(quantity: Fraction) -> Fraction:
    return Fraction(*round_half_away(quantity, QUANTITY_PLACES).as_integer_ratio())


class Consumption:
    """Reconciles totals, readings and intervals, and refuses those that contradict each other."""

    def __init__(
        self, metering: Metering, intervals: Intervals | None = None, bands: Sequence[TimeBand] = ()
    ) -> None:
        """With a tariff's `bands`, sort the intervals into them, and leave out any other bands."""
        self.intervals = intervals = intervals or Intervals(metering)
        self.profiles = intervals.profiles | intervals.by_band(bands) if intervals.days else {}
        self._has_readings = bool(metering.readings)
        self._weights = {entry.day: entry.weight for entry in metering.weights}
        if len(self._weights) < len(metering.weights):
            counts = Counter(entry.day for entry in metering.weights)
            raise BadInput("weight_repeated", day=next(d for d, n in counts.items() if n > 1))
        self._pieces: dict[str, list[tuple[Period, _KnownTotal]]] = defaultdict(list)
        # Finer data goes in first, so that a longer total supplies only what it leaves open.
        own = metering.given()
        given = [
            *self._further_totals(metering),
            *((r, metering.period, q) for r, q in own.items()),
        ]
        if bands and (wanted := {register_of_band(b.name) for b in bands}) <= self.profiles.keys():
            given = [entry for entry in given if entry[0] in wanted or not band_of(entry[0])]
        self.registers = dict.fromkeys([entry[0] for entry in given])
        """Those that have a figure."""
        self.bands = list(filter(None, map(band_of, self.registers)))
        given.sort(key=lambda entry: entry[1].days)
        for entry in given:
            self._add(*entry)
        # A lone total has no bands to differ from, unless it is their sum.
        for register, period, total in given if len(given) > len(own) else ():
            if register == "kwh":
                self._check_bands(period, total)

    def has(self, register: str, period: Period) -> bool:
        """Whether anything above zero may have been consumed in `period`."""
        return any(each.total for _, each in self._touching(register, period))

    def knows(self, register: str, period: Period) -> bool:
        """Whether any figure, even zero, is given for a day of `period`."""
        return bool(self._touching(register, period))

    def total_given(self, register: str, period: Period) -> Fraction:
        """Add up what is given for `period`, though some of its days may have nothing."""
        totals = dict.fromkeys(each for _, each in self._touching(register, period))
        return sum((self._share(each, period) for each in totals if each.total), Fraction())

    def used(self, register: str, period: Period, *, exactly: bool = False) -> Fraction:
        """Return the consumption in `period`, or refuse if some of it is not given.

        Where a total reaches past `period`, its share is estimated, unless it is wanted `exactly`.
        """
        if len(pieces := self._pieces[register]) == 1 and not (exactly or self._weights):
            days, only = pieces[0]
            if days.first <= period.first and period.last <= days.last:
                return only.even_share(period)
        touching = self._touching(register, period)
        gaps = outside((days for days, _ in touching), period)
        totals = list(dict.fromkeys(each for _, each in touching))
        for gap in gaps:
            self.intervals.refuse_holes(gap)
        if exactly and (gaps or not all(each.lies_in(period) for each in totals)):
            raise BadInput("exact_consumption_missing", register=register, days=period)
        if gaps:
            raise BadInput.of(self._why_missing(register, gaps))
        return sum((self._share(each, period) for each in totals), Fraction())

    def _further_totals(self, metering: Metering) -> Iterator[tuple[str, Period, Fraction]]:
        for register, profile in self.profiles.items():
            yield from (
                (register, Period(day, day), exact_sum(kwh)) for day, kwh in profile.items()
            )
        for counted in consumption_between(metering.readings) if metering.readings else ():
            yield counted.register, counted.period, counted.used
        for entry in metering.totals:
            yield from (
                (register, entry.period, total) for register, total in entry.given().items()
            )

    def _add(self, register: str, period: Period, total: Fraction) -> None:
        if not self._pieces[register] and total >= 0:
            self._pieces[register].append((period, _KnownTotal((period,), total)))
            return
        touching = self._touching(register, period)
        known = dict.fromkeys(each for _, each in touching)
        for other in (each for each in known if not each.lies_in(period)):
            raise BadInput(
                "totals_overlap", register=register, days=period, other_days=other.days[0]
            )
        finer = sum((each.total for each in known), Fraction())
        rest = _KnownTotal(outside((days for days, _ in touching), period), total - finer)
        if rest.total < 0 or (rest.total and not rest.days):
            raise BadInput(
                "total_differs_from_parts",
                register=register,
                days=period,
                total=shortest(total),
                parts=shortest(finer),
            )
        for days in rest.days:
            insort(self._pieces[register], (days, rest), key=lambda piece: piece[0])

    def _check_bands(self, period: Period, total: Fraction) -> None:
        in_bands, complete = Fraction(), len(self.bands) > 1
        are_usual = {*self.bands} <= {*USUAL_BANDS}
        for register in map(register_of_band, USUAL_BANDS if are_usual else self.bands):
            inside = [
                piece for piece in self._touching(register, period) if piece[1].lies_in(period)
            ]
            in_bands += sum(each.total for each in {each for _, each in inside})
            complete = complete and sum(days.days for days, _ in inside) == period.days
        if in_bands > total or (complete and in_bands != total):
            raise BadInput(
                "total_differs_from_bands" if are_usual else "total_differs_from_named_bands",
                days=period,
                total=shortest(total),
                bands=shortest(in_bands),
            )

    def _touching(self, register: str, period: Period) -> list[tuple[Period, _KnownTotal]]:
        stop_if_asked()
        pieces = self._pieces[register]
        start = end = bisect_left(pieces, period.first, key=lambda piece: piece[0].last)
        while end < len(pieces) and pieces[end][0].first <= period.last:
            end += 1
        return pieces[start:end]

    def _share(self, known: _KnownTotal, period: Period) -> Fraction:
        """Estimate the part of a total that falls in `period`.

        It is the difference of two rounded running totals, so that the parts add up to the whole.
        """
        if known.lies_in(period):
            return known.total
        whole = self._weight(known.days)
        if not whole:
            raise BadInput("weights_all_zero", days=known.days[0])

        def running(until: Period) -> Fraction:
            weight = self._weight(within(known.days, until))
            if not weight or weight == whole:
                return known.total if weight else weight
            return _rounded(known.total * weight / whole)

        return running(Period(last=period.last)) - running(Period(last=period.first - DAY))

    def _weight(self, runs: tuple[Period, ...]) -> Fraction:
        if not self._weights:
            return Fraction(sum(days.days for days in runs))
        try:
            return exact_sum(self._weights[day] for days in runs for day in days)
        except KeyError as day:
            raise BadInput("weight_missing", day=day.args[0]) from None

    def _why_missing(self, register: str, gaps: tuple[Period, ...]) -> Message:
        if self._pieces[register]:
            hint = Message("reading_ends_day") if self._has_readings else None
            return Message("consumption_missing", register=register, days=gaps[:5], hint=hint)
        if register == "kwh" and self.profiles and not self.bands:
            return Message("intervals_lack_consumption", registers=self.profiles.keys())
        band = band_of(register)
        if not band and (register != "kwh" or not self.bands):
            [measure] = [each for each, name in REGISTER_OF.items() if name == register]
            return Message("quantity_missing", unit=measure.value)
        if not {band, *self.bands} <= {None, *USUAL_BANDS}:
            return Message("named_band_missing", band=band) if band else Message("only_one_band")
        absent = [band for band in USUAL_BANDS if band not in self.bands]
        return Message(
            "bands_of_intervals_missing" if self.profiles else "band_missing", bands=absent
        )
