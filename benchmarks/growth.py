"""What ten times the input costs, for each way in which a ledger can grow.

A command is timed as a whole process. So are the page `/log` and the feed, as a service that
starts, answers that one request and stops.
"""

import json
import shutil
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import chdir
from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from measure import PRODUCT, Run, run
from serving import fetch, our_server

Act = dict[str, object]
Steps = Iterator[tuple[str, Run]]

FIRST_DAY = date(2030, 1, 1)
TARIFFS = 10


def week(number: int) -> str:
    return str(FIRST_DAY + timedelta(weeks=number))


def prices(number: int, tariffs: int = TARIFFS, party: str = "") -> list[Act]:
    return [
        {"tariff": f"{party}T{n}", "component": name, "price": f"0.{5000 + number}", "unit": unit}
        for n in range(tariffs)
        for name, unit in (("fee", "EUR/month"), ("energy", "EUR/kWh"))
    ]


def act(kind: str, number: int, **fields: object) -> Act:
    """An act of acme's that starts in the week of its number."""
    own = {"kind": kind, "party": "acme", "number": f"{kind}-{number}", "from": week(number)}
    return own | fields


def successor(kind: str, number: int, **fields: object) -> Act:
    return act(kind, number, replaces=[f"{kind}-{number - 1}"] * bool(number), **fields)


def decision(number: int = 0, **fields: object) -> Act:
    return successor("decision", number, proration="days/365", prices=prices(number)) | fields


def amendment(number: int, **fields: object) -> Act:
    return act("amendment", number, amends="decision-0", prices=prices(number)) | fields


def amendments(count: int) -> list[Act]:
    return [decision(), *(amendment(n + 1) for n in range(count))]


def tariffs(count: int) -> list[Act]:
    listed = [{"code": f"T{n}", "name": f"Tariff {n}"} for n in range(count)]
    return [decision(tariffs=listed, prices=prices(0, count)), amendment(1)]


def decisions(count: int) -> list[Act]:
    return [decision(n) for n in range(count)]


