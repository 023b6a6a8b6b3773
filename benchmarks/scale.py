"""4,000 and 40,000 made-up acts of 20 prices each, over 1,000 parties."""

import json
from pathlib import Path

from measure import PRODUCT, medians, run

PARTIES = 1000
SIZES = (4_000, 40_000)
PARTIES_IN_A_FILE = 100


def acts_of(party: str, count: int) -> list[dict[str, object]]:
    """Each year has a decision that replaces the last, and three amendments."""
    acts: list[dict[str, object]] = []
    for n in range(count):
        year, quarter = 2012 + n // 4, n % 4
        act = {
            "party": party,
            "number": f"{quarter}/{year}",
            "from": f"{year}-{1 + 3 * quarter:02}-01",
        }
        if quarter:
            own = {"kind": "amendment", "amends": f"0/{year}"}
        else:
            own = {
                "kind": "decision",
                "proration": "months",
                "replaces": [f"0/{year - 1}"] * bool(n),
            }
        prices = [
            {
                "tariff": f"T{tariff}",
                "component": component,
                "price": f"0.{n + 10}{tariff}",
                "unit": unit,
            }
            for tariff in range(10)
            for component, unit in (("fee", "EUR/month"), ("energy", "EUR/kWh"))
        ]
        acts.append({**act, **own, "prices": prices})
    return acts


def write_files(size: int) -> list[Path]:
    files = []
    for first in range(0, PARTIES, PARTIES_IN_A_FILE):
        ids = [f"party-{n}" for n in range(first, first + PARTIES_IN_A_FILE)]
        acts = [act for party in ids for act in acts_of(party, size // PARTIES)]
        files.append(Path(f"{size}-{first}.json"))
        files[-1].write_text(
            json.dumps({"parties": [{"id": i, "name": i} for i in ids], "acts": acts})
        )
    return files


def main() -> None:
    seconds: dict[str, list[float]] = {"record": [], "verify": [], "export": []}
    for size in SIZES:
        ledger = ["--ledger", f"{size}.sqlite"]
        run(PRODUCT, "init", *ledger)
        seconds["record"].append(
            sum(run(PRODUCT, "record", f, *ledger).seconds for f in write_files(size))
        )
        seconds["verify"].append(run(PRODUCT, "verify", *ledger).seconds)
        seconds["export"].append(run(PRODUCT, "export", f"{size}.jsonl", *ledger).seconds)
    for name, (small, large) in seconds.items():
        print(
            f"{name:10}{small:8.2f} s {large:8.2f} s {large / small:6.1f}× for ten times the acts"
        )
    run(PRODUCT, "init")
    bundled, large_ledger = medians(
        [
            [PRODUCT, "price", "zse-energia/DD2", "--on", "2018-06-01"],
            [PRODUCT, "price", "party-500/T3", "--on", "2018-06-01", *ledger],
        ],
        rounds=11,
    )
    ratio = large_ledger.seconds / bundled.seconds
    print(
        f"A cold price: {bundled.seconds:.2f} s on the bundled records, and {ratio:.2f}× that here"
    )
