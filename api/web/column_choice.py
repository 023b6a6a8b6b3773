"""The step of an audit at which the user says what the columns are, and whose the invoices."""

from collections import Counter
from pathlib import Path

from api.messages.words import current
from api.web.controls import COLUMN_PREFIX, column_label
from api.web.kept_invoices import KeptInvoices
from api.web.page import Page
from events.messages import Message
from events.refusals import BadInput
from ledger.audit.options import IGNORED, AuditOptions
from ledger.audit.sheets import Preview, preview
from ledger.intake.xml import is_xml
from ledger.queries.bill_inputs import bill_inputs
from ledger.queries.joinable import all_levies, tariffs_named_in
from ledger.queries.overview import tariffs_of
from projections.answers.catalogue import TariffEntry

_NAMED = 5


def chosen_options(
    page: Page, kept: KeptInvoices, of_reading: tuple[str, ...], of_billing: tuple[str, ...]
) -> AuditOptions:
    """Show the preview and the questions about the customers, and return what was answered.

    The preview rests on the fields `of_reading` alone, so a slip in another does not lose it.
    """
    page.show(suppliers=page.view().suppliers)
    tables = [path for path in kept.invoices if not is_xml(path)]
    if len(tables) > 1:
        raise BadInput("one_table_at_a_time", names=[kept.invoices[p] for p in tables[:_NAMED]])
    page.show(has_table=bool(tables))
    reading = page.question(AuditOptions, *of_reading)
    guessed = preview(page.view(), tables[0], reading) if tables else None
    page.show(preview=guessed)
    tariffs = [entry.tariff for entry in _ask_about_customers(page, reading, guessed)]
    settings = page.settings(page.view(), tariffs)
    columns = _columns(page, tables[0], reading, guessed) if guessed else {}
    return page.question(AuditOptions, *of_reading, *of_billing, set=settings, map=columns)


def _ask_about_customers(
    page: Page, options: AuditOptions, guessed: Preview | None
) -> list[TariffEntry]:
    """Ask first what the tariffs in the first rows need, and further down what the others do."""
    view, cells = page.view(), [cell for row in (guessed.rows if guessed else ()) for cell in row]
    likely = tariffs_named_in(view, cells, options.party)
    likely += all_levies(view) if options.whole else []
    entries = [*likely, *(tariffs_of(view, options.party) if options.party else ())]
    first = {each.name for each in bill_inputs(likely).attributes if each.needed_for == "price"}
    page.show(attributes=bill_inputs(entries).attributes, asked_first=first)
    return entries


def _columns(page: Page, table: Path, options: AuditOptions, guessed: Preview) -> dict[str, str]:
    """Map the headings so that each is read just as the form shows it."""

    def read_with(columns: dict[str, str]) -> Preview:
        mapped = options.model_copy(update={"columns": columns})
        return preview(page.view(), table, mapped) if columns else guessed

    typed = page.under(COLUMN_PREFIX)
    guesses = dict(zip(guessed.headings, guessed.columns, strict=True))
    chosen = {heading: typed.get(heading, guess) for heading, guess in guesses.items()}
    counts = Counter(column for column in chosen.values() if column not in (None, IGNORED))
    for column in (column for column, count in counts.items() if count > 1):
        raise BadInput("columns_alike", names=[h for h, own in chosen.items() if own == column])
    changed = {heading: own for heading, own in chosen.items() if own and own != guesses[heading]}
    # With one heading set aside, another that means the same would be read in its place.
    read = zip((shown := read_with(changed)).headings, shown.columns, strict=True)
    changed |= {heading: IGNORED for heading, column in read if column and not chosen.get(heading)}
    if missing := read_with(changed).missing:
        labels = [Message("control", label=column_label(current(), name)) for name in missing]
        raise BadInput("columns_unmatched", columns=labels)
    return changed
