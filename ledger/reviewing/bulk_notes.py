"""Writing the notes that the kernel has found due, in the form in which they are stored."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

import orjson

from events.numbers import in_euros
from events.packing import Json
from ledger.reviewing.stored_bills import StoredBill
from ledger.reviewing.verdicts import BulkReviewer, Verdict
from ledger.state.view import LedgerView
from projections.bills.bill import ARITHMETIC
from projections.bills.sums import Cents


def notes_for(
    reviewer: BulkReviewer, bills: Sequence[StoredBill], verdicts: Sequence[Verdict | None]
) -> Iterator[tuple[int, Json | None]]:
    """Yield the place of each bill that is due a note, and that note.

    It lacks its number, its date and its position. It is None where its causes are not proved, and
    the single-bill code must write it.
    """
    groups: dict[LedgerView, list[tuple[int, Verdict]]] = {}
    for place, verdict in enumerate(verdicts):
        if verdict and verdict.baseline and not verdict.is_left:
            groups.setdefault(verdict.baseline, []).append((place, verdict))
    for baseline, group in groups.items():
        requests = [verdict.request for _, verdict in group]
        old, new = (reviewer.biller.bill(state, requests) for state in (baseline, reviewer.now))
        lines = old.stored_lines(old.lines_not_in(new)), new.stored_lines(new.lines_not_in(old))
        causes = reviewer.causes(baseline, requests)
        for (place, verdict), acts, before, after in zip(group, causes, *lines, strict=True):
            if acts is None or before is None or after is None:
                yield place, None
                continue
            note = _note(bills[place], verdict)
            note["acts"] = acts
            note["lines_before"], note["lines_after"] = (
                orjson.Fragment(before),
                orjson.Fragment(after),
            )
            yield place, note


def _note(bill: StoredBill, verdict: Verdict) -> Json:
    old, new, plain = verdict.then, verdict.fresh, bill.plain
    assert old and new and plain  # noqa: PT018
    request = plain.request
    note: Json = {
        **Cents(new.net - old.net, new.vat - old.vat, None).stored(),
        "supply_point": bill.supply_point,
        "bill": bill.number,
        "from": request["from"],
        "to": request["to"],
        "arithmetic": ARITHMETIC,
        "taxes": _taxes(old.by_rate or {}, new.by_rate or {}),
        "inputs": (),
        "cancels": False,
    }
    return note | {name: request[name] for name in ("vat_date", "customer") if name in request}


def _taxes(old: dict[str, tuple[int, int]], new: dict[str, tuple[int, int]]) -> list[Json]:
    """List the differences by rate. Each side has its rates in order."""
    taxes = []
    for rate in new if old.keys() <= new.keys() else sorted(old | new, key=Decimal):
        before, after = old.get(rate, (0, 0)), new.get(rate, (0, 0))
        if before != after:
            net, vat = in_euros(after[0] - before[0]), in_euros(after[1] - before[1])
            taxes.append({"acts": (), "net": net, "rate": rate, "vat": vat})
    return taxes
