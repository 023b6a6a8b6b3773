"""What `check` found."""

from api.cli.output import Note, heading
from api.cli.render.phrases import basis, counted, days
from projections.answers.check import Report


def report_note(report: Report) -> Note:
    for finding in report.findings:
        subjects = f"{finding.party}: {', '.join(finding.subjects)} {days(finding.days)}"
        yield heading(f"{finding.severity} {finding.kind}: {subjects}")
        yield f"  {finding.message}"
    totals = f"{counted(report.errors, 'error')} and {counted(report.notices, 'notice')}"
    yield f"{totals}. {basis(report.position, report.issued_by)}"
