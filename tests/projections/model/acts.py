"""A state machine that records random acts of every kind, and holds answers against the model."""

import json
from bisect import bisect_right
from datetime import date, timedelta
from fractions import Fraction
from functools import cache

from events.refusals import BadInput, Conflict, Refusal
from ledger.application import Ledger
from ledger.queries.questions import FeedQuestion, PriceQuestion, Quote
from tests.desk import submission
from tests.projections.model import histories
from tests.projections.model.histories import EDGES, FIRST, KEYS, MONTHS, chance
from tests.projections.model.naive import KW, KWH, Naive, Refused

SCHEDULES = ("decision", "price_list", "cap")


def outcome(ask, *arguments, **fields):
    try:
        return ask(*arguments, **fields)
    except (Refusal, Refused):
        return None


def by_rate(taxes):
    pairs = {tax.rate: (Fraction(tax.net), Fraction(tax.vat)) for tax in taxes}
    return {rate and Fraction(rate): pair for rate, pair in pairs.items() if any(pair)}


def as_written(act):
    """Add to an act of the model what only the product needs to be told."""
    if act["kind"] == "correction":
        return act | {"act": as_written(act["act"])}
    if act["kind"] in ("decision", "price_list"):
        size = {"approved_for": {"kw": KW, "kwh": KWH}}
        return act | {"tariffs": [{"code": code, **size} for code in act["tariffs"]]}
    return act | {"kind": "cap"} if act["kind"] == "market" else act


class Model(Naive):
    """The naive model, made quick: nothing in these histories changes between two edges."""

    def __init__(self, acts, issued_by=None):
        super().__init__(acts, issued_by)
        for name in ("billed", "rate", "spot_prices", "_charges", "all_clashes"):
            setattr(self, name, cache(getattr(self, name)))

    _charges = Naive.charges

    def charges(self, tariff, day, vat_date):
        return self._charges(tariff, EDGES[bisect_right(EDGES, day) - 1], vat_date)

    def answer(self, tariff, zone, day):
        """All that the model knows of a price."""
        billed = outcome(self.billed, tariff, zone, day)
        return billed and {
            charge: (price, set_by["number"], base["proration"], base["vat_included"], net, rate)
            for charge, (price, set_by, base) in billed.items()
            for net, rate in [(outcome(self.net, price, set_by, base), outcome(self.rate, day))]
        }

    def all_clashes(self):
        return {(day, clash) for day in EDGES for clash in self.clashes(KEYS, day)}


def assert_names_all_that_moved(tariffs, before, after):
    named = {entry.tariff: [days.period for days in entry.days] for entry in tariffs}
    for tariff, day in ((tariff, day) for tariff in KEYS for day in EDGES):
        moved = any(before.answer(tariff, z, day) != after.answer(tariff, z, day) for z in "xy")
        if tariff == "P" and after.answer(tariff, "x", day):
            moved |= before.spot_prices(day) != after.spot_prices(day)
        assert not moved or any(day in days for days in named.get(f"acme/{tariff}", ()))


