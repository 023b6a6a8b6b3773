"""A real ledger, driven in the users' own formats. Every act written in a test is made up."""

import shutil
from textwrap import dedent, indent

from ledger.application import Ledger, system_clock
from ledger.intake.act_files import Submission
from ledger.queries.questions import PriceQuestion, Quote
from ledger.state.as_of import AsOf

PARTIES = """
parties: [{id: acme, name: Acme}, {id: state, name: The State}]
"""
VAT = "- {kind: tax, party: state, number: V20, rate: 20, from: 2000-01-01}"


def submission(text, name="acts.yaml"):
    found = Submission()
    found.add(name, text)
    return found


def schedule(number, start, energy, *, kind="decision", fee=None, more=""):
    """An act of acme's that prices tariff T: `energy` in EUR/kWh, `fee` in EUR/month."""
    proration = "" if "proration" in more else "proration: months+days/365,"
    return f"""
- {{kind: {kind}, party: acme, number: {number}, from: {start}, {more and f"{more},"}
   {proration} prices: {_prices(energy, fee)}}}"""


def amendment(number, amends, issued, start, energy=None, *, fee=None, more=""):
    return f"""
- {{kind: amendment, party: acme, number: {number}, amends: {amends}, issued: {issued},
   from: {start}, {more and f"{more},"} prices: {_prices(energy, fee)}}}"""


def repeal(number, repeals, start):
    return f"\n- {{kind: repeal, party: acme, number: {number}, repeals: {repeals}, from: {start}}}"


def annulment(number, annuls, issued="2030-01-01", revives=True):
    return f"""
- {{kind: annulment, party: acme, number: {number}, annuls: {annuls}, issued: {issued},
   revives: {revives}}}"""


def correction(number, act, reason="a slip"):
    return f"""
- {{kind: correction, party: acme, corrects: {number}, reason: {reason},
   act: {act.strip().removeprefix("- ")}}}"""


def _prices(energy, fee):
    rows = [
        f"{{tariff: T, component: {component}, price: {price}, unit: {unit}}}"
        for component, price, unit in [("energy", energy, "EUR/kWh"), ("fee", fee, "EUR/month")]
        if price is not None
    ]
    return f"[{', '.join(rows)}]"


def act_file(*acts):
    return "acts:\n" + "\n".join(indent(dedent(act), "  ") for act in acts)


class Desk:
    def __init__(self, path, clock=system_clock, copy_of=None):
        self.path = str(path)
        if copy_of:
            shutil.copy(copy_of, path)
        else:
            Ledger.create(self.path, submission(PARTIES), "tester", clock)
        self.ledger = Ledger.open(self.path, clock)

    @property
    def head(self):
        return self.ledger.view(AsOf()).position

    def record(self, *acts, **options):
        return self.ledger.record(submission(act_file(*acts)), "tester", **options)

    def price(self, on, tariff="acme/T", **fields):
        return self.ledger.price(tariff, PriceQuestion.model_validate({"on": on, **fields}))

    def figure(self, on, component="energy", **fields):
        [row] = [row for row in self.price(on, **fields).prices if row.component == component]
        return str(row.price)

    def bill(self, start, end, tariffs=("acme/T",), **fields):
        fields |= {"tariffs": tariffs, "from": start, "to": end}
        return self.ledger.bill(Quote.model_validate(fields))


def charged(bill, *prefixes):
    """The amounts of all components, or of those that start so. Each must have one line."""
    lines = [line for line in bill.lines if line.component.startswith(prefixes or "")]
    found = {line.component: str(line.amount) for line in lines}
    assert len(found) == len(lines)
    return found


def amounts(bill):
    return [str(line.amount) for line in bill.lines]


def totals(bill):
    return str(bill.net), str(bill.vat), str(bill.gross)
