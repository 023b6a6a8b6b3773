"""Random histories of acts, bills and settlements, followed by the product and by the naive model.

`acts.py` has the steps that record acts. This adds the accounts, and the rules that they must keep.
"""

import os
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from random import Random

import pytest

from ledger.accounts import batches, issuing, reports, settling, undoing
from ledger.reviewing import reviewers
from ledger.state.as_of import AsOf
from tests.desk import submission
from tests.projections.model import histories
from tests.projections.model.acts import Acts, Model, assert_names_all_that_moved, by_rate, outcome
from tests.projections.model.histories import EDGES, LAST, chance
from tests.projections.model.naive import added, totals


@dataclass
class Kept:
    """What the model remembers of a bill."""

    inputs: dict
    charged: dict
    """By rate. Another system's totals stand under None."""
    is_imported: bool = False
    is_cancelled: bool = False
    unjudged: set = field(default_factory=set)
    """When it was last charged."""
    new_acts: set = field(default_factory=set)
    """Recorded or corrected since then."""


def euros(amount):
    return Decimal(amount.numerator) / amount.denominator


class Accounts(Acts):
    def __init__(self, desk):
        super().__init__(desk)
        self.bills = {}

    def fresh(self, kept, model=None):
        return outcome((model or self.model).bill, kept.inputs)

    def settlement(self, **options):
        return settling.settle(self.ledger, settling.SettleOptions(**options), "test")

    def named_by_settle(self):
        found = self.settlement(dry_run=True)
        return {entry.bill for entry in (*found.documents, *found.unsettled)}

    def commit(self, text, number, after):
        """A dry run names what a settlement then does, and the act's impact names no less."""
        before, pending = self.model, self.named_by_settle()
        preview = self.ledger.record(submission(text), "test", dry_run=True)
        previewed = {bill.number for bill in preview.effects.bills}
        super().commit(text, number, after)
        assert_names_all_that_moved(preview.effects.tariffs, before, after)
        named = self.named_by_settle()
        assert named - pending <= previewed <= named
        impact = {
            bill.number for bill in reports.impact_of(self.ledger, f"acme/{number}", AsOf()).bills
        }
        for name, kept in self.bills.items():
            kept.new_acts.add(number)
            old, new = (bill and bill[1:] for bill in (self.fresh(kept, before), self.fresh(kept)))
            if old != new and not kept.is_cancelled:
                assert name in impact
                assert name in previewed or name not in named

    def issue(self, random):
        inputs, options = histories.inputs(random), issuing.SingleIssue(supply_point=self.new_id())
        issued = outcome(issuing.issue, self.ledger, self.quote(inputs), options, "test")
        expected = outcome(self.model.bill, inputs)
        assert (issued is None) == (expected is None)
        if issued:
            self.bills[issued.number] = Kept(inputs, expected.taxes, unjudged=expected.unjudged)

    def take_over(self, random):
        """Another system billed by the acts issued until then, and sometimes made a mistake."""
        inputs = histories.inputs(random) | {"vat_date": None}
        day = random.choice([edge for edge in (*EDGES, LAST) if edge >= inputs["to"]])
        quote = self.quote(inputs)
        if theirs := outcome(Model(self.acts, day).bill, inputs):
            net, vat = totals(theirs.taxes)
            net += random.choice([0, 0, 0, Fraction(1, 100), 10_000])
            row = {"number": self.new_id(), "date": day, "tariff": quote.tariffs[0]}
            row |= {name: inputs[name] for name in ("from", "to", "kwh_vt", "kwh_nt")}
            self.import_row(row | quote.attributes, net, vat)
            self.bills[row["number"]] = Kept(inputs, {None: (net, vat)}, is_imported=True)

    def take_over_a_note(self, random):
        """The other system has settled one of its bills itself."""
        for name, kept in self.some(random, lambda kept: kept.is_imported):
            if fresh := self.fresh(kept):
                (net, vat), (old_net, old_vat) = totals(fresh.taxes), totals(kept.charged)
                row = dict.fromkeys(("tariff", "from", "to"), "")
                row |= {"number": self.new_id(), "date": LAST, "corrects": name}
                self.import_row(row, net - old_net, vat - old_vat)
                kept.charged = {None: (net, vat)}

    def correct_a_bill(self, random):
        """Only one band is named, and the other inputs are kept."""
        for name, kept in self.some(random):
            inputs = kept.inputs | {"kwh_vt": histories.quantity(random)}
            quote = self.quote(inputs | {"kwh_nt": None, "vat_date": None})
            done = outcome(
                issuing.issue, self.ledger, quote, issuing.SingleIssue(corrects=name), "test"
            )
            assert (done is None) == (outcome(self.model.bill, inputs) is None)
            if done:
                assert done.vat_date == inputs["vat_date"]
                kept.inputs = inputs

    def cancel(self, random):
        for name, kept in self.some(random):
            undoing.cancel(self.ledger, name, None, "test")
            kept.is_cancelled = True

    def settle(self, random):
        options = {name: chance(random, 30) for name in ("allow_uncertain", "mismatches")}
        settlement = self.settlement(**options)
        self.hold_rules(settlement, **options)
        for note in settlement.documents:
            kept = self.bills[note.bill]
            kept.charged, kept.new_acts = added(kept.charged, by_rate(note.taxes)), set()
            kept.unjudged = set() if kept.is_cancelled else self.fresh(kept).unjudged
        assert self.settlement(**options).documents == ()

    def hold_rules(self, settlement, allow_uncertain=False, mismatches=False):
        notes = {note.bill: note for note in settlement.documents}
        left = {entry.bill: entry.cause for entry in settlement.unsettled}
        for name, kept in self.bills.items():
            fresh, cause, note = self.fresh(kept), left.get(name), notes.get(name)
            assert (cause == "no_price") == (fresh is None and not kept.is_cancelled)
            assert cause != "mismatch" or (kept.is_imported and not mismatches)
            # Unknown is never zero.
            if fresh and not (kept.is_cancelled or kept.is_imported or allow_uncertain):
                is_less_judged = bool(fresh.unjudged - kept.unjudged)
                assert (cause == "uncertain") == is_less_judged
            # A bill that is not reported equals a fresh one, with its notes.
            if not cause:
                right = {} if kept.is_cancelled else fresh.taxes
                charged = added(kept.charged, by_rate(note.taxes) if note else {})
                assert totals(charged) == totals(right) if kept.is_imported else charged == right
            # A note cites what caused it.
            if note:
                assert totals(by_rate(note.taxes)) == (note.net, note.vat)
                assert note.acts or note.inputs or note.cancels or (mismatches and note.unexplained)
                assert kept.is_imported or ({*note.acts} <= kept.new_acts and not note.unexplained)

    def new_id(self):
        self.steps += 1
        return f"X{self.steps}"

    def some(self, random, fits=lambda kept: True):
        """One of the standing bills that fit, if there is any."""
        found = [
            (n, kept) for n, kept in self.bills.items() if fits(kept) and not kept.is_cancelled
        ]
        return random.sample(found, min(len(found), 1))

    def import_row(self, row, net, vat):
        point = row.get("corrects", row["number"])
        row = row | {"supply_point": point, "billed_net": euros(net), "billed_vat": euros(vat)}
        path = Path(self.desk.path).with_name("old.csv")
        path.write_text(f"{','.join(row)}\n{','.join(map(str, row.values()))}\n")
        batches.import_all(self.ledger, path, batches.BatchOptions(decimal="point"), "test")


