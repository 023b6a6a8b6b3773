"""Choosing a customer's prices among the variants in force. Prices and bills both come here."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace

from events.acts import Tariff, act_name
from events.conditions import describe
from events.messages import Message
from events.periods import Period
from events.prices import Key
from events.refusals import BadInput, NoAnswer
from events.stopping import stop_if_asked
from events.units import Measure
from projections.prices.ceilings import CeilingCheck
from projections.prices.customer import Customer
from projections.prices.gaps import disputes, no_price, refuse_unpriced
from projections.prices.law import Law, split_tariff
from projections.prices.market_caps import check_market_caps
from projections.prices.span import Span
from projections.prices.terms import Blank, Term


class Selection:
    """The choices for one tariff on one span of days, and the warnings that go with them."""

    def __init__(self, law: Law, tariff: str, span: Span, days: Period, customer: Customer) -> None:
        """Choose on some `days` of a span that is priced."""
        assert span.billed
        self.tariff, self.span, self.period, self.layer = tariff, span, days, span.billed
        self.known = customer.under(self.layer)
        self.described: list[Tariff] = span.descriptions(split_tariff(tariff)[1])
        """What the acts in force say of the tariff itself."""
        terms = self._fitting()
        if proration := law.departure.proration:
            terms = [replace(term, proration=proration) for term in terms]
        if customer.to_bill:
            self._require(terms, law)
        of_markets = [
            warning
            for layer in span.caps
            if layer.is_general
            for warning in check_market_caps(law, layer, terms, customer, self.known)
        ]
        check = CeilingCheck(law, tariff, span, customer, self.known)
        self.choices = [choice for term in terms for choice in check.choose(term, term.price.when)]
        self.warnings = [*self._of_span(), *self._of_bases(law), *check.warnings, *of_markets]
        self.conversions = [each.conversion for each in self.described if each.conversion]
        self.daily = [choice for choice in self.choices if choice.term.runs_daily]
        """The choices that accrue with the days."""
        self.judged = [choice for choice in self.choices if choice.term.rule.period]
        """Those that are judged over a period."""
        self.measures = {Measure.MONTH, *(choice.term.measure for choice in self.daily)}
        """What is charged day by day, or needs no charge."""
        keys = (c.term.key for c in self.daily if c.term.key.component not in self.layer.optional)
        self.bands = {key.band for key in keys if key.band}
        """Those that have a price which is not optional."""

    def copy_for(self, days: Period, customer: Customer) -> "Selection":
        """Return the same choices, for other days and another customer that have the same key."""
        other = object.__new__(Selection)
        other.__dict__.update(self.__dict__)
        other.period, other.known = days, customer.under(self.layer)
        return other

    @property
    def doubts(self) -> list[Message]:
        return [choice.term.doubt for choice in self.choices if choice.term.doubt]

    @property
    def notices(self) -> tuple[Message, ...]:
        """All that a reader of the figures should know, each once."""
        margins = (
            Message(
                "price_is_margin",
                tariff=self.tariff,
                charge=term.key.charge,
                price=term.figure,
                series=term.rule.plus,
            )
            for term in (choice.term for choice in self.choices)
            if term.rule.plus
        )
        return tuple(dict.fromkeys([*self.warnings, *self.doubts, *margins]))

    def _fitting(self) -> list[Term]:
        layer = self.layer
        terms = [term for term in layer.terms if term.key.allows(self.known)]
        entries: list[Term | Blank] = [*layer.terms, *layer.blanks]
        charged = {term.key._replace(when=()) for term in terms}
        for key in (entry.key for entry in entries if entry.key.component not in layer.optional):
            if key._replace(when=()) not in charged and not any(map(key.shares_charge, charged)):
                raise self._none_fits(key)
        if not terms:
            raise self._none_fits(entries[0].key)
        return terms

    def _require(self, terms: list[Term], law: Law) -> None:
        """Ask for all at once that is sure to be needed."""
        names = {name for term in terms for name in term.price.when} - self.known.keys()
        for term in terms:
            if term.runs_daily and term.price.when.keys() <= self.known.keys():
                names |= set(term.rule.attributes) - self.known.keys()
        if names:
            raise law.vocabulary.missing(self.tariff, names)

    def _none_fits(self, key: Key) -> NoAnswer:
        for blank in self.layer.blanks:
            if blank.key.shares_charge(key) and blank.key.allows(self.known):
                reason = Message("sentence", clause=blank.reason)
                return NoAnswer.of(no_price(self.tariff, self.period, reason, key.charge))
        variants = [term.price.when for term in self.layer.terms if term.key.shares_charge(key)]
        relevant = {n: v for n, v in self.known.items() if any(n in when for when in variants)}
        return NoAnswer(
            "no_price_for_customer",
            tariff=self.tariff,
            charge=key.charge,
            days=self.period,
            customer=describe(relevant),
            acts=self.layer.acts,
            count=len(self.layer.acts),
            offered=dict.fromkeys(map(describe, variants)) or [Message("other_days")],
        )

    def _of_span(self) -> Iterator[Message]:
        tariff, span = self.tariff, self.span
        for number, component in span.dropped:
            yield Message("component_dropped", tariff=tariff, act=number, component=component)
        for lost in span.lost_ceilings:
            yield Message("maximum_lost", tariff=tariff, cause=lost.message)
        own = [layer for layer in (span.listed, span.approved) if layer]
        if len(kinds := {term.commodity for layer in own for term in layer.terms}) > 1:
            yield Message("commodities_differ", tariff=tariff, commodities=sorted(kinds))
        if self.layer in span.caps:
            yield Message("only_cap_billed", tariff=tariff, cap=self.layer.acts[0])
        elif span.lapsed:
            yield Message(
                "price_list_lapsed", tariff=tariff, price_lists=span.lapsed, count=len(span.lapsed)
            )
        elif span.listed and span.approved and (reason := span.approved.unknown):
            if held := dict.fromkeys(term.key.charge for term in span.approved.known_terms):
                yield Message("maximum_partly_unknown", tariff=tariff, held=held, reason=reason)
            else:
                yield Message("maximum_unknown", tariff=tariff, reason=reason)

    def _of_bases(self, law: Law) -> Iterator[Message]:
        tariff = self.tariff
        for base in self.layer.bases:
            for about in disputes(base, self.period):
                yield Message("days_disputed", tariff=tariff, act=act_name(base), about=about)
            for number in law.book_behind(base).lineage.undated_successors(base):
                yield Message("successor_undated", tariff=tariff, act=base.number, by=number)


def selections(law: Law, tariff: str, period: Period, customer: Customer) -> list[Selection]:
    """One for each span of `period`, or a refusal if any of its days has no price."""
    spans = law.whole_spans(tariff, period)
    if not all(span.is_priced for span in spans):
        refuse_unpriced(law, tariff, period)
    parts = [span.period for span in spans]
    for end in {0, len(parts) - 1}:
        parts[end] = parts[end] & period or period
    return [_selection(law, tariff, *pair, customer) for pair in zip(spans, parts, strict=True)]


def _selection(law: Law, tariff: str, span: Span, days: Period, customer: Customer) -> Selection:
    """Choose once for all the customers and days that a span's acts cannot tell apart."""
    stop_if_asked()
    key = law.identity, "selection", tariff, span.period.first, _what_decides(span, days, customer)
    known: Selection | None = law.memo.get(key)
    if known:
        return known.copy_for(days, customer)
    selection = Selection(law, tariff, span, days, customer)
    law.memo.put(key, selection.copy_for(days, Customer()), weight=len(selection.choices))
    return selection


def _what_decides(span: Span, days: Period, customer: Customer) -> Hashable:
    """Return all that a selection reads of its days and of its customer."""
    chosen_by, counted = span.attributes
    given = customer.attributes
    return (
        customer.to_bill,
        bool(given),
        *map(given.get, chosen_by),
        *map(given.__contains__, counted),
        *[tuple(disputes(base, days)) for base in span.disputed],
    )


def refuse_doubts(doubts: Iterable[Message]) -> None:
    """Refuse a strict answer if any of its figures is in doubt."""
    if distinct := dict.fromkeys(doubts):
        raise BadInput("too_uncertain_for_strict", doubts=distinct)