class Acts:
    """A method that takes `random` is a step or a check."""

    def __init__(self, desk):
        self.desk, self.ledger, self.model = desk, desk.ledger, Model({})
        self.remembered, self.steps = [], 0

    @property
    def acts(self):
        return self.model.acts

    def pick(self, random, *kinds):
        return random.choice([act for act in self.acts.values() if act["kind"] in kinds])

    def record(self, act, corrects=None):
        """The product refuses an act for a conflict exactly when the model sees a new one."""
        self.steps += 1
        act = act | {"party": "acme", "number": corrects or f"N{self.steps}"}
        entry = act
        if corrects:
            entry = {"kind": "correction", "party": "acme", "corrects": corrects, "act": act}
            entry["reason"] = f"slip {self.steps}"
        after = Model(self.acts | {act["number"]: act})
        is_refused = act["kind"] != "annulment" and after.all_clashes() - self.model.all_clashes()
        text = json.dumps({"acts": [as_written(entry)]}, default=str)
        if after.acts.get(act.get("amends"), act)["kind"] == "cap":
            for tariff in KEYS:
                text = text.replace(f'"{tariff}"', f'"acme/{tariff}"')
        try:
            self.commit(text, act["number"], after)
        except Conflict:
            assert is_refused
        except BadInput as refusal:
            if " has no " not in str(refusal):  # It withdraws or caps what was never priced.
                raise
        else:
            assert not is_refused

    def commit(self, text, number, after):
        """The feed names every tariff and day whose answer changed."""
        head, before = self.desk.head, self.model
        self.ledger.record(submission(text), "test")
        self.model = after
        [changes] = self.ledger.feed(FeedQuestion(after=head)).changes
        assert_names_all_that_moved(changes.tariffs, before, after)

    def record_first_acts(self, random):
        decision = histories.schedule(random, "decision", list(KEYS), [])
        decision.pop("to", None)
        prices = histories.priced(random, histories.keys_of(KEYS))
        acts = [
            {"kind": "tax", "rate": "20", "from": date(2020, 1, 1)},
            decision | {"from": FIRST, "issued": FIRST, "prices": prices},
            *(histories.series(random, month) for month in MONTHS),
        ]
        acts = [act | {"party": "acme", "number": f"F{n}"} for n, act in enumerate(acts)]
        self.ledger.record(
            submission(json.dumps({"acts": [*map(as_written, acts)]}, default=str)), "test"
        )
        self.model = Model({act["number"]: act for act in acts})

    def set_prices(self, random):
        kind = random.choice(SCHEDULES)
        own = [number for number, act in self.acts.items() if act["kind"] == kind]
        tariffs = random.choice([["S"], ["D"], ["P"], ["S", "D"], list(KEYS), list(KEYS)])
        replaces = own[-1:] if chance(random, 80) else []
        self.record(histories.schedule(random, kind, tariffs, replaces))

    def cap_the_market(self, random):
        own = [number for number, act in self.acts.items() if act["kind"] == "market"]
        self.record(histories.market_cap(random, own[-1:] if chance(random, 80) else []))

    def cite_a_decision(self, random):
        """Its prices are unknown, but for those that an amendment then sets. A list is under it."""
        for kind in ("price_list", "decision"):
            own = [number for number, act in self.acts.items() if act["kind"] == kind]
            act = histories.schedule(random, kind, list(KEYS), own[-1:]) | {"from": FIRST}
            self.record({k: v for k, v in act.items() if k != "prices" or kind == "price_list"})
        self.amend(random, [act for act in self.acts.values() if act["kind"] == "decision"][-1])

    def amend(self, random, base=None):
        taken = {act.get("issued") for act in self.acts.values()}
        free = [day for n in range(120) if (day := FIRST + timedelta(n)) not in taken]
        base = base or self.pick(random, *SCHEDULES)
        act = histories.amendment(random, base, random.choice(free))
        if chance(random, 40) and "P" in base["tariffs"] and "replaces_all_prices" not in act:
            act["prices"] = histories.priced(random, [histories.EXCESS])
        self.record(act)

    def repeal(self, random):
        day = random.choice(EDGES[3:])
        earlier = [edge for edge in [*EDGES, day - timedelta(1)] if edge < day]
        before = [self.figures("D", "x", edge) for edge in earlier]
        target = self.pick(random, *SCHEDULES, "amendment")["number"]
        self.record(
            {"kind": "repeal", "repeals": target, "from": day, "issued": random.choice(EDGES)}
        )
        assert [self.figures("D", "x", edge) for edge in earlier] == before

    def annul(self, random):
        numbers = list(self.acts)
        target = random.choice([*numbers[6:], random.choice(numbers[1:6])])
        issued, revives = random.choice(EDGES), chance(random, 75)
        self.record({"kind": "annulment", "annuls": target, "issued": issued, "revives": revives})

    def correct_an_act(self, random):
        old = self.pick(random, *SCHEDULES, "amendment", *random.choice([(), ("tax", "series")]))
        if old["kind"] == "amendment":
            new = histories.amendment(random, self.acts[old["amends"]], old["issued"])
        elif old["kind"] == "series":
            new = histories.series(random, date.fromisoformat(f"{min(old['values'])}-01"))
        elif old["kind"] == "tax":
            new = old | {"rate": random.choice(["19", "20", "23"])}
        elif chance(random, 40):
            new = old | {"vat_included": not old["vat_included"]}
        else:
            new = histories.schedule(random, old["kind"], old["tariffs"], old["replaces"])
        self.record(new, corrects=old["number"])

    def change_vat(self, random):
        last = [number for number, act in self.acts.items() if act["kind"] == "tax"][-1]
        rate, start = random.choice(["19", "20", "23"]), random.choice(EDGES)
        self.record({"kind": "tax", "rate": rate, "from": start, "replaces": [last]})

    def publish_a_series(self, random):
        self.record(histories.series(random, random.choice(MONTHS)))

    def settings_for(self, zone):
        """An attribute is known only while some act on record uses it."""
        keys = (price for act in self.acts.values() for price in act.get("prices", ()))
        return {"zone": zone} if any("when" in key for key in keys) else {}

    def figures(self, tariff, zone, day, **as_of):
        pairs = [f"{name}={value}" for name, value in self.settings_for(zone).items()]
        answer = outcome(self.desk.price, day, f"acme/{tariff}", set=pairs, **as_of)
        return answer and {
            (row.component, row.band): (Fraction(row.price), row.unit, row.set_by, row.act)
            for row in answer.prices
        }

    def quote(self, inputs):
        fields = {name: value for name, value in inputs.items() if value and name != "tariff"}
        settings = self.settings_for("x") if inputs["tariff"] == "S" else {}
        return Quote.model_validate(
            fields | {"tariffs": [f"acme/{inputs['tariff']}"], "set": settings}
        )

    def prices_agree(self, random):
        for day in random.sample(EDGES, 5):
            tariff, zone = random.choice("SDP"), random.choice("xy")
            issued_by = random.choice([None, None, *EDGES[3:]])
            billed = outcome(Naive(self.acts, issued_by).billed, tariff, zone, day)
            expected = billed and {
                charge: (Fraction(price["price"]), price["unit"], set_by["number"], base["number"])
                for charge, (price, set_by, base) in billed.items()
            }
            assert self.figures(tariff, zone, day, issued_by=issued_by) == expected

    def bills_agree(self, random):
        for inputs in (histories.inputs(random) for _ in range(2)):
            expected = outcome(self.model.bill, inputs)
            bill = outcome(self.ledger.bill, self.quote(inputs))
            assert (bill is None) == (expected is None)
            if bill:
                lines = {(x.component, x.band, x.start, x.end): x.amount for x in bill.lines}
                unjudged = {entry.end for entry in bill.not_judged if entry.end <= bill.end}
                assert (lines, by_rate(bill.taxes), unjudged) == expected
                used = sum(line.quantity for line in bill.lines if line.component == "energy")
                assert used == Fraction(inputs["kwh_vt"]) + Fraction(inputs["kwh_nt"])

    def old_positions_never_change_and_a_rebuilt_projection_agrees(self, random):
        day = random.choice(EDGES)
        now = PriceQuestion(on=day, position=self.desk.head)
        self.remembered.append((now, outcome(self.ledger.price, "acme/D", now)))
        with Ledger.open(self.desk.path) as rebuilt:
            for question, answer in (
                random.choice(self.remembered),
                self.remembered[-1],
            ):
                assert outcome(self.ledger.price, "acme/D", question) == answer
                assert outcome(rebuilt.price, "acme/D", question) == answer