STEPS = {
    Acts.set_prices: 3,
    Acts.cap_the_market: 3,
    Acts.cite_a_decision: 1,
    Acts.amend: 5,
    Acts.repeal: 1,
    Acts.annul: 2,
    Acts.correct_an_act: 4,
    Acts.change_vat: 2,
    Acts.publish_a_series: 1,
    Accounts.issue: 2,
    Accounts.take_over: 1,
    Accounts.take_over_a_note: 1,
    Accounts.correct_a_bill: 2,
    Accounts.cancel: 1,
    Accounts.settle: 4,
}
"""Each with its weight."""


@pytest.mark.parametrize("seed", range(int(os.environ.get("HISTORIES", "20"))))
def test_a_random_history_keeps_every_rule(untaxed, seed, monkeypatch):
    if seed % 2:  # Every other history settles through the kernel, though its bills are few.
        monkeypatch.setattr(reviewers, "FEWEST_FOR_THE_KERNEL", 1)
    random, machine = Random(seed), Accounts(untaxed)
    machine.record_first_acts(random)
    opening = [Accounts.issue] * 4 + [Accounts.take_over]
    for step in opening + random.choices(list(STEPS), list(STEPS.values()), k=18):
        step(machine, random)
        machine.hold_rules(machine.settlement(dry_run=True))
        if step.__name__ in vars(Acts):
            machine.prices_agree(random)
            machine.bills_agree(random)
            machine.old_positions_never_change_and_a_rebuilt_projection_agrees(random)
