"""Made-up accounts with random prices and inputs, and a random history of notes."""

from datetime import date, timedelta
from decimal import Decimal

from events.requests import BillRequest
from ledger.accounts import undoing
from ledger.accounts.importing import import_bill
from ledger.accounts.issuing import SingleIssue, issue
from ledger.accounts.pending import IssueOptions, PendingEvents
from ledger.accounts.settling import SettleOptions, settle
from ledger.queries.questions import Quote
from ledger.store.committing import Decision
from projections.bills.sums import amounts
from tests.desk import act_file, submission

VAT = """
- {kind: tax, party: state, number: E20, rate: 20, from: 2020-01-01, to: 2024-12-31}
- {kind: tax, party: state, number: E19, rate: 19, from: 2025-01-01}
- {kind: tax, party: state, number: G20, commodity: gas, rate: 20, from: 2020-01-01, to: 2024-12-31}
- {kind: tax, party: state, number: G23, commodity: gas, rate: 23, from: 2025-01-01}"""

DAY = date(2026, 1, 15)
"""Of every document."""

_CHARGES = {
    "energy": ("EUR/MWh", -20, 200, 4),
    "losses": ("EUR/kWh", 0, 1, 6),
    "fee": ("EUR/month", 0, 20, 4),
    "capacity": ("EUR/year", 0, 300, 2),
    "bonus": ("EUR/month", -3, 0, 2),
    "penalty": ("EUR/month", 0, 9, 2),
}
"""Each one's unit, its least and greatest price, and its decimals."""


class RandomAccount:
    """One bill on a supply point of its own, from a party of its own."""

    def __init__(self, ledger, name, random):
        self.ledger, self.name, self.random = ledger, name, random
        self.no_vat = random.random() < 0.1
        self.notes, self.acts, self.is_cancelled = [], 0, False
        self._record_prices()
        tariffs = [f"{name}/T", *([f"{name}/G"] if random.random() < 0.3 else [])]
        self.inputs = {"tariffs": tariffs, "no_vat": self.no_vat, "kwh": self._kwh()}
        start = self._day(date(2024, 3, 1), 400)
        self.inputs |= {"from": start, "to": self._day(start, 280)}
        self.inputs["advances"] = self._advances()
        self.is_imported = random.random() < 0.3
        self.number = self._import() if self.is_imported else self._issue(supply_point=name)

    def fresh(self):
        return self.ledger.bill(Quote.model_validate(self.inputs))

    def live(self):
        """Let one to three things happen to it. It ends settled."""
        events = [self._amend, self._amend, self._cap, self._correct, self._correct_advances]
        for event in self.random.sample(events, self.random.randint(1, 3)):
            event()
            if self._settle() and self.random.random() < 0.15:
                self.notes.append(undoing.reverse(self.ledger, self.notes[-1], DAY, "t").number)
        if self.random.random() < 0.25:
            undoing.cancel(self.ledger, self.number, DAY, "t")
            self.is_cancelled = True
        self._settle()

    def _figure(self, least, most, places):
        return Decimal(self.random.randint(least * 10**places, most * 10**places)).scaleb(-places)

    def _day(self, first, days):
        return first + timedelta(self.random.randrange(days))

    def _kwh(self):
        return self._figure(0, self.random.choice([0, 9, 5000, 5000, 3_000_000]), 3)

    def _price(self, component, tariff="T"):
        unit, *limits = _CHARGES[component]
        figure = self._figure(*limits)
        return f"{{tariff: {tariff}, component: {component}, price: {figure:f}, unit: {unit}}}"

    def _record(self, kind, fields):
        self.acts += 1
        act = f"- {{kind: {kind}, party: {self.name}, number: A{self.acts}, {fields}}}"
        party = f"parties: [{{id: {self.name}, name: Made Up}}]\n"
        self.ledger.record(submission(party + act_file(act)), "t")

    def _record_prices(self):
        others = list(_CHARGES)[1:]
        self.components = ["energy", *self.random.sample(others, self.random.randint(0, 4))]
        outside = "penalty" if "penalty" in self.components else ""
        for prices, more in (
            (", ".join(map(self._price, self.components)), f"outside_vat: [{outside}]"),
            (self._price("fee", "G"), "commodity: gas"),
        ):
            is_gross = not self.no_vat and self.random.random() < 0.5
            self._record(
                "price_list",
                f"from: 2024-01-01, issued: 2023-12-01, vat_included: {is_gross}, {more}, "
                f"proration: months+days/365, prices: [{prices}]",
            )

    def _advances(self):
        advances = []
        for place in range(self.random.choice([0, 0, 1, 3, 12])):
            day = self._day(self.inputs["from"], 300)
            advance = {"day": day, "gross": self._figure(0, 200, 2)}
            if self.random.random() < 0.2:
                advance["vat"] = "0"
            elif len(self.inputs["tariffs"]) > 1 and not self.no_vat:
                advance["rate"] = self.random.choice(["19", "20.0", "23"])
            advances.append(advance | ({"number": f"Z{place}"} if place % 2 else {}))
        return advances

    def _issue(self, **options):
        quote, options = Quote.model_validate(self.inputs), SingleIssue(date=DAY, **options)
        return issue(self.ledger, quote, options, "t").number

    def _import(self):
        """Its net may be up to three euros off. With several rates, no note could then be split."""
        ours, request = self.fresh(), BillRequest.model_validate(self.inputs)
        is_off = len(ours.taxes) == 1 and ours.net > 0 and self.random.random() < 0.8
        off = self._figure(0, 3, 2) if is_off else Decimal()
        billed = amounts(ours.net + off, ours.vat + round(off * ours.taxes[0].rate / 100, 2))
        number, self.imported_due = f"F/{self.name}", billed.gross - ours.advances.gross

        def decide(head):
            pending = PendingEvents(self.ledger, head, IssueOptions())
            import_bill(pending, self.name, number, DAY, request, billed)
            return Decision(pending.events, number)

        return self.ledger.commit(decide, "t").answer

    def _later_act(self):
        start = self._day(self.inputs["from"] - timedelta(30), 90)
        return f"issued: {DAY + timedelta(self.acts)}, from: {start}"

    def _amend(self):
        price = self._price(self.random.choice(self.components))
        self._record("amendment", f"amends: A1, {self._later_act()}, prices: [{price}]")

    def _cap(self):
        price = f"tariff: {self.name}/T, component: energy, price: {self._figure(0, 40, 3)}"
        self._record("cap", f"{self._later_act()}, prices: [{{{price}, unit: EUR/MWh}}]")

    def _correct(self):
        changes = [{"kwh": self._kwh()}, {"to": self._day(self.inputs["from"], 280)}]
        self.inputs |= self.random.choice([*changes, {"vat_date": date(2025, 6, 30)}])
        self._issue(corrects=self.number)

    def _correct_advances(self):
        kept = [each for each in self.inputs["advances"] if self.random.random() < 0.7]
        self.inputs["advances"] = [*kept, *self._advances()[:2]]
        self._issue(corrects=self.number)

    def _settle(self):
        options = SettleOptions(date=DAY, supply_point=self.name, mismatches=True)
        settlement = settle(self.ledger, options, "t")
        assert list(settlement.unsettled) == []
        numbers = [note.number for note in settlement.documents]
        self.notes += numbers
        return numbers
