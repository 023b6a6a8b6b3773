"""Random acts, crowded into four months so that they meet."""

from calendar import monthrange
from datetime import date, timedelta

FIRST, LAST = date(2023, 12, 1), date(2024, 3, 31)
EDGES = [FIRST + timedelta(n) for n in (0, 14, 31, 45, 62, 76, 91, 105)]
PRORATIONS = ["days/365", "days/actual", "months+days/365", "months+days/actual"] * 3 + ["months"]
KEYS = {
    "S": [
        {"component": "fee"},
        {"component": "energy", "when": {"zone": "x"}},
        {"component": "energy", "when": {"zone": "y"}},
    ],
    "D": [
        {"component": "fee"},
        {"component": "energy", "band": "VT"},
        {"component": "energy", "band": "NT"},
    ],
    "P": [{"component": "fee"}, {"component": "energy", "rule": {"plus": "acme/spot"}}],
}
EXCESS = {
    "tariff": "P",
    "component": "excess",
    "rule": {"period": "month", "count": {"of": "kwh", "above": "100"}},
}
"""Only some acts have this charge, and only a bill of one calendar month can judge it."""
MONTHS = [edge for edge in EDGES if edge.day == 1]
FEES = [("1.50", "EUR/month"), ("18", "EUR/year"), ("0.65", "EUR/month"), ("99.99", "EUR/month")]
RATES = [("0.105", "EUR/kWh"), ("105", "EUR/MWh"), ("0.0452", "EUR/kWh"), ("126.0001", "EUR/MWh")]


def chance(random, percent):
    return random.randrange(100) < percent


def period(random):
    first = random.choice(EDGES)
    ends = [edge - timedelta(1) for edge in EDGES if edge > first]
    return {"from": first} | ({"to": random.choice(ends)} if ends and chance(random, 25) else {})


def priced(random, keys):
    figures = (random.choice(FEES if key["component"] == "fee" else RATES) for key in keys)
    return [key | {"price": p, "unit": unit} for key, (p, unit) in zip(keys, figures, strict=True)]


def keys_of(tariffs):
    return [{"tariff": tariff, **key} for tariff in tariffs for key in KEYS[tariff]]


def schedule(random, kind, tariffs, replaces):
    act = {
        "kind": kind,
        "tariffs": tariffs,
        "replaces": replaces,
        "proration": random.choice(PRORATIONS),
        "vat_included": chance(random, 25),
        **period(random),
    }
    if chance(random, 80):
        act["issued"] = random.choice(EDGES)
    if kind != "cap" and chance(random, 40):
        act["activity"] = "supply"
    if chance(random, 93):
        act["prices"] = priced(random, keys_of(tariffs))
        act["prices"] += priced(random, [EXCESS]) if "P" in tariffs and chance(random, 40) else []
    return act


def market_cap(random, replaces):
    """A cap on the energy of all who supply it, in one of the shapes that regulations have."""
    days = period(random)
    then = {"of": "charged", "on": random.choice([e for e in EDGES if e <= days["from"]])}
    summed = then | {"summed_with": ["fee"], "pro_rata": chance(random, 50), "at_most": "110"}
    figure, unit, relative = random.choice(
        [
            ("70", "EUR/MWh", None),
            ("0.943084", "multiple", then | {"by": "times", "unit": "EUR/MWh"}),
            ("31.24", "EUR/MWh", {"by": "minus", "of": "charged"}),
            ("0.85", "multiple", summed | {"by": "times", "unit": "EUR/MWh"}),
            ("2", "EUR/MWh", summed | {"by": "plus"}),
        ]
    )
    price = {"tariff": "*/electricity-supply", "component": "energy", "price": figure, "unit": unit}
    act = {"kind": "market", "replaces": replaces, "vat_included": chance(random, 40), **days}
    return act | {"issued": random.choice(EDGES), "prices": [price | {"relative": relative}]}


def amendment(random, base, issued):
    keys = keys_of(base["tariffs"])
    contents = [
        {"prices": priced(random, random.sample(keys, 2))},
        {"prices": priced(random, keys), "replaces_all_prices": True},
        {"prices": priced(random, random.sample(keys, 1)), "extends": True},
        {"withdraws": [keys[0]]},
        {},
    ]
    [content] = random.choices(contents, [8, 3, 3, 2, 1])
    return (
        {"kind": "amendment", "amends": base["number"], "issued": issued} | period(random) | content
    )


def series(random, month):
    values = {f"{month:%Y-%m}": random.choice(["50", "61.5", "-3"])}
    return {"kind": "series", "name": "spot", "unit": "EUR/MWh", "values": values}


def inputs(random):
    """What a bill is asked for."""
    first = random.choice([*EDGES, *MONTHS, FIRST + timedelta(random.randrange(90))])
    month_end = first.replace(day=monthrange(first.year, first.month)[1])
    last = random.choice([month_end, month_end, first + timedelta(random.choice([0, 45, 90]))])
    return {
        "tariff": random.choice("SDPP"),
        "from": first,
        "to": min(last, LAST),
        "vat_date": random.choice(EDGES) if chance(random, 30) else None,
        **{name: quantity(random) for name in ("kwh_vt", "kwh_nt")},
    }


def quantity(random):
    return f"{random.randrange(5000)}.{random.randrange(10**4)}"
