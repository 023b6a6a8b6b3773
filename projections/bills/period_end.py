"""The charges that are judged over a whole period, and fall on its last day."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from events.acts import Tax
from events.bills import NotJudged
from events.messages import Message
from events.periods import Period, calendar_periods
from events.refusals import BadInput, NoAnswer
from events.rules import MEASURED, Ladder, Rule
from events.stopping import stop_if_asked
from events.units import CONSUMED, Measure
from projections.bills.charges import Charge
from projections.bills.context import BillContext
from projections.bills.counts import counted
from projections.bills.proration import months
from projections.bills.rates import Rate, rate_of, tax_for
from projections.prices.ceilings import Choice
from projections.prices.customer import Customer
from projections.prices.selection import Selection, selections
from projections.prices.terms import Term

_MONTHS_IN = {"month": 1, "quarter": 3, "year": 12, "contract": 12}


@dataclass
class PeriodEndCharges:
    """The period-end charges that are due, and those that could not be judged."""

    charges: list[Charge] = field(default_factory=list)
    not_judged: list[NotJudged] = field(default_factory=list)
    unpriced: list[Message] = field(default_factory=list)
    """A warning for each run of days whose consumption is left with no charge at all."""

    def warnings(self) -> Iterator[Message]:
        grouped: dict[tuple[str, Period, Message], list[str]] = {}
        for entry in self.not_judged:
            key = (entry.tariff, entry.period, entry.reason)
            grouped.setdefault(key, []).append(entry.component)
        for (tariff, window, reason), components in grouped.items():
            yield Message(
                "not_judged",
                tariff=tariff,
                components=components,
                count=len(components),
                days=window,
                reason=reason,
            )


def period_end_charges(context: BillContext) -> PeriodEndCharges:
    """Work out each period-end charge. One that lacks an input is listed, and refuses nothing."""
    period_end = PeriodEndCharges()
    for selection in context.selections:
        for choice in selection.judged:
            for window in _windows(choice.term.rule, selection, context):
                try:
                    charge = _WindowCharge(choice, window, selection, context).charge()
                except (BadInput, NoAnswer) as refusal:
                    entry = NotJudged(
                        tariff=selection.tariff,
                        component=choice.term.key.component,
                        start=window.first,
                        end=window.last,
                        reason=refusal.message,
                    )
                    period_end.not_judged.append(entry)
                    period_end.unpriced += _unpriced(choice.term, window, selection, context)
                else:
                    period_end.charges += [charge] if charge else []
    return period_end


def _unpriced(
    term: Term, window: Period, selection: Selection, context: BillContext
) -> Iterator[Message]:
    """Warn that consumption goes unbilled, if the unjudged `term` is its only price."""
    count, days = term.rule.count, window & selection.period
    is_metered = term.measure in CONSUMED
    if not (is_metered and count and days) or count.above or count.below or count.peaks:
        return
    if term.measure not in selection.measures and context.meter.has(
        term.commodity, term.measure, days
    ):
        yield Message(
            "consumption_not_on_bill", tariff=selection.tariff, unit=term.measure.value, days=days
        )


def _windows(rule: Rule, selection: Selection, context: BillContext) -> Iterator[Period]:
    """Yield the periods over which the rule is judged.

    They are those that end on the selection's days, and one that the tariff's last day leaves open.
    """
    if rule.period is None:
        return
    contract, days = context.request.contract, selection.period
    windows = list(calendar_periods(days, _MONTHS_IN[rule.period]))
    if rule.period == "contract" and contract:
        windows = [contract.period]
    goes_on = any(
        later.tariff == selection.tariff and later.period.first > days.last
        for later in context.selections
    )
    for window in windows:
        in_season = not rule.months or window.last.month in rule.months
        if in_season and (window.last in days or not goes_on):
            yield window


@dataclass(frozen=True)
class _WindowCharge:
    """One charge in one period, under the prices and attributes of its last day."""

    choice: Choice
    window: Period
    selection: Selection
    context: BillContext

    @property
    def term(self) -> Term:
        return self.choice.term

    def charge(self) -> Charge | None:
        stop_if_asked()
        term, rule, window = self.term, self.term.rule, self.window
        if window.last not in self.selection.period:
            raise NoAnswer("last_day_not_billed")
        if any(self.selection.tariff not in p.tariffs for p in self.context.request.phases(window)):
            raise NoAnswer("tariff_not_held_throughout")
        arguments = (term, window, self.selection, self.context)
        if rule.only_if and not counted(rule.only_if, *arguments):
            return None
        reached = self._reached(rule.multiple_of.reached) if rule.multiple_of else {}
        if reached and reached.items() <= self.selection.known.items():
            return None
        quantity = counted(rule.count, *arguments) if rule.count else Fraction(1)
        if not quantity:
            return None
        last_day = Period(window.last, window.last)
        tax = tax_for(self.choice, last_day, self.context)
        rate = self._rate(tax, reached)
        if not (rule.count and rule.count.measure is term.price.charged_in.measure):
            # What is counted pays the figure once: a yearly rate, for example, for twelve months.
            quantity *= term.price.charged_in.size
        terms = [*self.choice.terms, *rate.terms]
        return Charge(terms, last_day, rate.price, rate.vat_included, [tax], quantity)

    def _reached(self, ladder: Ladder | None) -> dict[str, str]:
        """Return the ladder's attribute with the value that the consumption reached."""
        if ladder is None:
            return {}
        own = self.selection.known.get(ladder.attribute)
        values = [step.value for step in ladder.steps]
        if own not in values:
            raise self.context.law.vocabulary.missing(self.selection.tariff, [ladder.attribute])
        meter, commodity = self.context.meter, self.term.commodity
        used = meter.used(commodity, MEASURED[ladder.of], self.window, exactly=True).quantity
        step = next(
            step
            for step in ladder.steps[values.index(own) :]
            if not step.up_to or used <= self.context.product(step.up_to, self.selection)
        )
        return {ladder.attribute: step.value}

    def _rate(self, tax: Tax, reached: dict[str, str]) -> Rate:
        """Return the rate. Where the period's months are counted, it is the mean of their rates."""
        term, window, context = self.term, self.window, self.context
        count = term.rule.count
        if not (term.rule.multiple_of and count and count.measure is Measure.MONTH):
            return rate_of(term, tax, window, self.selection, context, reached)
        customer = Customer(self.selection.known)
        total, terms = Fraction(), list[Term]()
        for part in selections(context.law, self.selection.tariff, window, customer):
            rate = rate_of(term, tax, part.period, self.selection, context, reached)
            total += rate.price * months(term, part.period, window)
            terms += rate.terms
        return Rate(total / months(term, window, window), terms=tuple(terms))
