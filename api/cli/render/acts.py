"""Acts, and what became of them."""

from collections.abc import Iterator

from api.cli.render.phrases import (
    Footnotes,
    charge,
    citation,
    days,
    ended_by,
    percent,
    position_line,
)
from api.cli.render.printout import Heading, Printout, TextTable
from api.cli.wording import columns, counted, figure, label, prose, spaced_term, term, worded
from events.acts import Amendment, PricingAct, Series, Tax
from events.conditions import describe
from events.days import ZONE
from events.prices import Price
from projections.answers.act_history import ActHistory, Recording
from projections.answers.acts import ActList, ActSummary
from projections.prices.explanations import explain


def render_act_list(answer: ActList) -> Printout:
    if answer.acts:
        headers = columns("Party", "Number", "Kind", "Issued", "In force", "Status")
        yield TextTable(headers, map(_act_row, answer.acts))
    total = counted("{count} act", "{count} acts", len(answer.acts))
    yield f"{total}. {position_line(answer.position, answer.issued_by)}"


def _act_row(act: ActSummary) -> list[str]:
    status = ended_by(act.ended) if act.ended else term(act.status)
    return [
        act.party,
        act.number,
        _kind(act),
        worded(act.issued) or label("unknown"),
        days(act.in_force),
        f"{status}, {label('cited only')}" if act.cited_only else status,
    ]


def _kind(act: ActSummary) -> str:
    """Word an act's kind, with the act that it amends, repeals or annuls."""
    kind = spaced_term(act.kind)
    return label("{kind} of {act}", kind=kind, act=act.target) if act.target else kind


def render_act_history(answer: ActHistory) -> Printout:
    opening, *facts = citation(answer.act)
    yield Heading(opening)
    yield from (f"  {detail}" for detail in _details(answer) if detail)
    yield from facts
    yield ""
    steps = (
        [worded(step.day) or label("unknown"), worded(step.what), step.by or ""]
        for step in answer.timeline
    )
    yield TextTable(columns("Day", "What", "By"), steps)
    if isinstance(answer.content, PricingAct | Amendment):
        yield from _clauses(answer.content)
    yield ""
    yield from map(_recording, answer.recordings)
    yield position_line(answer.position, answer.issued_by)


def _details(answer: ActHistory) -> Iterator[str]:
    act, content = answer.act, answer.content
    yield label("party {party}", party=act.party)
    yield prose(act.title)
    if act.target:
        yield _kind(act)
    if act.under:
        yield label("follows {acts}", acts=act.under)
    if act.cited_only:
        yield label("known only by citation: its prices are not on record")
    if isinstance(content, Tax):
        yield label(
            "VAT of {rate} on {commodity:term}",
            rate=percent(content.rate),
            commodity=content.commodity,
        )
    if isinstance(content, Series):
        yield label("figures of {name} in {unit:term}", name=content.name, unit=content.unit)
    yield prose(act.note)


def _recording(entry: Recording) -> str:
    time = entry.recorded_at.astimezone(ZONE).replace(microsecond=0)
    commit = label(
        "at position {position} by {author}, {time}",
        position=entry.position,
        author=entry.author,
        time=time,
    )
    if entry.reason:
        return label("Corrected {commit}: {reason:prose}", commit=commit, reason=entry.reason)
    return label("Recorded {commit}.", commit=commit)


def _clauses(act: PricingAct | Amendment) -> Printout:
    """Show an act's prices as it prints them, what it withdraws, and its own contradictions."""
    if act.prices:
        rules = Footnotes()
        headers = columns("Tariff", "Charge", "For", "Days", ">Price", "Unit", "Evidence", "Place")
        yield ""
        yield TextTable(headers, [_price_row(price, rules) for price in act.prices])
        yield from rules.legend()
    if isinstance(act, Amendment):
        yield from (label("It withdraws {price}.", price=str(each.key)) for each in act.withdraws)
    for conflict in act.conflicts:
        yield label("It contradicts itself: {about:prose}", about=conflict.about)


def _price_row(price: Price, rules: Footnotes) -> list[str]:
    return [
        price.tariff,
        charge(price.component, price.band),
        worded(describe(price.when)),
        worded(price.period) if price.start or price.end else "",
        figure(price.price),
        f"{term(price.unit)} {rules.cite(explain(price))}",
        term(price.evidence),
        prose(price.place),
    ]
