"""Prices and quotes for random tariffs and days, beside OpenFisca's web API, under load from wrk.

Each row has a new service of its own. "First" is its first seconds, in which it must still work out
what it has not been asked before. "Then" is the rate once it has seen most kinds of question.
"""

import json
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import psutil
from bulk import HERE, prepare
from measure import PRODUCT, run
from workload import TARIFFS

FIRST_SECONDS, SECONDS = 5, 10
SCRIPT = """
local function day(first_year, last_year)
  local year = math.random(first_year, last_year)
  return string.format("%d-%02d-%02d", year, math.random(12), math.random(28))
end
local function price(tariff, more)
  return wrk.format(nil, "/v1/tariffs/acme/T" .. tariff .. "/price?on=" .. day(2023, 2026) .. more)
end
local function post(path, body)
  return wrk.format("POST", path, {["Content-Type"] = "application/json"}, body)
end
local function kwh(name)
  return string.format('"%s":"%d.%03d"', name, math.random(100, 8999), math.random(0, 999))
end
local function quote(tariff)
  local first = os.time{year = 2023, month = 1, day = math.random(3 * 365)}
  local last = first + math.random(349, 379) * 86400
  return post("/v1/quotes", string.format(
    '{"tariffs":["acme/T%d"],"from":"%s","to":"%s",%s}', tariff, os.date("%F", first),
    os.date("%F", last), tariff % 2 == 0 and kwh("kwh") or kwh("kwh_vt") .. "," .. kwh("kwh_nt")))
end
local function calculate(tariff)
  return post("/calculate", string.format(
    '{"bills":{"b":{"tariff":{"ETERNITY":%d},"energy_price":{"%s":null}}}}',
    tariff, day(2023, 2026)))
end
init = function() math.randomseed(SEED) end
request = function()
  local tariff = math.random(0, TARIFFS - 1)
  return REQUEST
end
done = function(all, latency)
  local e = all.errors
  print(all.requests, all.duration / 1e6, latency:percentile(50) / 1e3,
    latency:percentile(99) / 1e3, e.connect + e.read + e.write + e.status + e.timeout)
end
"""
ONE_TARIFF, ANY_TARIFF = 'price(0, "")', 'price(tariff, "")'
OURS = {
    "price, one tariff (cached bytes)": ONE_TARIFF,
    "price, any tariff (cached bytes)": ANY_TARIFF,
    "… and any issued_by (cached bytes)": 'price(tariff, "&issued_by=" .. day(2023, 2026))',
    "a year's quote (computed)": "quote(tariff)",
}
THEIRS = {
    "OpenFisca, all days' values (stored)": 'wrk.format(nil, "/parameter/energy/T" .. tariff)',
    "OpenFisca, one day's value (computed)": "calculate(tariff)",
}


@dataclass(frozen=True)
class Server:
    url: str
    process: psutil.Process

    def processor_seconds(self) -> float:
        processes = [self.process, *self.process.children(recursive=True)]
        return sum(times.user + times.system for times in (p.cpu_times() for p in processes))


@dataclass(frozen=True)
class Load:
    """What one spell of requests came to."""

    rate: float
    processor_us: float
    """The service's processor time for each request."""
    p50_ms: float
    p99_ms: float
    errors: int


def our_server(*options: object) -> AbstractContextManager[Server]:
    return _served([PRODUCT, "serve", *options, "--port", "{port}"], "/readyz")


def their_server(*options: object) -> AbstractContextManager[Server]:
    command = [sys.executable, "-m", "gunicorn", "openfisca_api:app", "--chdir", HERE, *options]
    return _served([*command, "-b", "127.0.0.1:{port}"], "/parameters")


@contextmanager
def _served(command: list[object], ready_path: str) -> Iterator[Server]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    arguments = [str(each).replace("{port}", str(port)) for each in command]
    with Path("server.log").open("w") as log, subprocess.Popen(arguments, stderr=log) as process:
        try:
            url = f"http://127.0.0.1:{port}"
            while not _answers(url + ready_path):
                assert process.poll() is None, Path("server.log").read_text()
                time.sleep(0.02)
            yield Server(url, psutil.Process(process.pid))
        finally:
            process.terminate()


def fetch(url: str) -> bytes:
    with build_opener(ProxyHandler({})).open(url) as response:
        return bytes(response.read())


def _answers(url: str) -> bool:
    with suppress(OSError):
        return bool(fetch(url))
    return False


def load(server: Server, request: str, seconds: int) -> Load:
    """Each length has a seed of its own, so the second spell does not repeat the first."""
    script = SCRIPT.replace("TARIFFS", str(TARIFFS)).replace("SEED", str(seconds))
    Path("load.lua").write_text(script.replace("REQUEST", request))
    before = server.processor_seconds()
    output = run("wrk", "-t1", "-c32", f"-d{seconds}s", "-s", "load.lua", server.url).output
    spent = server.processor_seconds() - before
    requests, duration, p50, p99, errors = map(float, output.splitlines()[-1].split())
    return Load(requests / duration, 1e6 * spent / requests, p50, p99, int(errors))


def spells(serving: AbstractContextManager[Server], request: str) -> tuple[Load, Load]:
    with serving as server:
        return load(server, request, FIRST_SECONDS), load(server, request, SECONDS)


def report(name: str, first: Load, then: Load, cached: Load) -> None:
    rates = (f"{each.rate:7.0f}/s {cached.rate / each.rate:5.1f}×" for each in (first, then))
    processor = f"{then.processor_us:5.0f} µs {then.processor_us / cached.processor_us:5.1f}×"
    latency = f"{then.p50_ms:6.1f} {then.p99_ms:6.1f}"
    print(f"{name:40}", *rates, processor, latency, f"{first.errors + then.errors:6}", flush=True)


def record_one(number: int) -> None:
    price = {"tariff": "T0", "component": "energy", "price": f"0.{number}", "unit": "EUR/kWh"}
    act = {"kind": "amendment", "party": "acme", "number": f"M{number}", "amends": "0"}
    act |= {"from": f"{2030 + number}-01-01", "prices": [price]}
    Path("next.json").write_text(json.dumps({"acts": [act]}))
    run(PRODUCT, "record", "next.json")


def compare(workers: int) -> Load:
    """Print a row for each kind of request, and return the load that they are set against."""
    print(f"{f'Workers: {workers}':40} {'First':>16} {'Then':>16} {'Processor':>15}", end="")
    print(" p50 ms p99 ms Errors")
    cached = None
    for serve, requests in ((our_server, OURS), (their_server, THEIRS)):
        for name, request in requests.items():
            first, then = spells(serve("--workers", workers), request)
            report(name, first, then, cached := cached or then)
    assert cached
    return cached


def main() -> None:
    if not shutil.which("wrk"):
        sys.exit("This benchmark needs wrk, which Debian has in the package of that name.")
    prepare(1)
    print("A factor is the time for a request over that in the first row.")
    compare(workers=1)
    cached = compare(workers=2)
    with ThreadPoolExecutor() as pool:
        loaded, commits = pool.submit(spells, our_server("--workers", 2), ANY_TARIFF), 0
        while not loaded.done():
            record_one(commits := commits + 1)
    report(f"price, any tariff, during {commits} amendments", *loaded.result(), cached)
