"""What an audit found: its summary, and the first entries of each list."""

from pathlib import Path

from api.cli.render.phrases import position_line
from api.cli.render.printout import Heading, Printout, TextTable
from api.cli.wording import columns, figure, label, quoted, signed, worded
from events.messages import Message
from events.quoting import escaped
from ledger.audit.report import contents
from ledger.audit.result import Audit, Invoice

_SHOWN = 20


def render_audit(audit: Audit, report: Path | None) -> Printout:
    first, *others = map(worded, contents.summary(audit))
    yield Heading(first)
    yield from others
    if findings := list(audit.findings[:_SHOWN]):
        rows = [
            [
                *(_name(each), figure(each.billed_gross), figure(each.gross)),
                *(signed(each.difference), worded(contents.term(each.cause))),
            ]
            for each in findings
        ]
        yield TextTable(columns("Invoice", ">Billed", ">Right", ">Difference", "Cause"), rows)
        yield from (f"{_name(each)}: {each.message}" for each in findings)
    for other in audit.not_checked[:_SHOWN]:
        yield label("{invoice} is not checked: {reason}", invoice=_name(other), reason=other.reason)
    for gap in audit.discontinuities[:_SHOWN]:
        yield label(
            "{point}: {kind} from {first} to {last}, {between}",
            point=quoted(gap.supply_point),
            kind=contents.term(gap.kind),
            first=gap.start,
            last=gap.end,
            between=Message("report_between", earlier=gap.earlier, later=gap.later),
        )
    if report:
        yield label("The report is in {file}.", file=str(report))
    elif max(map(len, (audit.findings, audit.not_checked, audit.discontinuities))) > _SHOWN:
        yield label("Only the first {count} are shown. --out writes them all.", count=_SHOWN)
    yield position_line(audit.position, audit.issued_by)


def _name(invoice: Invoice) -> str:
    return escaped(invoice.number or ":".join(map(str, filter(None, (invoice.file, invoice.line)))))