def lists_under_decisions(count: int) -> list[Act]:
    return [
        each
        for n in range(count // 2)
        for each in (
            decision(n),
            successor("price_list", n, proration="days/365", prices=prices(n)),
        )
    ]


def caps(count: int) -> list[Act]:
    capped = prices(-1, party="acme/")
    return [decision(), *(successor("cap", n, party="state", prices=capped) for n in range(count))]


def series(count: int) -> list[Act]:
    spot = {"kind": "series", "party": "state", "name": "spot", "unit": "EUR/MWh"}
    days = (str(FIRST_DAY + timedelta(n)) for n in range(count))
    return [decision(), *(spot | {"number": day, "values": {day: ["50"]}} for day in days)]


def vat_rates(count: int) -> list[Act]:
    """They lie in the years before the bundled ones."""
    own = (
        {"from": week(n - 3000), "to": week(-2000), "rate": str(10 + n % 9)} for n in range(count)
    )
    rates = (successor("tax", n, party="state", **fields) for n, fields in enumerate(own))
    return [decision() | {"from": week(-3000)}, *rates]


def parties(count: int) -> list[Act]:
    return [decision(), *(decision(party=f"party-{n}") for n in range(count))]


def act_file(acts: Sequence[Act]) -> str:
    named = [{"id": party, "name": party} for party in dict.fromkeys(a["party"] for a in acts)]
    return json.dumps({"parties": named, "acts": acts})


def written(name: str, acts: Sequence[Act]) -> str:
    Path(name).write_text(act_file(acts))
    return name


def record_one_by_one(file: str, location: str) -> None:
    """It runs in a process of its own, since a child's peak memory is never below its parent's."""
    from ledger.application import Ledger
    from ledger.intake.act_files import Submission

    with Ledger.open(location) as ledger:
        for each in json.loads(Path(file).read_text())["acts"]:
            (submission := Submission()).add("act.json", act_file([each]))
            ledger.record(submission, "benchmark")


def served_once(path: str, location: str) -> Run:
    start = perf_counter()
    with our_server("--ledger", location) as server:
        fetch(server.url + path)
    return Run(perf_counter() - start, 0, b"")


def with_acts(make: Callable[[int], list[Act]]) -> Callable[[int], Steps]:
    """Time all that reads or records the acts that `make` gives."""

    def steps(count: int) -> Steps:
        *acts, last = make(count)
        shutil.copy("tariff-ledger.sqlite", "commits.sqlite")
        yield "record", run(PRODUCT, "record", written("acts.json", acts))
        yield "record --dry-run", run(PRODUCT, "record", written("last.json", [last]), "--dry-run")
        yield "record one more", run(PRODUCT, "record", "last.json")
        yield "check", run(PRODUCT, "check", "--json")
        yield "price", run(PRODUCT, "price", "acme/T0", "--on", week(len(acts)))
        yield "history", run(PRODUCT, "history", "acme/T0")
        yield "/log", served_once("/log", "tariff-ledger.sqlite")
        run(sys.executable, __file__, written("all.json", [*acts, last]), "commits.sqlite")
        yield "feed, a commit an act", served_once("/v1/events?limit=10000", "commits.sqlite")

    return steps


def bills_of_one_supply_point(count: int) -> Steps:
    run(PRODUCT, "record", written("acts.json", [decision()]))
    days = (FIRST_DAY + timedelta(n) for n in range(count))
    rows = "".join(f"A,acme/T0,{day},{day},10\n" for day in days)
    Path("usage.csv").write_text(f"supply_point,tariff,from,to,kwh\n{rows}")
    yield "issue", run(PRODUCT, "issue", "usage.csv")


def values_of_a_counted_attribute(count: int) -> Steps:
    fee, energy = prices(0, tariffs=1)
    counted = fee | {"rule": {"count": {"of": "reserved_kw", "unit": "kW"}}}
    only = decision(attributes=[{"name": "reserved_kw", "unit": "kW"}], prices=[counted, energy])
    run(PRODUCT, "record", written("acts.json", [only]))
    rows = "".join(f"{n},acme/T0,{week(0)},{week(52)},2500,{n + 1}\n" for n in range(count))
    Path("usage.csv").write_text(f"supply_point,tariff,from,to,kwh,reserved_kw\n{rows}")
    yield "rebill", run(PRODUCT, "rebill", "usage.csv", "--out", "bills.csv")


CASES: dict[str, tuple[int, Callable[[int], Steps]]] = {
    "amendments of one act": (20, with_acts(amendments)),
    "bills of one supply point": (120, bills_of_one_supply_point),
    "tariffs of one act": (1000, with_acts(tariffs)),
    "values of a counted attribute": (3000, values_of_a_counted_attribute),
    "decisions that replace each other": (20, with_acts(decisions)),
    "price lists and their decisions": (20, with_acts(lists_under_decisions)),
    "caps": (20, with_acts(caps)),
    "acts of a series": (20, with_acts(series)),
    "VAT rates": (20, with_acts(vat_rates)),
    "parties": (20, with_acts(parties)),
}


def measured(steps: Callable[[int], Steps], count: int) -> dict[str, Run]:
    with TemporaryDirectory() as folder, chdir(folder):
        run(PRODUCT, "init")
        return dict(steps(count))


def report(case: str) -> None:
    count, steps = CASES[case]
    small, large = measured(steps, count), measured(steps, 10 * count)
    print(f"{count:,} and {10 * count:,} {case}")
    for name, few in small.items():
        many = large[name]
        times = f"{few.seconds:7.2f} s {many.seconds:7.2f} s {many.seconds / few.seconds:5.1f}×"
        memory = f"{few.megabytes:6.0f} MB {many.megabytes:5.0f} MB" if few.megabytes else ""
        print(f"  {name:24}{times} {memory}", flush=True)


def main() -> None:
    for case in CASES:
        report(case)


if __name__ == "__main__":
    record_one_by_one(*sys.argv[1:])
