"""Seeded random ledgers with every kind of act and clause, and random questions about them."""

import json
from datetime import date, timedelta

from events.refusals import Refusal
from tests.desk import submission
from tests.projections.model.histories import FEES, PRORATIONS, RATES, chance

FIRST = date(2023, 10, 1)
EDGES = [FIRST + timedelta(n) for n in range(0, 400, 23)]
COUNTED = {"count": {"of": "breaker", "unit": "A"}}
KEYS = {
    "S": [
        {"component": "fee"},
        {"component": "energy", "when": {"zone": "x"}},
        {"component": "energy", "when": {"zone": "y"}},
    ],
    "D": [
        {"component": "fee", "rule": COUNTED},
        {"component": "energy", "band": "VT"},
        {"component": "energy", "band": "NT"},
    ],
    "P": [{"component": "fee"}, {"component": "energy"}],
}
EXTRAS = [
    {"component": "levy"},
    {"component": "aid", "when": {"zone": "x"}, "optional": True},
    {"component": "spot", "rule": {"plus": "state/spot"}},
    {"component": "excess", "rule": {"period": "month", "count": {"of": "kwh", "above": "100"}}},
]


def some_day(random):
    return random.choice(EDGES) + timedelta(random.choice([0, 0, -1, random.randrange(23)]))


def _days(random):
    first = random.choice(EDGES)
    last = first + timedelta(23 * random.randrange(1, 8) - 1)
    return {"from": first} | ({"to": last} if chance(random, 25) else {})


def _prices(random, keys, act):
    for key in keys:
        figure, unit = random.choice(FEES if key["component"] == "fee" else RATES)
        price = key | {"price": figure, "unit": unit}
        if chance(random, 3):
            price |= {"evidence": "inferred", "reason": "made up"}
        if chance(random, 8):
            turn = act["from"] + timedelta(random.randrange(1, 20))
            yield price | {"to": turn - timedelta(1)}
            price |= {"from": turn + timedelta(chance(random, 20)), "price": "0.0777"}
        yield price


def _keys(tariffs):
    return [{"tariff": name, **key} for name in tariffs for key in KEYS[name[-1]]]


def _clauses(random):
    eligibility = {"about": "made up", "requires": {"zone": random.choice("xy")}}
    clauses = {
        "defaults": {"zone": random.choice("xy")},
        "eligibility": [eligibility | {"tariffs": random.choice([[], ["S"]])}],
        "conflicts": [{"about": "made up", "from": (day := some_day(random)), "to": day}],
    }
    return {name: value for name, value in clauses.items() if chance(random, 12)}


