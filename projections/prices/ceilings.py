"""Limiting a price by its ceilings: a price list's by the decision, and both by any cap."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import get_args

from events.acts import act_name
from events.conditions import Condition, cases, undecided
from events.messages import Message
from events.prices import Band
from events.refusals import NoAnswer
from events.stopping import stop_if_asked
from projections.caching import cached_property
from projections.prices.customer import Customer
from projections.prices.law import Law
from projections.prices.layer import Layer
from projections.prices.terms import Term

Facts = Mapping[str, Condition]


@dataclass(frozen=True)
class Choice:
    """The figure to bill, and the others that it was compared with."""

    term: Term
    when: Facts
    listed: Term | None = None
    approved: Term | None = None
    overruled: tuple[Term, ...] = ()
    """The higher figures that would have been billed."""

    @cached_property
    def terms(self) -> tuple[Term, ...]:
        return (self.term, *self.overruled)


@dataclass
class CeilingCheck:
    """Compares a tariff's prices with their ceilings, and gathers the warnings that result."""

    law: Law
    tariff: str
    ceilings: list[Layer]
    customer: Customer
    known: Mapping[str, str]
    warnings: list[Message] = field(default_factory=list)

    def choose(self, term: Term, when: Facts) -> Iterator[Choice]:
        """Yield the lowest of the term and its ceilings.

        There are several choices where the ceilings differ among the customers that fit.
        """
        stop_if_asked()
        limits = []
        for layer in self.ceilings:
            facts = {**self.customer.under(layer), **when, **self.known}
            for ceiling in self._comparable(term, layer, facts):
                if ceiling.key.band == term.key.band and not undecided(ceiling.price.when, facts):
                    limits.append(ceiling)
                elif self._net(ceiling) < self._net(term):
                    for part in self._parts(term, when, ceiling, facts):
                        yield from self.choose(*part)
                    return
        yield self._lowest(term, limits, when)

    def _parts(
        self, term: Term, when: Facts, ceiling: Term, facts: Facts
    ) -> list[tuple[Term, Facts]]:
        """Split a price that `ceiling` limits for only some customers, or in only one band."""
        if not (names := undecided(ceiling.price.when, facts)):
            return [(term.repriced(band=band), when) for band in get_args(Band)]
        if self.customer.to_bill:
            raise self.law.vocabulary.missing(self.tariff, names)
        name = names[0]
        whole = facts.get(name) or self.law.vocabulary.domains[name].whole
        return [(term, {**when, name: case}) for case in cases(whole, ceiling.price.when[name])]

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

    def _comparable(self, term: Term, layer: Layer, facts: Facts) -> Iterator[Term]:
        """Yield the layer's ceilings on the term, and warn of those that cannot be compared."""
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
        for ceiling in layer.known_terms:
            if not (ceiling.key.shares_charge(term.key) and ceiling.key.allows(facts)):
                continue
            if _is_comparable(term, ceiling):
                yield _in_place_of(term, ceiling)
                continue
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

    def _net(self, term: Term) -> Fraction:
        net = term.net(self.law.vat)
        if net is None:
            raise NoAnswer("maximum_needs_net_price", tariff=self.tariff, reason=term.why_no_net)
        return net


def _is_comparable(term: Term, ceiling: Term) -> bool:
    """Whether the two figures are charged alike, so that the lower one costs less.

    A cap with no rule limits the figure however it is counted, if that is the whole rate.
    """
    on_figure = ceiling.base.kind == "cap" and not ceiling.price.rule and not term.rule.plus
    return ceiling.price.unit.measure is term.price.unit.measure and (
        ceiling.rule == term.rule or (on_figure and not term.rule.multiple_of)
    )


def _in_place_of(term: Term, ceiling: Term) -> Term:
    """The ceiling's figure, charged on the same quantity as the term that it limits."""
    band = ceiling.key.band or term.key.band
    limit = ceiling.repriced(band=band, rule=term.price.rule)
    return replace(limit, commodity=term.commodity, proration=term.proration)
