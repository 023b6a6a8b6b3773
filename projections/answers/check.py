"""What an auditor should know about the records before relying on them."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import Literal

from events.acts import Amendment, PricingAct
from events.fields import Day, Frozen
from events.messages import Message
from events.notices import Coded, Sentence
from events.numbers import round_half_away
from events.periods import Period, outside, union, within
from events.refusals import Conflict, Refusal
from projections.answers.acts import Days
from projections.prices.book import Book
from projections.prices.customer import Customer
from projections.prices.law import Law
from projections.prices.selection import selections
from projections.prices.span import Span
from projections.prices.terms import gross_factor

Kind = Literal[
    "above_decision",
    "overlap",
    "gross_mismatch",
    "gap",
    "lost_ceiling",
    "cited_only",
    "inferred",
    "source_conflict",
]
_ERRORS: tuple[Kind, ...] = ("above_decision", "overlap", "gross_mismatch")
_CITED_CODES = {
    "decision": "decision_cited_only",
    "price_list": "price_list_cited_only",
    "cap": "cap_cited_only",
    "amendment": "amendment_cited_only",
}

_Found = tuple[Kind, str, Message, Period | None]
"""The kind, the tariff or act, the message and the days."""


class Finding(Coded):
    """One contradiction among the records, or one limit of them."""

    kind: Kind
    severity: Literal["error", "notice"]
    """An error is a contradiction among the records; a notice is a limit of what they show."""
    party: str
    subjects: tuple[str, ...]
    """The tariffs, acts or series concerned."""
    days: tuple[Days, ...]
    message: Sentence


class Report(Frozen):
    """The findings, errors first, and how many there are of each severity."""

    position: int
    issued_by: Day | None
    errors: int
    notices: int
    findings: tuple[Finding, ...]


def check(law: Law) -> Report:
    """Examine all the records of the law's parties."""
    findings = [f for party, book in law.books.items() for f in _findings(law, party, book)]
    findings.sort(key=lambda finding: finding.severity)
    counts = Counter(finding.severity for finding in findings)
    return Report(
        position=law.position,
        issued_by=law.issued_by,
        errors=counts["error"],
        notices=counts["notice"],
        findings=tuple(findings),
    )


def _findings(law: Law, party: str, book: Book) -> Iterator[Finding]:
    """Yield a party's findings. Tariffs with the same message on the same days share one."""
    days: dict[tuple[Kind, str, Message], list[Period]] = {}
    for kind, subject, message, period in _everything(law, party, book):
        days.setdefault((kind, subject, message), []).extend([period] if period else [])
    subjects: dict[tuple[Kind, Message, tuple[Period, ...]], list[str]] = {}
    for (kind, subject, message), periods in days.items():
        subjects.setdefault((kind, message, union(periods)), []).append(subject)
    for (kind, message, runs), names in subjects.items():
        yield Finding(
            kind=kind,
            severity="error" if kind in _ERRORS else "notice",
            party=party,
            subjects=tuple(names),
            days=tuple(map(Days.of, runs)),
            message=message,
        )


def _everything(law: Law, party: str, book: Book) -> Iterator[_Found]:
    for clash, period in (*book.clashes(), *law.vat.clashes()):
        for number in sorted(number for owner, number in clash.acts if owner == party):
            yield "overlap", number, Message("records_contradict", clash=clash.message), period
    for code in book.codes:
        spans = law.spans(f"{party}/{code}")
        covered = [i for i, span in enumerate(spans) if span.billed]
        absent = book.timeline(code).absent
        for span in spans[covered[0] : covered[-1] + 1] if covered else ():
            if span.billed or not within(absent, span.period):
                yield from _of_span(law, party, code, span)
    for act in book.register.priced_acts():
        if act.number in book.lineage.acts and not book.lineage.standing(act).annulment:
            yield from _of_act(act)
            yield from _of_printed_gross(law, book, act)
    for table in book.series():
        for gap in (
            outside(table.days, Period(table.days[0].first, table.days[-1].last))
            if table.days
            else ()
        ):
            yield "gap", table.name, Message("gap_in_series"), gap


def _of_span(law: Law, party: str, code: str, span: Span) -> Iterator[_Found]:
    layer, period = span.billed, span.period
    if layer is None or layer.unknown:
        cause = layer.unknown if layer else Message("no_act_prices_days")
        yield "gap", code, Message("gap_in_prices", reason=cause), period
        return
    for blank in (blank for blank in layer.blanks if blank.key.component not in layer.optional):
        if not any(term.key.collides(blank.key) for term in layer.terms):
            yield (
                "gap",
                code,
                Message("gap_in_one_price", price=blank.key.message, reason=blank.reason),
                period,
            )
    for commodity in sorted({term.commodity for term in layer.terms}):
        for gap in within(law.vat.gaps(commodity), period):
            yield "gap", code, Message("gap_in_vat", commodity=commodity), gap
    for lost in span.lost_ceilings:
        yield "lost_ceiling", code, Message("lost_ceiling", cause=lost.message), period
    if span.ceilings and not span.clashes:
        yield from _of_ceilings(law, party, code, period)


def _of_ceilings(law: Law, party: str, code: str, period: Period) -> Iterator[_Found]:
    """Find the ceilings that cannot be applied, and the prices that are above their decision."""
    try:
        found = selections(law, f"{party}/{code}", period, Customer())
    except Refusal as refusal:
        yield "gap", code, refusal.message, period
        return
    for choice in (choice for selection in found for choice in selection.choices):
        weighed = {term.base.kind: term for term in choice.terms}
        if "price_list" in weighed and "decision" in weighed:
            listed, approved = weighed["price_list"], weighed["decision"]
            message = Message(
                "above_decision",
                act=listed.set_by.number,
                figure=listed.figure,
                price=listed.key.message,
                limit=approved.figure,
                limited_by=approved.set_by.number,
            )
            yield "above_decision", code, message, period


def _of_act(act: PricingAct | Amendment) -> Iterator[_Found]:
    if act.cited_only:
        yield "cited_only", act.number, Message(_CITED_CODES[act.kind]), None
    for conflict in act.conflicts:
        message = Message("source_conflict", about=conflict.about)
        yield "source_conflict", act.number, message, conflict.period
    inferred: dict[tuple[str, str | None], list[str]] = {}
    for price in (price for price in act.prices if price.evidence == "inferred"):
        inferred.setdefault((price.component, price.reason), []).append(price.tariff)
    for (component, reason), tariffs in inferred.items():
        message = Message(
            "component_inferred", component=component, tariffs=dict.fromkeys(tariffs), reason=reason
        )
        yield "inferred", act.number, message, None


def _of_printed_gross(law: Law, book: Book, act: PricingAct | Amendment) -> Iterator[_Found]:
    base = book.register.root(act)
    for price in act.prices:
        if price.printed_gross is None or not isinstance(base, PricingAct):
            continue
        try:
            commodity = book.register.index(base).commodity_of(price.tariff)
            tax = law.vat.on(commodity, price.start or act.period.first)
        except Conflict:
            continue  # The overlap of the two rates is a finding of its own.
        if tax is None or price.component in base.outside_vat:
            continue  # So is the gap.
        places = -int(price.printed_gross.as_tuple().exponent)
        gross = round_half_away(Fraction(price.price) * gross_factor(tax), places)
        if gross != price.printed_gross:
            message = Message(
                "gross_mismatch",
                price=price.key.message,
                printed=price.printed_gross,
                net=price.price,
                rate=tax.rate,
                gross=gross,
            )
            yield "gross_mismatch", act.number, message, None
