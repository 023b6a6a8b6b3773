"""Request files: the object that the quotes route takes, with its long lists in tables."""

from collections.abc import Mapping
from pathlib import Path

from events.faults import Fault
from events.fields import Frozen
from events.messages import Message
from events.metering import Interval, Reading, Total, Weight
from ledger.intake.document import Document, parse_document
from ledger.intake.faults import FileFaults, refusal_for, refusing
from ledger.intake.options import ReadingOptions
from ledger.intake.rows import read_rows
from ledger.intake.shapes import Shape
from ledger.intake.text import read_text
from ledger.queries.questions import Quote

TABLES: dict[str, type[Frozen]] = {
    "totals": Total,
    "readings": Reading,
    "weights": Weight,
    "intervals": Interval,
}

_QUOTE = Shape[Quote](Quote)
_DEFAULT_OPTIONS = ReadingOptions()
_NO_BILL = Message("no_bill_made")


def read_request(
    path: Path | None,
    given: Mapping[str, object],
    options: ReadingOptions = _DEFAULT_OPTIONS,
    fallback: Mapping[str, object] | None = None,
) -> Quote:
    """Read the request in `path`. The fields `given` apart from it prevail, and add to its `set`.

    `fallback` fills in what neither has. Those fields do not count as set.
    """
    with refusing(_NO_BILL):
        document = (
            parse_document(str(path), read_text(path, options.encoding))
            if path
            else Document("", {})
        )
    if not isinstance(document.root, dict):
        cause = Message("request_not_a_mapping")
        raise refusal_for([Fault(str(path), 0, "", cause)], _NO_BILL)
    fields = document.root | dict(given)
    written, added = document.root.get("set"), given.get("set")
    if isinstance(written, dict) and isinstance(added, dict):
        fields["set"] = written | added
    for name, model in TABLES.items():
        if isinstance(file := fields.get(name), str):
            folder = path.parent if path and name not in given else Path()
            try:
                fields[name] = read_rows(folder / file, model, options)
            except FileFaults as unreadable:
                fields[name] = []
                document.faults += unreadable.faults
    quote = _QUOTE.fit({**(fallback or {}), **fields}, document)
    if quote is None or document.faults:
        raise refusal_for(document.faults, _NO_BILL)
    named = {name for name, field in Quote.model_fields.items() if (field.alias or name) in fields}
    return Quote.model_construct(named, **dict(quote))
