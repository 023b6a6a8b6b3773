"""The price of a tariff on a day, and the acts behind it."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from pydantic import computed_field

from events.conditions import Condition
from events.fields import Day, Frozen, Number
from events.notices import Notice, Sentence, Warned
from events.numbers import shortest
from events.periods import Period
from events.prices import Band, Evidence
from events.rules import Rule
from events.stopping import stop_if_asked
from events.units import Unit
from projections.answers.acts import ActSummary, summaries_of
from projections.prices.book import Book
from projections.prices.ceilings import Choice
from projections.prices.customer import Customer
from projections.prices.law import Law
from projections.prices.selection import Selection, refuse_doubts, selections
from projections.prices.terms import Term, gross_factor
from projections.prices.vat import VatTable


class Figure(Frozen):
    """A price as an act prints it, with and without VAT, and the acts behind it."""

    price: Number
    """As printed."""
    unit: Unit
    vat_included: bool
    net: Number | None
    """In `unit`. A derived figure has at most ten decimals, and is null without a VAT rate."""
    gross: Number | None
    act: str
    """The decision, price list or cap."""
    amended_by: tuple[str, ...]
    """Its amendments in force, in order of issue."""
    set_by: str
    """The act that gave the figure."""
    evidence: Evidence
    reason: str | None
    indicative: bool
    place: str | None
    """Where the figure stands in its document."""


class PriceRow(Figure):
    """The figure that is billed for one component, band and variant."""

    component: str
    band: Band | None
    when: dict[str, Condition]
    rule: Rule | None
    basis: Sentence | None
    """The rule in words. Where there is one, the figure alone does not give the charge."""
    optional: bool
    vat_rate: Number | None
    """Zero for a charge outside VAT."""
    listed: Figure | None
    """The price list's figure, where it is above a decision or a cap and so is not billed."""
    approved: Figure | None
    """The decision's maximum, where a price list within it, or a cap, is billed."""
    capped: bool
    """The figure is a government's cap."""
    mean_limit: Figure | None
    """What the mean price on one bill may not exceed."""

    @computed_field  # type: ignore[prop-decorator]
    @property
    def basis_notice(self) -> Notice | None:
        """The same rule, with its code and parameters."""
        return self.basis


class PriceAnswer(Warned):
    tariff: str
    on: Day
    position: int
    issued_by: Day | None
    hypothetical: bool
    """It takes acts as recorded that are not."""
    prices: tuple[PriceRow, ...]
    acts: tuple[ActSummary, ...]
    notices: tuple[Notice, ...]


def selection_on(law: Law, tariff: str, day: date, attributes: Mapping[str, str]) -> Selection:
    [selection] = selections(law, tariff, Period(day, day), Customer(attributes))
    return selection


def price_on(
    law: Law, tariff: str, day: date, attributes: Mapping[str, str], *, strict: bool = False
) -> PriceAnswer:
    """Answer with the tariff's prices on a day, for the customers that `attributes` fit."""
    selection = selection_on(law, tariff, day, attributes)
    if strict:
        refuse_doubts(selection.doubts)
    terms = [t for choice in selection.choices for t in (*choice.terms, choice.mean_limit) if t]
    return PriceAnswer(
        tariff=tariff,
        on=day,
        position=law.position,
        issued_by=law.issued_by,
        hypothetical=law.hypothetical,
        prices=rows_of(selection, law.vat, day),
        acts=tuple(_acts_behind(terms, law)),
        notices=(*law.cautions, *selection.notices),
    )


def _acts_behind(terms: Sequence[Term], law: Law) -> Iterator[ActSummary]:
    by_party: dict[Book, set[str]] = {}
    for term in (each for own in terms for each in (own, *own.sources)):
        by_party.setdefault(law.book_behind(term.base), set()).update(term.own_acts)
    for book, numbers in by_party.items():
        key = book.identity, "summaries", frozenset(numbers)
        known: tuple[ActSummary, ...] | None = law.memo.get(key)
        yield from known or law.memo.put(key, summaries_of(book.lineage, numbers), len(numbers))


def run_of(law: Law, tariff: str, day: date) -> int:
    """Number the run of days that `day` is in. A run's answers differ only in their `on`."""
    edges: list[date] | None = law.memo.get(key := (law.identity, "runs", tariff))
    if edges is None:
        spans = law.whole_spans(tariff, Period())
        disputed = (
            each.period for span in spans for act in span.disputed for each in act.conflicts
        )
        periods = [*(span.period for span in spans), *filter(None, disputed)]
        edges = sorted(law.vat_edges(tariff).union(*(period.edges for period in periods)))
        law.memo.put(key, edges, weight=1 + len(edges) // 50)
    return bisect_right(edges, day)


def rows_of(selection: Selection, vat: VatTable, day: date) -> tuple[PriceRow, ...]:
    return tuple(row_of(selection, choice, vat, day) for choice in selection.choices)


def row_of(selection: Selection, choice: Choice, vat: VatTable, day: date) -> PriceRow:
    stop_if_asked()
    term, tax = choice.term, choice.term.tax_on(day, vat)
    others = choice.listed, choice.approved, choice.mean_limit
    listed, approved, mean_limit = (t and Figure(**_figure(t, vat, day)) for t in others)
    return PriceRow(
        **_figure(term, vat, day),
        component=term.key.component,
        band=term.key.band,
        when=dict(choice.when),
        rule=term.price.rule,
        basis=term.basis,
        optional=term.key.component in selection.layer.optional,
        vat_rate=tax.rate if tax else None,
        listed=listed,
        approved=approved,
        capped=term.base.kind == "cap",
        mean_limit=mean_limit,
    )


def _figure(term: Term, vat: VatTable, day: date) -> dict[str, Any]:
    """Return the fields of a `Figure`."""
    printed = term.price
    net, tax = term.net(vat), term.tax_on(day, vat)
    if net is None:
        gross: Fraction | None = term.per_measure
    else:
        gross = net * gross_factor(tax) if tax else None

    def shown(value: Fraction | None) -> Decimal | None:
        if value is None or printed.unit is Unit.MULTIPLE:
            return None
        if value is term.per_measure or value == term.per_measure:
            return printed.price
        places = -int(printed.price.as_tuple().exponent)
        return shortest(value * printed.unit.size, at_least=places)

    return {
        "price": printed.price,
        "unit": printed.unit,
        "vat_included": term.vat_included,
        "net": shown(net),
        "gross": shown(gross),
        "act": term.base.number,
        "amended_by": term.amended_by,
        "set_by": term.set_by.number,
        "evidence": printed.evidence,
        "reason": printed.reason,
        "indicative": term.set_by.indicative,
        "place": printed.place,
    }
