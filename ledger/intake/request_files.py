"""Request files: the object that the quotes route takes, with its long lists in CSV files."""

from collections.abc import Mapping
from pathlib import Path

from events.fields import Frozen
from events.numbers import DecimalMark
from ledger.intake.document import Document, parse_document
from ledger.intake.faults import Fault, Unreadable, refusal_for
from ledger.intake.rows import read_rows
from ledger.intake.shapes import Shape
from ledger.intake.text import read_text
from ledger.questions import Quote
from projections.metering.inputs import Interval, Reading, Total, Weight

TABLES: dict[str, type[Frozen]] = {
    "totals": Total,
    "readings": Reading,
    "weights": Weight,
    "intervals": Interval,
}

_QUOTE = Shape[Quote](Quote)
_FAILED = "No bill was made"


def read_request(
    path: Path | None,
    given: Mapping[str, object],
    encoding: str | None = None,
    mark: DecimalMark | None = None,
) -> Quote:
    """The request in `path`. The fields `given` apart from it prevail, and add to its `set`."""
    try:
        document = (
            parse_document(str(path), read_text(path, encoding)) if path else Document("", {})
        )
    except Unreadable as unreadable:
        raise refusal_for([unreadable.fault], _FAILED) from None
    if not isinstance(document.root, dict):
        cause = "must be a mapping with `tariffs`, `from` and `to`"
        raise refusal_for([Fault(str(path), 0, "", cause)], _FAILED)
    fields = document.root | dict(given)
    written, added = document.root.get("set"), given.get("set")
    if isinstance(written, dict) and isinstance(added, dict):
        fields["set"] = written | added
    for name, model in TABLES.items():
        if isinstance(file := fields.get(name), str):
            folder = path.parent if path and name not in given else Path()
            fields[name], faults = read_rows(folder / file, model, encoding, mark)
            document.faults += faults
    quote = _QUOTE.fit(fields, document)
    if quote is None or document.faults:
        raise refusal_for(document.faults, _FAILED)
    return quote
