"""What `check` found."""

from api.cli.render.phrases import days, position_line
from api.cli.render.printout import Heading, Printout
from api.cli.wording import counted, label, worded
from projections.answers.check import Report


def render_findings(report: Report) -> Printout:
    for finding in report.findings:
        title = label("{severity:term} {kind:term}", severity=finding.severity, kind=finding.kind)
        yield Heading(
            f"{title}: {finding.party}: {', '.join(finding.subjects)} {days(finding.days)}"
        )
        yield f"  {finding.message}"
    totals = (
        counted("{count} error", "{count} errors", report.errors),
        counted("{count} notice", "{count} notices", report.notices),
    )
    yield f"{worded(totals)}. {position_line(report.position, report.issued_by)}"
