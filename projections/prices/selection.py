"""Choosing a customer's prices among the variants in force. Prices and bills both come here."""

from collections.abc import Iterable, Iterator

from events.acts import Tariff
from events.conditions import describe
from events.periods import Period
from events.prices import Key
from events.refusals import BadInput, NoAnswer, listing
from events.stopping import stop_if_asked
from projections.prices.ceilings import CeilingCheck
from projections.prices.customer import Customer
from projections.prices.gaps import disputes, priced_spans
from projections.prices.law import Law, split_tariff
from projections.prices.layer import Layer
from projections.prices.span import Span
from projections.prices.terms import Blank, Term


class Selection:
    """The choices for one tariff on one span of days, and the warnings that go with them."""

    def __init__(self, law: Law, tariff: str, span: Span, layer: Layer, customer: Customer) -> None:
        stop_if_asked()
        self._law = law
        self.tariff, self.span, self.period, self.layer = tariff, span, span.period, layer
        self.known = customer.under(layer)
        terms = self._fitting()
        if customer.to_bill:
            self._require(terms)
        check = CeilingCheck(law, tariff, span.ceilings, customer, self.known)
        self.choices = [choice for term in terms for choice in check.weigh(term, term.price.when)]
        self.warnings = [*self._cautions(), *check.warnings]

    @property
    def described(self) -> list[Tariff]:
        """What the acts in force say of the tariff itself."""
        return self.span.descriptions(split_tariff(self.tariff)[1])

    @property
    def doubts(self) -> list[str]:
        return [choice.term.doubt for choice in self.choices if choice.term.doubt]

    @property
    def notices(self) -> tuple[str, ...]:
        """All that a reader of the figures should know, each once."""
        margins = (
            f"{self.tariff}: {term.key.charge} of {term} is only a margin, on top of the series "
            f"{term.rule.plus}."
            for term in (choice.term for choice in self.choices)
            if term.rule.plus
        )
        return tuple(dict.fromkeys([*self.warnings, *self.doubts, *margins]))

    def _fitting(self) -> list[Term]:
        layer = self.layer
        terms = [term for term in layer.terms if term.key.allows(self.known)]
        entries: list[Term | Blank] = [*layer.terms, *layer.blanks]
        for key in (entry.key for entry in entries if entry.key.component not in layer.optional):
            if not any(term.key.shares_charge(key) for term in terms):
                raise self._none_fits(key)
        if not terms:
            raise self._none_fits(entries[0].key)
        return terms

    def _require(self, terms: list[Term]) -> None:
        """Ask for all at once that is sure to be needed."""
        names = {name for term in terms for name in term.price.when} - self.known.keys()
        for term in terms:
            if term.runs_daily and term.price.when.keys() <= self.known.keys():
                names |= set(term.rule.attributes) - self.known.keys()
        if names:
            raise self._law.vocabulary.missing(self.tariff, names)

    def _none_fits(self, key: Key) -> NoAnswer:
        opening = f"{self.tariff} has no price for {key.charge} {self.period}"
        for blank in self.layer.blanks:
            if blank.key.shares_charge(key) and blank.key.allows(self.known):
                return NoAnswer(f"{opening}: {blank.reason}.")
        variants = [term.price.when for term in self.layer.terms if term.key.shares_charge(key)]
        offered = "; ".join(dict.fromkeys(map(describe, variants))) or "other days"
        relevant = {n: v for n, v in self.known.items() if any(n in when for when in variants)}
        return NoAnswer(
            f"{opening} with {describe(relevant)}: {listing(self.layer.acts)} "
            f"{'has' if len(self.layer.acts) == 1 else 'have'} it only for {offered}."
        )

    def _cautions(self) -> Iterator[str]:
        return (f"{self.tariff}: {caution}" for caution in (*self._of_span(), *self._of_bases()))

    def _of_span(self) -> Iterator[str]:
        span = self.span
        for number, component in span.dropped:
            yield f"{number} has ended, and no act prices its {component} now, so none is billed."
        yield from map(str, span.lost_ceilings)
        own = [layer for layer in (span.listed, span.approved) if layer]
        if len(kinds := {term.commodity for layer in own for term in layer.terms}) > 1:
            yield f"its acts differ on the commodity, and so on VAT: {listing(sorted(kinds))}."
        if self.layer in span.caps:
            yield f"only cap {self.layer.acts[0]} is billed; no other price is on record."
        elif span.lapsed:
            yield (
                f"price list {listing(span.lapsed)} has lapsed, so the decision's maximum prices "
                "apply."
            )
        elif span.listed and span.approved and span.approved.unknown:
            held = dict.fromkeys(term.key.charge for term in span.approved.known_terms)
            but = f"except for {listing(held)}, " if held else ""
            yield f"{but}the price list was not held against the maximum: {span.approved.unknown}."

    def _of_bases(self) -> Iterator[str]:
        for base in self.layer.bases:
            yield from disputes(base, self.period)
            for number in self._law.any_book(base.party).lineage.undated_successors(base):
                yield f"{number} replaces {base.number} from a day that is not on record."


def selections(law: Law, tariff: str, period: Period, customer: Customer) -> list[Selection]:
    """One for each span of `period`, or a refusal if any of its days has no price."""
    spans = priced_spans(law.timeline(tariff), law.spans(tariff, period))
    return [Selection(law, tariff, span, layer, customer) for span, layer in spans]


def refuse_doubts(doubts: Iterable[str]) -> None:
    if listed := "\n".join(dict.fromkeys(doubts)):
        raise BadInput(f"A strict answer cannot rest on inferred or indicative figures.\n{listed}")