class MadeUpActs:
    """Records random acts, each in a commit of its own. It goes on past those that are refused."""

    def __init__(self, ledger, random):
        self._ledger, self._random, self._acts, self._tried = ledger, random, {}, 0
        self._record({"kind": "tax", "party": "state", "rate": "20", "from": date(2020, 1, 1)})
        values = {f"{day:%Y-%m}": "61.5" for day in EDGES[:12]}
        spot = {"kind": "series", "name": "spot", "unit": "EUR/MWh", "values": values}
        self._record(spot | {"party": "state"})
        keys = _keys(KEYS)
        first = {"kind": "decision", "party": "acme", "from": FIRST, "tariffs": list(KEYS)}
        first |= {"proration": "months+days/365", "attributes": [{"name": "breaker", "unit": "A"}]}
        self._record(first | {"prices": list(_prices(random, keys, first))})

    def record_one(self):
        """Return what came of it: the receipt or the refusal."""
        random, corrects = self._random, None
        makers = [self._amendment, self._pricing_act, self._repeal, self._annulment, self._tax]
        [make] = random.choices(makers, [10, 6, 1, 1, 1])
        act = make()
        if chance(random, 12):
            alike = [n for n, old in self._acts.items() if old["kind"] == act["kind"]]
            corrects = random.choice(alike[1:] or [None])
        return self._record(act, corrects)

    def _record(self, act, corrects=None):
        self._tried += 1
        entry = act = act | {"number": corrects or f"N{self._tried}"}
        if corrects:
            entry = {"kind": "correction", "party": act["party"], "corrects": corrects, "act": act}
            entry["reason"] = f"slip {self._tried}"
        try:
            text = json.dumps({"acts": [entry]}, default=str)
            receipt = self._ledger.record(submission(text), "test")
        except Refusal as refusal:
            return refusal
        self._acts[act["number"]] = act
        return receipt

    def _of_kind(self, *kinds):
        return [act for act in self._acts.values() if act["kind"] in kinds]

    def _pricing_act(self):
        random = self._random
        kind = random.choice(["decision", "price_list", "cap"])
        tariffs = random.choice([["S"], ["D", "P"], list(KEYS), list(KEYS)])
        act = {"kind": kind, "party": "acme", **_days(random), **_clauses(random)}
        act |= {"proration": random.choice(PRORATIONS), "vat_included": chance(random, 25)}
        act["replaces"] = [old["number"] for old in self._of_kind(kind)[-1:] if chance(random, 85)]
        if kind == "cap":
            act |= {"party": "state", "stands_alone": chance(random, 40), "eligibility": []}
            act["attributes"] = [{"name": "breaker", "unit": "A"}]
            tariffs = [f"acme/{name}" for name in tariffs]
        if kind == "price_list" and chance(random, 50):
            act["under"] = [random.choice(self._of_kind("decision"))["number"]]
        keys = _keys(tariffs)
        if kind != "cap" and chance(random, 40):
            extra = {"tariff": tariffs[-1], **random.choice(EXTRAS)}
            keys = [extra] if chance(random, 30) else [*keys, extra]
        act |= {"tariffs": tariffs, "issued": random.choice([None, *EDGES])}
        if chance(random, 92):
            return act | {"prices": list(_prices(random, keys, act))}
        return act | random.choice([{}, {"tariffs": []}, {"from": None}])

    def _amendment(self):
        random = self._random
        base = random.choice(self._of_kind("decision", "price_list", "cap")[-4:])
        act = {"kind": "amendment", "party": base["party"], "amends": base["number"]}
        act |= _days(random) | {"issued": random.choice([None, *EDGES[::3]])}
        keys = _keys(base["tariffs"] or ["P"]) + _keys(["P"] * chance(random, 5))
        bare = [{name: v for name, v in key.items() if name != "rule"} for key in keys]
        contents = [
            {"prices": list(_prices(random, random.sample(bare, 2), act)), **_clauses(random)},
            {"prices": list(_prices(random, keys, act)), "replaces_all_prices": True},
            {"prices": list(_prices(random, bare[:1], act)), "extends": True},
            {"withdraws": bare[:1]},
            {},
        ]
        return act | random.choices(contents, [16, 3, 3, 2, 1])[0]

    def _repeal(self):
        old = self._random.choice(self._of_kind("decision", "price_list", "cap", "amendment"))
        act = {"kind": "repeal", "party": old["party"], "repeals": old["number"]}
        return act | {"from": self._random.choice(EDGES[6:])}

    def _annulment(self):
        random, acts = self._random, list(self._acts.values())
        old = random.choice(acts[3:] or acts)
        act = {"kind": "annulment", "party": old["party"], "annuls": old["number"]}
        return act | {"issued": random.choice(EDGES), "revives": chance(random, 60)}

    def _tax(self):
        act = {"kind": "tax", "party": "state", "replaces": [self._of_kind("tax")[-1]["number"]]}
        return act | {"rate": self._random.choice(["19", "23"]), "from": some_day(self._random)}


def _customer(random):
    given = {"zone": random.choice("xxyyz"), "breaker": random.choice(["16", "25", "25.5"])}
    given["zone"] = given["zone"] if chance(random, 20) else given["zone"].replace("z", "x")
    return {name: value for name, value in given.items() if chance(random, 90)}


def _options(random):
    options = {"issued_by": str(some_day(random))} if chance(random, 60) else {}
    return options | ({"strict": "true"} if chance(random, 10) else {})


def price_question(random):
    """Return a tariff, and the parameters of a question for its price."""
    customer = _customer(random) if chance(random, 30) else {}
    asked = {"on": str(some_day(random)), "set": [f"{n}:{v}" for n, v in customer.items()]}
    return f"acme/{random.choice('SDP')}", asked | _options(random)


def quote(random):
    first = some_day(random)
    first = first.replace(day=1) if chance(random, 30) else first
    last = first + timedelta(random.choice([0, 29, 30, 90, 364, random.randrange(200)]))
    tariffs = [f"acme/{name}" for name in random.sample("SDP", random.choice([1, 1, 1, 2]))]
    asked = {"tariffs": tariffs, "from": str(first), "to": str(last), "set": _customer(random)}
    for register in ["kwh"] if chance(random, 25) else ["kwh_vt", "kwh_nt"]:
        asked[register] = f"{random.randrange(5000)}.{random.randrange(10**4)}"
    if chance(random, 15):
        asked["vat_date"] = str(some_day(random))
    if chance(random, 15):
        asked["changes"] = [{"from": str(some_day(random)), "set": {"zone": "y", "breaker": "32"}}]
    return asked | _options(random)
