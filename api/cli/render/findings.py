"""What `check` found."""

from api.cli.render.phrases import counted, days, position_line
from api.cli.render.printout import Heading, Printout
from projections.answers.check import Report


def render_findings(report: Report) -> Printout:
    for finding in report.findings:
        subjects = f"{finding.party}: {', '.join(finding.subjects)} {days(finding.days)}"
        yield Heading(f"{finding.severity} {finding.kind}: {subjects}")
        yield f"  {finding.message}"
    totals = f"{counted(report.errors, 'error')} and {counted(report.notices, 'notice')}"
    yield f"{totals}. {position_line(report.position, report.issued_by)}"
