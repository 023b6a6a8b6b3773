"""Choosing a customer's prices among the variants in force. Prices and bills both come here."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from events.periods import Period
from events.prices import Key, describe
from projections.prices.attributes import with_values
from projections.prices.book import Law
from projections.prices.gaps import priced_spans
from projections.prices.layer import Layer
from projections.prices.terms import Blank, Term
from projections.prices.timeline import Span
from projections.refusals import BadInput, NoAnswer, listing


@dataclass(frozen=True)
class Customer:
    """What is known of the customer, and how complete an answer is needed."""

    attributes: Mapping[str, str] = field(default_factory=dict)
    to_bill: bool = False
    """A bill needs exactly one variant. A price list of several is an answer too."""

    def under(self, layer: Layer) -> dict[str, str]:
        """Defaults apply, except when all variants were asked for."""
        return {**layer.defaults, **self.attributes} if self.attributes or self.to_bill else {}


@dataclass(frozen=True)
class Choice:
    """The figure to bill, and the others that it was weighed against."""

    term: Term
    when: Mapping[str, str]
    listed: Term | None = None
    approved: Term | None = None

    @property
    def acts(self) -> tuple[str, ...]:
        overruled = self.listed.acts if self.listed and self.listed is not self.term else ()
        return (*self.term.acts, *overruled)


class Selection:
    """The choices for one tariff on one span of days, and the warnings that go with them."""

    def __init__(self, law: Law, tariff: str, span: Span, layer: Layer, customer: Customer) -> None:
        self._law, self._tariff, self._span, self._customer = law, tariff, span, customer
        self._vocabulary = law.book_of(tariff).vocabulary
        self.period, self.layer = span.period, layer
        self.warnings = list(self._cautions())
        known = customer.under(layer)
        self.choices = [
            choice
            for term in self._fitting(known)
            for choice in self._weigh(term, term.price.when, known)
        ]
        self.doubts = [choice.term.doubt for choice in self.choices if choice.term.doubt]

    @property
    def notices(self) -> tuple[str, ...]:
        """Warnings and doubts together, each once."""
        return tuple(dict.fromkeys([*self.warnings, *self.doubts]))

    def _fitting(self, known: Mapping[str, str]) -> list[Term]:
        layer = self.layer
        terms = [term for term in layer.terms if term.key.allows(known)]
        entries: list[Term | Blank] = [*layer.terms, *layer.blanks]
        for key in (entry.key for entry in entries if entry.key.component not in layer.optional):
            if not any(term.key.shares_charge(key) for term in terms):
                raise self._none_fits(key, known)
        if not terms:
            raise self._none_fits(entries[0].key, known)
        if self._customer.to_bill:
            self._require(name for term in terms for name in term.price.when if name not in known)
        return terms

    def _weigh(
        self, term: Term, when: Mapping[str, str], known: Mapping[str, str]
    ) -> Iterator[Choice]:
        """Hold a listed price against the decision, splitting it where the ceilings differ."""
        approved = self._span.approved
        if term.base.kind == "decision":
            yield Choice(term, when, approved=term)
            return
        if approved is None or approved.unknown:
            yield Choice(term, when, listed=term)
            return
        facts = {**self._customer.under(approved), **known, **when}
        ceilings = list(self._ceilings(term, approved, facts))
        lower = [ceiling for ceiling in ceilings if self._net(ceiling) < self._net(term)]
        undecided = sorted({name for c in lower for name in c.price.when if name not in facts})
        if undecided:
            if self._customer.to_bill:
                self._require(undecided)
            for value in sorted(self._vocabulary[undecided[0]]):
                yield from self._weigh(term, {**when, undecided[0]: value}, known)
        elif lower:
            self.warnings.append(
                f"{self._tariff}: price list {term.set_by.number} asks {term} for "
                f"{term.key.charge}, above the {lower[0]} that decision {lower[0].base.number} "
                "allows. The decision's price is billed."
            )
            yield Choice(lower[0], {**when, **lower[0].price.when}, term, lower[0])
        else:
            sure = (c for c in ceilings if c.price.when.keys() <= facts.keys())
            yield Choice(term, when, term, next(sure, None))

    def _ceilings(self, term: Term, approved: Layer, facts: Mapping[str, str]) -> Iterator[Term]:
        for ceiling in approved.terms:
            if not (ceiling.key.shares_charge(term.key) and ceiling.key.allows(facts)):
                continue
            if (ceiling.key.band, ceiling.price.unit.measure) == (
                term.key.band,
                term.price.unit.measure,
            ):
                yield ceiling
            else:
                self.warnings.append(
                    f"{self._tariff}: {term.key.component} in price list {term.base.number} was "
                    f"not held against decision {ceiling.base.number}: bands or units differ."
                )

    def _net(self, term: Term) -> Fraction:
        net = term.net(self._law.vat)
        if net is None:
            raise NoAnswer(
                f"{self._tariff}: the price list cannot be held against the decision: "
                f"{term.why_no_net}."
            )
        return net

    def _require(self, names: Iterable[str]) -> None:
        missing = [with_values(name, self._vocabulary[name]) for name in sorted(set(names))]
        if missing:
            noun = "attribute" if len(missing) == 1 else "attributes"
            raise BadInput(f"{self._tariff} needs the {noun} {listing(missing)}.")

    def _none_fits(self, key: Key, known: Mapping[str, str]) -> NoAnswer:
        opening = f"{self._tariff} has no price for {key.charge} {self.period}"
        for blank in self.layer.blanks:
            if blank.key.shares_charge(key) and blank.key.allows(known):
                return NoAnswer(f"{opening}: {blank.reason}.")
        variants = [term.price.when for term in self.layer.terms if term.key.shares_charge(key)]
        offered = "; ".join(dict.fromkeys(map(describe, variants))) or "other days"
        return NoAnswer(
            f"{opening} with {describe(known)}: {listing(self.layer.acts)} "
            f"{'has' if len(self.layer.acts) == 1 else 'have'} it only for {offered}."
        )

    def _cautions(self) -> Iterator[str]:
        span, lineage = self._span, self._law.book_of(self._tariff).lineage
        if span.lapsed:
            yield (
                f"{self._tariff}: price list {listing(span.lapsed)} has lapsed, so the "
                "decision's maximum prices apply."
            )
        if span.listed and span.approved and span.approved.unknown:
            yield (
                f"{self._tariff}: the price list was not held against the maximum: "
                f"{span.approved.unknown}."
            )
        for base in self.layer.bases:
            for successor in lineage.successors(base):
                if successor.start is None:
                    yield (
                        f"{self._tariff}: {successor.number} replaces {base.number} from a day "
                        "that is not on record."
                    )


def selections(law: Law, tariff: str, period: Period, customer: Customer) -> list[Selection]:
    """One for each span of `period`, or a refusal if any of its days has no price."""
    spans = priced_spans(law.timeline(tariff), period)
    return [Selection(law, tariff, span, layer, customer) for span, layer in spans]


def refuse_doubts(doubts: Iterable[str]) -> None:
    if listed := "\n".join(dict.fromkeys(doubts)):
        raise BadInput(f"A strict answer cannot rest on inferred or indicative figures.\n{listed}")
