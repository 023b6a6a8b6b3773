"""A year of quarter-hours against a plain bill, whole process. All of the data is made up."""

import json
from datetime import UTC, datetime, timedelta
from pathlib import Path
from random import Random
from zoneinfo import ZoneInfo

from measure import PRODUCT, medians, run

ZONE = ZoneInfo("Europe/Bratislava")
YEAR = ["--from", "2025-01-01", "--to", "2025-12-31"]
ACTS = """
parties: [{id: acme, name: Acme}]
acts:
  - kind: price_list
    party: acme
    number: "1"
    from: 2025-01-01
    prices:
      - {tariff: flat, component: energy, price: 0.15, unit: EUR/kWh}
      - {tariff: bands, component: energy, band: VT, price: 0.18, unit: EUR/kWh}
      - {tariff: bands, component: energy, band: NT, price: 0.11, unit: EUR/kWh}
      - {tariff: spot, component: energy, price: 7, unit: EUR/MWh, rule: {plus: okte/spot}}
"""


def main() -> None:
    random, first = Random(1), datetime(2024, 12, 31, 23, tzinfo=UTC)
    starts = [(first + timedelta(minutes=15 * n)).astimezone(ZONE) for n in range(365 * 96)]
    rows = [{"start": s.isoformat(), "kwh": f"0.{random.randrange(1000):03}"} for s in starts]
    prices: dict[str, list[str]] = {}
    for start in starts:
        prices.setdefault(str(start.date()), []).append(f"{random.randrange(-50, 300)}.25")
    series = {"kind": "series", "party": "okte", "number": "2", "name": "spot", "unit": "EUR/MWh"}
    Path("acts.yaml").write_text(ACTS)
    Path("spot.json").write_text(json.dumps({"acts": [series | {"values": prices}]}))
    Path("meter.csv").write_text(
        "start,kwh\n" + "".join(f"{r['start']},{r['kwh']}\n" for r in rows)
    )
    Path("night.yaml").write_text('low_band: [{from: "22:00", to: "06:00"}]')
    Path("inline.json").write_text(json.dumps({"intervals": rows}, indent=1))
    run(PRODUCT, "init")
    run(PRODUCT, "record", "acts.yaml", "spot.json")
    cases = {
        "a plain bill, from one total": "acme/flat --kwh 2500",
        "CSV, one price": "acme/flat --intervals meter.csv",
        "CSV, VT and NT by schedule": "acme/bands --intervals meter.csv --request night.yaml",
        "CSV, quarter-hourly spot prices": "acme/spot --intervals meter.csv",
        "inside a JSON request, spot prices": "acme/spot --request inline.json",
    }
    commands = [[PRODUCT, "bill", *options.split(), *YEAR] for options in cases.values()]
    results = medians(commands, rounds=7)
    for name, result in zip(cases, results, strict=True):
        print(f"{name:40}{result.seconds:6.2f} s {result.seconds / results[0].seconds:6.2f}×")
