"""What a commit recorded."""

from api.cli.render.diffs import CHANGE_HEADERS, change_cells
from api.cli.render.phrases import ROWS_SHOWN, counted, days, figure, rows_left_out, signed
from api.cli.render.printout import Heading, Printout, TextTable
from ledger.application import Receipt
from ledger.queries.effects import Effects


def render_receipt(receipt: Receipt) -> Printout:
    done = "would be " if receipt.dry_run else ""
    yield from (f"The party {party} {done or 'is '}registered." for party in receipt.parties)
    if new := [act for act in receipt.acts if act.outcome != "unchanged"]:
        rows = ([a.party, a.number, a.kind, f"{done}{a.outcome}"] for a in new)
        yield TextTable(["Party", "Number", "Kind", "Outcome"], rows)
    yield from (f"{act.number}: {change}" for act in new for change in act.changes)
    if unchanged := len(receipt.acts) - len(new):
        yield f"Already on record: {counted(unchanged, 'act')}."
    if receipt.effects and receipt.events:
        yield from _effects(receipt.effects)
    events = counted(receipt.events, "event")
    if receipt.dry_run and receipt.events:
        yield f"Dry run: {events} would follow position {receipt.position}. Nothing was recorded."
    elif receipt.events:
        before = receipt.position - receipt.events
        yield f"Recorded {events}. The ledger went from position {before} to {receipt.position}."
    else:
        yield f"Nothing is new. The ledger stays at position {receipt.position}."


def _effects(effects: Effects) -> Printout:
    prices, bills = effects.prices, effects.bills or ()
    yield Heading(f"It would change {counted(len(prices), 'net price')}.")
    if prices:
        rows = ([days(change.days), *change_cells(change)] for change in prices[:ROWS_SHOWN])
        yield TextTable(["Days", *CHANGE_HEADERS], rows)
    yield from rows_left_out(len(prices))
    shown = {change.tariff for change in prices}
    if others := [entry for entry in effects.tariffs if entry.tariff not in shown]:
        yield "It bears on these without changing a net price that is on record:"
        yield TextTable(["Tariff", "Days"], ([t.tariff, days(t.days)] for t in others[:ROWS_SHOWN]))
    yield from rows_left_out(len(others))
    yield Heading(f"It would change {counted(len(bills), 'issued bill')}.")
    if bills:
        changed = (
            [
                b.number,
                b.supply_point,
                figure(b.gross),
                b.cause or "",
                signed(b.delta_gross) or b.refusal or "",
            ]
            for b in bills[:ROWS_SHOWN]
        )
        yield TextTable(["Bill", "Supply point", ">Gross", "Left as", "Change"], changed)
    yield from rows_left_out(len(bills))
