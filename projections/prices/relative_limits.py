"""Working a relative cap out to a net figure, from the prices that it refers to."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from operator import add, mul, sub

from events.conditions import Condition, undecided
from events.messages import Message
from events.numbers import shortest
from events.refusals import NoAnswer
from events.relative import Relative
from events.units import Measure, Unit
from projections.prices.explanations import limit_of, reference_details
from projections.prices.layer import Layer
from projections.prices.span import Referred, Span, reference_key
from projections.prices.terms import Term, Working, gross_factor
from projections.prices.vat import VatTable

Facts = Mapping[str, Condition]

_OPERATIONS = {"times": mul, "plus": add, "minus": sub}


class Undecided(Exception):
    """A ceiling differs among the customers that fit, or else between the bands."""

    def __init__(self, when: Facts) -> None:
        super().__init__()
        self.when = when


@dataclass
class RelativeLimit:
    """The limit that one relative cap sets on one price of one customer."""

    cap: Term
    term: Term
    span: Span
    facts: Facts
    vat: VatTable
    _sources: list[Term] = field(default_factory=list)
    _assumptions: list[Message] = field(default_factory=list)

    @property
    def _relative(self) -> Relative:
        assert self.cap.price.relative
        return self.cap.price.relative

    def worked_out(self) -> Term:
        """Return the cap as a plain net price, with its working. Refuse if a figure is missing."""
        limit, steps = self._of_the_sum()
        if self._relative.summed_with:
            limit, steps = self._own_share(limit, steps)
        if limit < 0:
            raise self._refusal(Message("limit_negative", working=steps))
        plain = self.cap.repriced(
            component=self.term.key.component,
            price=self._shown(limit),
            unit=self.term.price.unit,
            relative=None,
        )
        sources = tuple({id(source): source for source in self._sources}.values())
        return replace(plain, working=Working(limit, steps, sources, tuple(self._assumptions)))

    def _of_the_sum(self) -> tuple[Fraction, Message]:
        """Work out the net limit on the component and those that are summed with it."""
        relative, figure = self._relative, self.cap.price
        referred = self._referred()
        price = sum(self._parts(referred, {**self.facts, **relative.when}), Fraction())
        is_gross = relative.vat_included or self.cap.base.vat_included
        if is_gross:
            price *= self._with_vat(relative.on or self.cap.priced_on)
        limit = _OPERATIONS[relative.by](price, figure.per_measure)
        steps = limit_of(figure, relative, self._describe(referred, price, is_gross))
        if relative.at_most is not None:
            limit = min(limit, Fraction(relative.at_most) / figure.charged_in.size)
        if is_gross:
            limit /= self._with_vat(self.cap.priced_on)
            steps = Message("limit_less_vat", limit=steps, net=self._figure(limit))
        return limit, steps

    def _own_share(self, limit: Fraction, steps: Message) -> tuple[Fraction, Message]:
        """Take the component's part of a limit on a sum."""
        own, *others = self._parts(Referred(self.term.tariff, self.span), self.facts)
        rest = sum(others, Fraction())
        if not self._relative.pro_rata:
            names = self._relative.summed_with
            return limit - rest, Message(
                "limit_less_others", limit=steps, components=names, price=self._figure(rest)
            )
        share = Message(
            "limit_pro_rata", limit=steps, part=self._figure(own), whole=self._figure(own + rest)
        )
        return limit * own / (own + rest) if own + rest else Fraction(), share

    def _referred(self) -> Referred:
        if not self._relative.on:
            return Referred(self.term.tariff, self.span)
        referred = self.span.referred[reference_key(self._relative)]
        if referred.listed_instead:
            raise self._refusal(Message("reference_tariff_needed", codes=referred.listed_instead))
        if referred.is_unlisted:
            self._assume(Message("own_tariff_as_reference", codes=self._relative.tariffs))
        return referred

    def _parts(self, referred: Referred, facts: Facts) -> list[Fraction]:
        """Return the net prices of the component and of those summed with it, in its measure."""
        own = self._price(self.term.key.component, referred, facts)
        is_alike = own.measure is self.term.measure and (
            own.rule == self.term.rule or self.cap.price.on_mean
        )
        if not is_alike or own.rule.plus or own.rule.multiple_of:
            raise self._refusal(Message("reference_charged_otherwise", act=own.set_by.number))
        others = (self._price(name, referred, facts) for name in self._relative.summed_with)
        return [self._net(own), *(self._in_own_measure(each, own, referred) for each in others)]

    def _price(self, component: str, referred: Referred, facts: Facts) -> Term:
        """Find a component's approved or charged price."""
        span = referred.span
        if span.clashes:
            raise self._refusal(span.clashes[0].message)
        is_approved = self._relative.of == "approved"
        approved = self._variant(component, span.approved, facts)
        listed = None if approved and is_approved else self._variant(component, span.listed, facts)
        found = [each for each in (listed, approved) if each]
        if not found or (span.listed and not listed and not is_approved):
            day = self._relative.on
            missing = Message("reference_missing", component=component, tariff=referred.tariff)
            raise self._refusal(
                Message("reference_missing_on", missing=missing, day=day) if day else missing
            )
        price = min(found, key=self._net)
        if is_approved and not approved:
            self._assume(Message("listed_as_approved", act=price.set_by.number))
        if component in referred.changed:
            first, last = self._relative.since, self._relative.on
            self._assume(Message("reference_changed", first=first, last=last))
        self._sources.append(price)
        return price

    def _variant(self, component: str, layer: Layer | None, facts: Facts) -> Term | None:
        if layer is None:
            return None
        facts, key = {**layer.defaults, **facts}, self.term.key._replace(component=component)
        for each in layer.known_terms:
            if each.key.shares_charge(key) and each.key.allows(facts):
                if undecided(each.price.when, facts) or (each.key.band and not key.band):
                    raise Undecided(each.price.when)
                return each
        return None

    def _in_own_measure(self, other: Term, own: Term, referred: Referred) -> Fraction:
        """Return a summed component's price. One for capacity is spread over the approved kWh."""
        if other.measure is own.measure and other.rule == own.rule:
            return self._net(other)
        if (other.measure, own.measure) != (Measure.MONTH, Measure.KWH):
            raise self._refusal(Message("reference_charged_otherwise", act=other.set_by.number))
        layers = (layer for layer in (referred.span.approved, referred.span.listed) if layer)
        sizes = (each.approved_for for layer in layers for each in layer.descriptions)
        if not (size := next(filter(None, sizes), None)):
            raise self._refusal(Message("approved_for_missing", act=other.base.number))
        return self._net(other) * Unit.PER_YEAR.size * Fraction(size.kw) / Fraction(size.kwh)

    def _net(self, term: Term) -> Fraction:
        if (net := term.net(self.vat)) is None:
            raise self._refusal(term.why_no_net)
        return net

    def _with_vat(self, day: date) -> Fraction:
        if (tax := self.term.tax_on(day, self.vat)) is None:
            commodity = self.term.commodity
            raise self._refusal(Message("limit_lacks_vat", commodity=commodity, day=day))
        return gross_factor(tax)

    def _describe(self, referred: Referred, price: Fraction, is_gross: bool) -> Message:
        own = self._sources[0]
        details = reference_details(own.key.component, self._relative, is_gross=is_gross)
        if own.tariff != self.term.tariff:
            details.insert(0, Message("of_tariff", tariff=referred.tariff))
        figure = self._figure(price)
        return Message("reference_price", price=figure, details=details, act=own.set_by.number)

    def _shown(self, price: Fraction) -> Decimal:
        return shortest(price * self.term.price.unit.size, at_least=2)

    def _figure(self, price: Fraction) -> Message:
        return Message("price_with_unit", price=self._shown(price), unit=self.term.price.unit.value)

    def _assume(self, assumption: Message) -> None:
        about = {"tariff": self.term.tariff, "cap": self.cap.base.number}
        self._assumptions.append(Message("cap_assumes", assumption=assumption, **about))

    def _refusal(self, reason: Message) -> NoAnswer:
        return NoAnswer(
            "cap_not_worked_out",
            tariff=self.term.tariff,
            cap=self.cap.base.number,
            charge=self.term.key.charge,
            reason=reason,
        )
