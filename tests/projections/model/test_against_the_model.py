"""Random histories of every kind of act, answered by the product and by the naive model."""

import json
from datetime import date, timedelta
from fractions import Fraction
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from ledger.application import Ledger
from ledger.questions import PriceQuestion
from projections.refusals import BadInput, Conflict, Refusal
from tests.desk import Desk, submission
from tests.projections.model import histories
from tests.projections.model.histories import EDGES, FIRST, KEYS, LAST, chance
from tests.projections.model.naive import Naive, Refused

SCHEDULES = ("decision", "price_list", "cap")
seeds = st.integers(0, 2**32).map(Random)


def outcome(ask, *arguments, **fields):
    try:
        return ask(*arguments, **fields)
    except (Refusal, Refused):
        return None


class Histories(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = TemporaryDirectory()
        self.desk = Desk(Path(self.folder.name) / "ledger.sqlite")
        self.acts, self.remembered, self.steps = {}, [], 0

    def teardown(self):
        self.desk.ledger.__exit__()
        self.folder.cleanup()

    def pick(self, random, *kinds):
        return random.choice([act for act in self.acts.values() if act["kind"] in kinds])

    def clashes(self, acts):
        model = Naive(acts)
        pairs = [(day, t, p) for day in EDGES for t in KEYS for p in model.overlaps(t, day)]
        found = {(day, t, a["number"], b["number"]) for day, t, (a, b) in pairs}
        return found | {(day, "VAT") for day in EDGES if len(model.taxes(day)) > 1}

    def record(self, act, corrects=None):
        """The product refuses an act for a conflict exactly when the model sees a new one."""
        self.steps += 1
        act = act | {"party": "acme", "number": corrects or f"N{self.steps}"}
        entry = act
        if corrects:
            entry = {"kind": "correction", "party": "acme", "corrects": corrects, "act": act}
            entry["reason"] = f"slip {self.steps}"
        after = self.acts | {act["number"]: act}
        known, found = self.clashes(self.acts), self.clashes(after)
        text = json.dumps({"acts": [entry]}, default=str)
        if after.get(act.get("amends"), act)["kind"] == "cap":
            text = text.replace('"S"', '"acme/S"').replace('"D"', '"acme/D"')
        try:
            self.desk.ledger.record(submission(text), "test")
        except Conflict:
            # Within a clash that a ruling left, a further clashing key is refused too.
            assert act["kind"] != "annulment"
            assert found - known or found & known
        except BadInput as refusal:
            if " has no " not in str(refusal):  # It withdraws or caps what was never priced.
                raise
        else:
            assert act["kind"] == "annulment" or not found - known
            self.acts = after

    @initialize(random=seeds)
    def begin(self, random):
        self.record({"kind": "tax", "rate": "20", "from": date(2020, 1, 1)})
        first = histories.schedule(random, "decision", list(KEYS), [])
        first.pop("to", None)
        prices = histories.priced(random, histories.keys_of(KEYS))
        self.record(first | {"from": FIRST, "prices": prices})

    @rule(random=seeds, kind=st.sampled_from(SCHEDULES))
    def issue(self, random, kind):
        own = [number for number, act in self.acts.items() if act["kind"] == kind]
        tariffs = random.choice([["S"], ["D"], ["S", "D"], ["S", "D"]])
        replaces = own[-1:] if chance(random, 80) else []
        self.record(histories.schedule(random, kind, tariffs, replaces))

    @rule(random=seeds)
    def amend(self, random):
        taken = {act.get("issued") for act in self.acts.values()}
        free = [day for n in range(120) if (day := FIRST + timedelta(n)) not in taken]
        self.record(histories.amendment(random, self.pick(random, *SCHEDULES), random.choice(free)))

    @rule(random=seeds)
    def repeal(self, random):
        day = random.choice(EDGES[3:])
        earlier = [edge for edge in [*EDGES, day - timedelta(1)] if edge < day]
        before = [self.figures("D", "x", edge) for edge in earlier]
        target = self.pick(random, *SCHEDULES, "amendment")["number"]
        self.record(
            {"kind": "repeal", "repeals": target, "from": day, "issued": random.choice(EDGES)}
        )
        assert [self.figures("D", "x", edge) for edge in earlier] == before

    @rule(random=seeds)
    def annul(self, random):
        target = random.choice(list(self.acts)[2:] or ["N2"])
        issued, revives = random.choice(EDGES), chance(random, 75)
        self.record({"kind": "annulment", "annuls": target, "issued": issued, "revives": revives})

    @rule(random=seeds)
    def correct(self, random):
        old = self.pick(random, *SCHEDULES, "amendment")
        if old["kind"] == "amendment":
            new = histories.amendment(random, self.acts[old["amends"]], old["issued"])
        else:
            new = histories.schedule(random, old["kind"], old["tariffs"], old["replaces"])
        self.record(new, corrects=old["number"])

    @rule(random=seeds)
    def change_vat(self, random):
        last = [number for number, act in self.acts.items() if act["kind"] == "tax"][-1]
        rate, start = random.choice(["19", "20", "23"]), random.choice(EDGES)
        self.record({"kind": "tax", "rate": rate, "from": start, "replaces": [last]})

    def settings_for(self, zone):
        """An attribute is known only while some act on record uses it."""
        keys = (price for act in self.acts.values() for price in act.get("prices", ()))
        return {"zone": zone} if any("when" in key for key in keys) else {}

    def figures(self, tariff, zone, day, **as_of):
        pairs = [f"{name}={value}" for name, value in self.settings_for(zone).items()]
        answer = outcome(self.desk.price, day, f"acme/{tariff}", set=pairs, **as_of)
        return answer and {
            (row.component, row.band): (str(row.price), row.unit, row.set_by, row.act)
            for row in answer.prices
        }

    @invariant()
    def prices_agree(self):
        random = Random(repr(self.acts))
        for day in EDGES:
            tariff, zone = random.choice("SD"), random.choice("xy")
            issued_by = random.choice([None, None, *EDGES[3:]])
            billed = outcome(Naive(self.acts, issued_by).billed, tariff, zone, day)
            expected = billed and {
                charge: (price["price"], price["unit"], set_by["number"], base["number"])
                for charge, (price, set_by, base) in billed.items()
            }
            assert self.figures(tariff, zone, day, issued_by=issued_by) == expected

    @invariant()
    def bills_agree(self):
        random = Random(repr(self.acts))
        for tariff in KEYS:
            first = random.choice([*EDGES, FIRST + timedelta(random.randrange(90))])
            last = min(first + timedelta(random.choice([0, 30, 45, 90])), LAST)
            kwh = {
                band: f"{random.randrange(5000)}.{random.randrange(10**4)}" for band in ("VT", "NT")
            }
            exact = {band: Fraction(text) for band, text in kwh.items()}
            expected = outcome(Naive(self.acts).bill, tariff, "x", first, last, exact)
            fields = {"kwh_vt": kwh["VT"], "kwh_nt": kwh["NT"], "set": self.settings_for("x")}
            bill = outcome(self.desk.bill, first, last, [f"acme/{tariff}"], **fields)
            assert (bill is None) == (expected is None)
            if bill:
                lines = {(x.component, x.band, x.start, x.end): x.amount for x in bill.lines}
                assert (lines, bill.net, bill.vat) == expected
                used = sum(line.quantity for line in bill.lines if line.component == "energy")
                assert used == sum(exact.values())

    @invariant()
    def old_positions_never_change_and_a_rebuilt_projection_agrees(self):
        day = Random(repr(self.acts)).choice(EDGES)
        now = PriceQuestion(on=day, position=self.desk.head)
        self.remembered.append((now, outcome(self.desk.ledger.price, "acme/D", now)))
        with Ledger.open(self.desk.path) as rebuilt:
            for question, answer in (*self.remembered[::4], self.remembered[-1]):
                assert outcome(self.desk.ledger.price, "acme/D", question) == answer
                assert outcome(rebuilt.price, "acme/D", question) == answer


TestHistories = Histories.TestCase
TestHistories.settings = settings(max_examples=60, stateful_step_count=14)
