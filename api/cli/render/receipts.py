"""What a commit of acts recorded, or what a dry run would."""

from api.cli.render.diffs import change_headers, change_row
from api.cli.render.phrases import ROWS_SHOWN, days, rows_left_out
from api.cli.render.printout import Heading, Printout, TextTable
from api.cli.wording import columns, counted, figure, label, signed, term, worded
from ledger.queries.effects import BillEffect, Effects
from ledger.recording.pending_commit import ActOutcome
from ledger.recording.receipts import Receipt


def render_receipt(receipt: Receipt) -> Printout:
    for party in receipt.parties:
        if receipt.dry_run:
            yield label("The party {party} would be registered.", party=party)
        else:
            yield label("The party {party} is registered.", party=party)
    if new := [act for act in receipt.acts if act.outcome != "unchanged"]:
        rows = ([a.party, a.number, term(a.kind), _outcome(a, receipt.dry_run)] for a in new)
        yield TextTable(columns("Party", "Number", "Kind", "Outcome"), rows)
    yield from (f"{act.number}: {change}" for act in new for change in act.changes)
    if unchanged := len(receipt.acts) - len(new):
        yield counted(
            "Already on record: {count} act.", "Already on record: {count} acts.", unchanged
        )
    if receipt.effects and receipt.events:
        yield from _effects(receipt.effects)
    yield _closing_line(receipt)


def _outcome(act: ActOutcome, is_dry_run: bool) -> str:
    if act.outcome == "corrected":
        return label("would be corrected") if is_dry_run else label("corrected")
    return label("would be recorded") if is_dry_run else label("recorded")


def _closing_line(receipt: Receipt) -> str:
    events, position = receipt.events, receipt.position
    if not events:
        return label("Nothing is new. The ledger stays at position {position}.", position=position)
    if receipt.dry_run:
        return counted(
            "Dry run: {count} event would follow position {position}. Nothing was recorded.",
            "Dry run: {count} events would follow position {position}. Nothing was recorded.",
            events,
            position=position,
        )
    return counted(
        "Recorded {count} event. The ledger went from position {before} to {after}.",
        "Recorded {count} events. The ledger went from position {before} to {after}.",
        events,
        before=position - events,
        after=position,
    )


def _effects(effects: Effects) -> Printout:
    """Show the prices, the tariffs and the issued bills that a dry run would change."""
    prices, bills = effects.prices, effects.bills or ()
    yield Heading(
        counted(
            "It would change {count} net price.", "It would change {count} net prices.", len(prices)
        )
    )
    if prices:
        rows = ([days(change.days), *change_row(change)] for change in prices[:ROWS_SHOWN])
        yield TextTable([*columns("Days"), *change_headers()], rows)
    yield from rows_left_out(len(prices))
    shown = {change.tariff for change in prices}
    if others := [entry for entry in effects.tariffs if entry.tariff not in shown]:
        yield label("It bears on these without changing a net price that is on record:")
        rows = ([entry.tariff, days(entry.days)] for entry in others[:ROWS_SHOWN])
        yield TextTable(columns("Tariff", "Days"), rows)
    yield from rows_left_out(len(others))
    yield Heading(
        counted(
            "It would change {count} issued bill.",
            "It would change {count} issued bills.",
            len(bills),
        )
    )
    if bills:
        headers = columns("Bill", "Supply point", ">Gross", "Left as", "Change")
        yield TextTable(headers, map(_bill_row, bills[:ROWS_SHOWN]))
    yield from rows_left_out(len(bills))


def _bill_row(bill: BillEffect) -> list[str]:
    change = signed(bill.delta_gross) or worded(bill.refusal)
    return [bill.number, bill.supply_point, figure(bill.gross), term(bill.cause or ""), change]
