"""What the report says, whatever its format. All words are messages, in the language now spoken."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import chain
from typing import NamedTuple

from events.messages import Message, verbatim
from ledger.audit.result import Audit, Differences, Invoice

Cell = Message | str | int | Decimal | date | None


class Listing(NamedTuple):
    title: Message
    headings: Sequence[Message]
    rows: Iterable[Sequence[Cell]]
    size: int


def term(name: str) -> Message:
    return Message("report_term", name=name)


def summary(audit: Audit) -> Iterator[Message]:
    """Yield the sentences that a manager reads."""
    found = len(audit.findings)
    yield Message("report_counts", count=audit.invoices, right=audit.right, wrong=found)
    sides = {"report_overcharged": audit.overcharged, "report_undercharged": audit.undercharged}
    yield from (Message(code, **dict(side)) for code, side in sides.items() if side.count)
    if audit.overcharged.count and audit.undercharged.count:
        yield Message("report_not_netted")
    if audit.unchecked:
        yield Message("report_unchecked", count=audit.unchecked)
    if audit.discontinuities:
        yield Message("report_discontinuities", count=len(audit.discontinuities))


def by_cause(audit: Audit) -> Listing:
    def row(name: Message, count: int, over: Differences, under: Differences) -> list[Cell]:
        return [name, count, over.gross, under.gross]

    rows = [row(term(c.cause), c.count, c.overcharged, c.undercharged) for c in audit.by_cause]
    rows.append(
        row(Message("sheet_total"), len(audit.findings), audit.overcharged, audit.undercharged)
    )
    headings = _headings("report_cause", "report_invoices", "report_over", "report_under")
    return Listing(Message("report_by_cause"), headings, rows, len(audit.by_cause))


def findings(audit: Audit) -> Listing:
    own = "report_billed", "report_right", "report_difference", "report_cause", "report_why"
    passed = passed_headings(audit)
    rows = (
        [
            *_identity(each),
            *(each.billed_gross, each.gross, each.difference, term(each.cause), each.message),
            *("; ".join(each.acts), each.billed_net, each.net, each.billed_vat, each.vat),
            *(each.file, each.line, *map(each.columns.get, passed)),
        ]
        for each in audit.findings
    )
    split = "report_billed_net", "report_right_net", "report_billed_vat", "report_right_vat"
    headings = _headings(*_IDENTITY, *own, "report_acts", *split, *_PLACE)
    title = Message("report_findings")
    return Listing(title, [*headings, *map(verbatim, passed)], rows, len(audit.findings))


def not_checked(audit: Audit) -> Listing:
    passed = passed_headings(audit)
    rows = (
        [*_identity(e), e.billed_gross, e.reason, e.file, e.line, *map(e.columns.get, passed)]
        for e in audit.not_checked
    )
    headings = _headings(*_IDENTITY, "report_billed", "report_reason", *_PLACE)
    title = Message("report_not_checked")
    return Listing(title, [*headings, *map(verbatim, passed)], rows, audit.unchecked)


def discontinuities(audit: Audit) -> Listing:
    rows: Iterator[list[Cell]] = (
        [each.supply_point, term(each.kind), each.start, each.end, each.earlier, each.later]
        for each in audit.discontinuities
    )
    own = "report_kind", "report_from", "report_to", "report_earlier", "report_later"
    headings = _headings("report_supply_point", *own)
    return Listing(Message("report_continuity"), headings, rows, len(audit.discontinuities))


def components(audit: Audit) -> Listing:
    """List the components of the electronic invoices that are not right."""
    invoices: list[Invoice] = [e for e in chain(audit.findings, audit.not_checked) if e.components]
    rows = [
        [each.number, check.tariff, term(check.component), check.billed, check.net]
        for each in invoices
        for check in each.components
    ]
    own = "report_component", "report_billed_net", "report_right_net"
    headings = _headings("report_number", "sheet_tariff", *own)
    return Listing(Message("report_components"), headings, rows, len(rows))


def basis(audit: Audit) -> Iterator[tuple[Message, Cell]]:
    """Yield all that is needed to repeat the audit."""
    yield Message("report_day"), audit.day
    yield Message("sheet_position"), str(audit.position)
    yield Message("sheet_issued_by"), audit.issued_by or Message("sheet_any_day")
    yield Message("report_root"), audit.checkpoint.root
    yield Message("sheet_arithmetic"), str(audit.arithmetic)
    given = audit.options.model_dump(mode="json", exclude_defaults=True, exclude={"position"})
    for name, value in given.items():
        pairs = value.items() if isinstance(value, dict) else ()
        typed = "; ".join(f"{key}={each}" for key, each in pairs) or str(value)
        yield Message("report_option", name=name), typed
    for file in audit.files:
        yield Message("report_digest", file=file.name), file.sha256


def passed_headings(audit: Audit) -> list[str]:
    return list(dict.fromkeys(heading for file in audit.files for heading in file.columns))


_IDENTITY = "report_number", "report_supply_point", "report_from", "report_to", "sheet_tariff"
_PLACE = "report_file", "report_line"


def _identity(invoice: Invoice) -> list[Cell]:
    tariffs = " + ".join(invoice.tariffs)
    return [invoice.number, invoice.supply_point, invoice.start, invoice.end, tariffs]


def _headings(*codes: str) -> list[Message]:
    return [Message(code) for code in codes]
