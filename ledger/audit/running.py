"""A whole audit, of tables, electronic invoices and folders of them."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from events.messages import Message
from events.refusals import BadInput
from ledger.application import Ledger
from ledger.audit.auditor import Auditor
from ledger.audit.options import AuditOptions
from ledger.audit.result import Audit, AuditedFile
from ledger.audit.sheets import InvoiceSheet
from ledger.audit.summing_up import Source, Summary
from ledger.audit.tables import audit_table
from ledger.audit.ubl.checking import audit_documents
from ledger.audit.ubl.names import read_names
from ledger.intake.faults import refusing
from ledger.intake.tables.table import heading
from ledger.intake.xml import is_xml
from ledger.output.results import digest_of, refuse_undecodable_name
from ledger.proofs.tree import Tree
from ledger.queries.questions import Quote
from ledger.state import names
from ledger.state.as_of import AsOf
from projections.audit.billed import Billed
from projections.audit.judging import Judgement, judge
from projections.audit.mistakes import Mistakes
from projections.bills.bill import ARITHMETIC

_IN_A_FOLDER = (".xml", ".csv", ".tsv", ".xlsx", ".xls", ".ods", ".parquet")


def audit(
    ledger: Ledger,
    paths: Sequence[Path],
    options: AuditOptions,
    suppliers: Sequence[Path] = (),
    shown_as: Sequence[str] = (),
) -> Audit:
    """Check every invoice in the files. `suppliers` are the files of names for UBL.

    `shown_as` gives the names of files that were uploaded. Their rows cannot name further files.
    """
    view, files = ledger.view(options), list(files_in(paths))
    if options.party:
        names.parties_for(view, options.party)
    auditor, labels = Auditor(view, options), [*shown_as, *map(str, files[len(shown_as) :])]
    sources, notices, headings = list(map(Source, labels)), list[Message](), set[str]()
    with refusing(Message("nothing_audited")):
        documents = {place: path for place, path in enumerate(files) if is_xml(path)}
        for place in (place for place in range(len(files)) if place not in documents):
            sheet = InvoiceSheet(files[place], auditor.options, view, is_local=not shown_as)
            audit_table(auditor, sheet, place)
            cells = sheet.passed_cells if sheet.passed else None
            sources[place] = Source(labels[place], sheet.passed_headings, cells)
            notices += sheet.warnings
            headings.update(map(heading, sheet.table.header.cells))
        audit_documents(auditor, documents, list(map(read_names, suppliers)))
        summary = Summary(auditor.cases, sources, view)
    _refuse_idle_options(auditor, headings, summary)
    wrong, overcharged, undercharged = summary.totals()
    unchecked, as_of = len(summary.not_checked), AsOf(position=view.position)
    notices += auditor.cases.warnings.notices(summary.invoices, "in_bills")
    digested = zip([*sources, *map(Source, map(str, suppliers))], [*files, *suppliers], strict=True)
    return Audit(
        day=ledger.today(),
        position=view.position,
        issued_by=options.issued_by,
        arithmetic=ARITHMETIC,
        invoices=summary.invoices,
        right=summary.invoices - wrong - unchecked,
        unchecked=unchecked,
        overcharged=overcharged,
        undercharged=undercharged,
        by_cause=tuple(summary.by_cause()),
        findings=summary.findings,
        not_checked=summary.not_checked,
        discontinuities=summary.discontinuities,
        checkpoint=Tree(ledger.log).checkpoint(as_of),
        files=tuple(
            AuditedFile(name=each.name, sha256=digest_of(path), columns=tuple(each.headings))
            for each, path in digested
        ),
        options=options,
        notices=tuple(dict.fromkeys(notices)),
    )


def judge_invoice(ledger: Ledger, quote: Quote, billed: Billed) -> Judgement:
    """Hold one invoice against its right bill, or refuse."""
    view = ledger.view(quote)
    names.checked_law(view, quote.all_tariffs, quote.all_settings, quote.whole)
    return judge(Mistakes(view), quote, billed)


def files_in(paths: Sequence[Path]) -> Iterator[Path]:
    """Yield the files, and in place of each folder, the tables and XML files in it."""
    for path in paths:
        inside = (each for each in path.rglob("[!.~]*") if each.suffix.lower() in _IN_A_FOLDER)
        if not (found := sorted(inside) if path.is_dir() else [path]):
            raise BadInput("no_invoices", file=str(path))
        for each in found:
            refuse_undecodable_name(each)
            yield each


def _refuse_idle_options(auditor: Auditor, headings: set[str], summary: Summary) -> None:
    """An option that did nothing was mistyped, and the findings may be wrong for want of it."""
    if not summary.invoices:
        raise BadInput("no_invoices_at_all")
    if idle := [cell for cell in auditor.options.columns if heading(cell) not in headings]:
        raise BadInput("mapped_heading_absent", names=idle)
    if auditor.unused_settings and len(summary.not_checked) < summary.invoices:
        raise BadInput("setting_unused", names=sorted(auditor.unused_settings))
