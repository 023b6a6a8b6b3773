"""Limiting a price by its ceilings: a price list's by the decision, and both by any cap."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

from events.acts import act_name
from events.conditions import cases, undecided
from events.messages import Message
from events.refusals import NoAnswer
from events.stopping import stop_if_asked
from projections.caching import cached_property
from projections.prices.bands import bands_to_split_into, in_other_bands
from projections.prices.customer import Customer
from projections.prices.law import Law
from projections.prices.layer import Layer
from projections.prices.relative_limits import Facts, RelativeLimit, Undecided
from projections.prices.span import Span
from projections.prices.terms import Term


@dataclass(frozen=True)
class Choice:
    """The figure to bill, and the others that it was compared with."""

    term: Term
    when: Facts
    listed: Term | None = None
    approved: Term | None = None
    overruled: tuple[Term, ...] = ()
    """The higher figures that would have been billed."""
    mean_limit: Term | None = None
    """The lowest ceiling on the mean price of a bill."""

    @cached_property
    def terms(self) -> tuple[Term, ...]:
        return (self.term, *self.overruled)


@dataclass
class CeilingCheck:
    """Compares a tariff's prices with their ceilings, and gathers the warnings that result."""

    law: Law
    tariff: str
    span: Span
    customer: Customer
    known: Mapping[str, str]
    warnings: list[Message] = field(default_factory=list)

    def choose(self, term: Term, when: Facts) -> Iterator[Choice]:
        """Yield the lowest of the term and its ceilings.

        There are several choices where the ceilings differ among the customers that fit.
        """
        stop_if_asked()
        limits: list[Term | None] = []
        for layer in self.span.ceilings:
            facts = {**self.customer.under(layer), **when, **self.known}
            try:
                limits += [self._limit(term, c, facts) for c in self._fitting(term, layer, facts)]
            except Undecided as open_question:
                for part in self._parts(term, when, open_question.when, facts):
                    yield from self.choose(*part)
                return
        found = self._in_effect(term, list(filter(None, limits)))
        choice = self._lowest(term, [each for each in found if not each.price.on_mean], when)
        if on_mean := [each for each in found if each.price.on_mean]:
            choice = replace(choice, mean_limit=min(on_mean, key=self._net))
        yield choice

    def _in_effect(self, term: Term, limits: list[Term]) -> list[Term]:
        """Leave out the ceilings that are lifted, and warn where a list has simply copied a cap."""
        if not (lifted := [each for each in limits if self.law.departure.lifts(each.base)]):
            return limits
        equal = [each for each in limits if self._net(each) == self._net(term)]
        if term.base.kind == "price_list" and equal and all(each in lifted for each in equal):
            cap, charge = equal[0].base.number, term.key.charge
            self.warnings.append(
                Message("listed_at_cap", tariff=self.tariff, charge=charge, cap=cap)
            )
        return [each for each in limits if each not in lifted]

    def _limit(self, term: Term, ceiling: Term, facts: Facts) -> Term | None:
        """Put a ceiling in the term's place. Return None where it makes no difference."""
        is_open = bool(undecided(ceiling.price.when, facts))
        try:
            if ceiling.price.relative:
                ceiling = RelativeLimit(ceiling, term, self.span, facts, self.law.vat).worked_out()
            if not self._is_comparable(term, ceiling):
                return None
        except (NoAnswer, Undecided):
            if is_open:
                raise Undecided(ceiling.price.when) from None
            raise
        limit = _in_place_of(term, ceiling)
        if limit.key.band == term.key.band and not is_open:
            self.warnings += limit.working.assumptions if limit.working else ()
            return limit
        if limit.price.on_mean or self._net(limit) < self._net(term):
            raise Undecided(ceiling.price.when)
        return None

    def _parts(
        self, term: Term, when: Facts, asked: Facts, facts: Facts
    ) -> list[tuple[Term, Facts]]:
        """Split a price that is limited for only some customers, or else in only one band."""
        if not (names := undecided(asked, facts)):
            bands = bands_to_split_into(term, self.span)
            return [(term.repriced(band=band), when) for band in bands]
        if self.customer.to_bill:
            raise self.law.vocabulary.missing(self.tariff, names)
        name = names[0]
        whole = facts.get(name) or self.law.vocabulary.domains[name].whole
        return [(term, {**when, name: case}) for case in cases(whole, asked[name])]

    def _lowest(self, term: Term, limits: list[Term], when: Facts) -> Choice:
        if not limits:
            return Choice(term, when)
        billed, overruled = term, []
        for ceiling in limits:
            if self._net(ceiling) < self._net(billed):
                self.warnings.append(self._why_lower(billed, ceiling))
                overruled.append(billed)
                billed = ceiling
        others = {other.base.kind: other for other in (term, *limits) if other is not billed}
        return Choice(
            billed,
            {**billed.price.when, **when},
            others.get("price_list"),
            others.get("decision"),
            tuple(overruled),
        )

    def _why_lower(self, higher: Term, lower: Term) -> Message:
        return Message(
            "price_above_cap" if lower.base.kind == "cap" else "price_above_decision",
            tariff=self.tariff,
            charge=higher.key.charge,
            act=act_name(higher.base),
            price=higher.figure,
            limited_by=lower.base.number,
            limit=lower.figure,
        )

    def _fitting(self, term: Term, layer: Layer, facts: Facts) -> Iterator[Term]:
        """Yield the layer's ceilings on the term, and warn of those that are not on record."""
        for blank in layer.blanks if layer.bases[0].kind == "decision" else ():
            if blank.key.collides(term.key) and blank.key.allows(facts):
                self.warnings.append(
                    Message(
                        "charge_maximum_unknown",
                        tariff=self.tariff,
                        charge=term.key.charge,
                        reason=blank.reason,
                    )
                )
        allowed = [ceiling for ceiling in layer.known_terms if ceiling.key.allows(facts)]
        fitting = [ceiling for ceiling in allowed if bears_on(ceiling, term)]
        yield from fitting or in_other_bands(term, allowed, self.span)[:1]

    def _is_comparable(self, term: Term, ceiling: Term) -> bool:
        """Say whether the ceiling can be compared. If not, warn of a decision and refuse a cap."""
        if _is_charged_alike(term, ceiling):
            return True
        trouble = Message(
            "maximum_not_comparable",
            tariff=self.tariff,
            component=term.key.component,
            act=act_name(term.base),
            limited_by=act_name(ceiling.base),
        )
        if ceiling.base.kind == "cap":
            raise NoAnswer.of(trouble)
        self.warnings.append(trouble)
        return False

    def _net(self, term: Term) -> Fraction:
        net = term.net(self.law.vat)
        if net is None:
            raise NoAnswer("maximum_needs_net_price", tariff=self.tariff, reason=term.why_no_net)
        return net


