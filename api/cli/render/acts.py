"""Acts, and what became of them."""

from api.cli.render.phrases import Footnotes, charge, citation, counted, days, figure, position_line
from api.cli.render.printout import Heading, Printout, TextTable
from events.acts import Amendment, PricingAct, Series, Tax
from events.conditions import describe
from events.days import ZONE
from events.prices import Price
from events.refusals import listing
from projections.answers.act_history import ActHistory
from projections.answers.acts import ActList, ActSummary
from projections.prices.explanations import explain


def render_act_list(answer: ActList) -> Printout:
    if answer.acts:
        headers = ["Party", "Number", "Kind", "Issued", "In force", "Status"]
        yield TextTable(headers, map(_row, answer.acts))
    yield f"{counted(len(answer.acts), 'act')}. {position_line(answer.position, answer.issued_by)}"


def _row(act: ActSummary) -> list[str]:
    kind = act.kind.replace("_", " ") + (f" of {act.target}" if act.target else "")
    status = f"{act.status} by {act.ended.by}" if act.ended else act.status
    return [
        act.party,
        act.number,
        kind,
        str(act.issued or "unknown"),
        days(act.in_force),
        status + (", cited only" if act.cited_only else ""),
    ]


def render_act_history(answer: ActHistory) -> Printout:
    act, content = answer.act, answer.content
    opening, *facts = citation(act)
    yield Heading(opening)
    details = [
        f"party {act.party}",
        act.title,
        act.target and f"{act.kind} of {act.target}",
        act.under and f"follows {listing(act.under)}",
        act.cited_only and "known only by citation: its prices are not on record",
        isinstance(content, Tax) and f"VAT of {figure(content.rate)} % on {content.commodity}",
        isinstance(content, Series) and f"figures of {content.name} in {content.unit}",
        act.note,
    ]
    yield from (f"  {detail}" for detail in details if detail)
    yield from facts
    yield ""
    yield TextTable(
        ["Day", "What", "By"],
        ([str(step.day or "unknown"), step.what, step.by or ""] for step in answer.timeline),
    )
    if isinstance(content, PricingAct | Amendment):
        yield from _clauses(content)
    yield ""
    for entry in answer.recordings:
        time = entry.recorded_at.astimezone(ZONE).isoformat(timespec="seconds")
        what = f"at position {entry.position} by {entry.author}, {time}"
        yield f"Corrected {what}: {entry.reason}" if entry.reason else f"Recorded {what}."
    yield position_line(answer.position, answer.issued_by)


def _clauses(act: PricingAct | Amendment) -> Printout:
    if act.prices:
        rules = Footnotes()
        headers = ["Tariff", "Charge", "For", "Days", ">Price", "Unit", "Evidence", "Place"]
        yield ""
        yield TextTable(headers, (_price(price, rules) for price in act.prices))
        yield from rules.legend()
    if isinstance(act, Amendment):
        yield from (f"It withdraws {withdrawn.key}." for withdrawn in act.withdraws)
    yield from (f"It contradicts itself: {conflict.about}" for conflict in act.conflicts)


def _price(price: Price, rules: Footnotes) -> list[str]:
    return [
        price.tariff,
        charge(price.component, price.band),
        describe(price.when),
        str(price.period) if price.start or price.end else "",
        figure(price.price),
        f"{price.unit} {rules.cite(explain(price))}",
        price.evidence,
        price.place or "",
    ]
