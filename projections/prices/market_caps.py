"""Making sure that no tariff slips past the caps on its market, which cannot know its names."""

from collections.abc import Iterator, Mapping, Sequence

from events.conditions import describe, undecided
from events.messages import Message
from events.refusals import BadInput, NoAnswer
from events.units import Measure
from projections.prices.ceilings import bears_on
from projections.prices.customer import Customer
from projections.prices.law import Law
from projections.prices.layer import Layer
from projections.prices.terms import Term


def check_market_caps(
    law: Law, layer: Layer, terms: Sequence[Term], customer: Customer, known: Mapping[str, str]
) -> Iterator[Message]:
    """Refuse a value or a component that the caps may mean, but spell otherwise.

    Where all variants are listed, tell of the caps that the defaults have left out.
    """
    tariff, facts = terms[0].tariff, {**customer.under(layer), **known}
    for cap in layer.terms:
        domains = law.book_behind(cap.base).vocabulary_of_caps.domains
        for name in cap.price.when.keys() & known.keys():
            if cause := domains[name].objection(known[name]):
                raise BadInput("value_unknown_to_cap", cap=cap.base.number, name=name, cause=cause)
    for cap in (each for each in layer.terms if each.key.allows(facts)):
        if others := _other_names(cap, layer, terms):
            if customer.to_bill and (names := undecided(cap.price.when, facts)):
                raise law.vocabulary.missing(tariff, names)
            raise NoAnswer(
                "capped_component_absent",
                tariff=tariff,
                cap=cap.base.number,
                component=cap.key.component,
                others=others,
            )
    if not (customer.attributes or customer.to_bill):
        left_out = (cap for cap in layer.terms if not cap.key.allows(facts))
        if caps := {cap.base.number: None for cap in left_out}:
            assumed = describe(layer.defaults)
            yield Message("caps_for_others", tariff=tariff, caps=caps, assumed=assumed)


def _other_names(cap: Term, layer: Layer, terms: Sequence[Term]) -> list[str]:
    """List the charges that may be the capped one under another name."""
    if cap.key.component in layer.optional or any(bears_on(cap, term) for term in terms):
        return []
    alike = (term for term in terms if term.runs_daily and _is_alike(cap, term))
    free = (term for term in alike if not any(bears_on(other, term) for other in layer.terms))
    return list(dict.fromkeys(term.key.component for term in free))


def _is_alike(cap: Term, term: Term) -> bool:
    measure = Measure.MONTH if term.measure is Measure.DAY else term.measure
    return measure is cap.measure and term.per_measure > 0