def bears_on(ceiling: Term, term: Term) -> bool:
    """Whether a ceiling is one on the term's charge, for any customer."""
    relative = ceiling.price.relative
    if not (relative and relative.all_components):
        return ceiling.key.shares_charge(term.key)
    is_measured_so = not relative.unit or relative.unit.measure is term.measure
    return term.runs_daily and not (term.rule.multiple_of or term.rule.fed_in) and is_measured_so


def _is_charged_alike(term: Term, ceiling: Term) -> bool:
    """Whether the two figures are charged alike, so that the lower one costs less.

    A cap with no rule limits the figure however it is counted, if that is the whole rate.
    """
    if ceiling.key.band and term.key.band not in (None, ceiling.key.band):
        return False
    if ceiling.price.on_mean:
        return term.runs_daily and term.measure is ceiling.measure and not term.rule.count
    on_figure = ceiling.base.kind == "cap" and not ceiling.price.rule and not term.rule.plus
    return ceiling.price.unit.measure is term.price.unit.measure and (
        ceiling.rule == term.rule or (on_figure and not term.rule.multiple_of)
    )


def _in_place_of(term: Term, ceiling: Term) -> Term:
    """The ceiling's figure, charged on the same quantity as the term that it limits."""
    band = ceiling.key.band or term.key.band
    rule = None if ceiling.price.on_mean else term.price.rule
    tariff = term.tariff if ceiling.base.kind == "cap" else ceiling.price.tariff
    limit = ceiling.repriced(tariff=tariff, band=band, rule=rule)
    return replace(limit, commodity=term.commodity, proration=term.proration)
