"""Whatever the product records must pass `verify`."""

import os
from contextlib import suppress
from random import Random

import pytest

from events.refusals import Refusal
from ledger.accounts import issuing, settling, undoing
from ledger.proofs.findings import Trust
from ledger.proofs.verification import verify
from ledger.queries.questions import Quote
from ledger.reviewing import reviewers
from tests.desk import submission
from tests.projections.model.test_against_the_model import STEPS, Accounts

VISITS = """
- {kind: price_list, party: acme, number: L, from: 2023-01-01, prices: [
   {tariff: T, component: energy, price: 0.10, unit: EUR/kWh},
   {tariff: T, component: visit, price: 15, unit: EUR}]}"""


class Unchecked(Accounts):
    """Takes the random steps without comparing each with the model."""

    def commit(self, text, number, after):
        self.ledger.record(submission(text), "test")
        self.model = after

    def settle(self, random):
        self.settlement(allow_uncertain=True, mismatches=True)

    def reverse(self, random):
        with suppress(Refusal):
            undoing.reverse(self.ledger, f"N-{random.randrange(1, 9):06}", None, "test")


@pytest.mark.parametrize("seed", range(int(os.environ.get("HISTORIES", "6"))))
def test_a_random_history(untaxed, seed, monkeypatch):
    monkeypatch.setattr(reviewers, "FEWEST_FOR_THE_KERNEL", 1 if seed % 2 else 100)
    random, machine = Random(seed), Unchecked(untaxed)
    machine.record_first_acts(random)
    weights = {step: weight for step, weight in STEPS.items() if step is not Accounts.settle}
    weights |= {Unchecked.settle: 8, Unchecked.reverse: 2}
    opening = [Accounts.issue] * 6 + [Accounts.take_over]
    for step in opening + random.choices(list(weights), list(weights.values()), k=25):
        step(machine, random)
    assert verify(untaxed.ledger.log, Trust()).failures == ()


def test_a_note_for_one_of_two_equal_services(desk):
    desk.record(VISITS)
    asked = {"tariffs": ["acme/T"], "from": "2024-01-01", "to": "2024-01-31", "kwh": "100"}
    for count, options in ((2, {"supply_point": "P"}), (1, {"corrects": "B-000001"})):
        services = [{"component": "visit", "day": "2024-01-10"}] * count
        quote = Quote.model_validate(asked | {"services": services})
        issuing.issue(desk.ledger, quote, issuing.SingleIssue(**options), "test")
    settling.settle(desk.ledger, settling.SettleOptions(), "test")
    note = desk.ledger.log.at(desk.head).data
    assert str(note.net) == "-15.00"
    assert ([str(line.amount) for line in note.lines_before], note.lines_after) == (["15.00"], ())
    undoing.reverse(desk.ledger, note.number, None, "test")
    assert verify(desk.ledger.log, Trust()).failures == ()
