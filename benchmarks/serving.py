"""The price route on random days, beside OpenFisca's web API, under load from wrk."""

import json
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from bulk import HERE, prepare
from measure import PRODUCT, run

SECONDS = 10
PRICE, PARAMETER = "/v1/tariffs/acme/T0/price?on=%d-%02d-%02d", "/parameter/T0/kwh"
SCRIPT = """
request = function()
  local day = {math.random(2023, 2026), math.random(12), math.random(28)}
  return wrk.format(nil, string.format("ROUTE", unpack(day)))
end
done = function(all, latency)
  local e = all.errors
  print(all.requests / all.duration * 1e6, latency:percentile(50) / 1e3,
    latency:percentile(99) / 1e3, e.connect + e.read + e.write + e.status + e.timeout)
end
"""


@contextmanager
def served(ours: bool, workers: int) -> Iterator[str]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    rival = [sys.executable, "-m", "gunicorn", "openfisca_api:app", "--chdir", HERE]
    command = [PRODUCT, "serve", "--port", port] if ours else [*rival, "-b", f"127.0.0.1:{port}"]
    with (
        Path("server.log").open("w") as log,
        subprocess.Popen(list(map(str, [*command, "--workers", workers])), stderr=log) as server,
    ):
        try:
            url = f"http://127.0.0.1:{port}"
            while not _answers(url + (PRICE % (2024, 1, 1) if ours else PARAMETER)):
                assert server.poll() is None, Path("server.log").read_text()
                time.sleep(0.2)
            yield url
        finally:
            server.terminate()


def _answers(url: str) -> bool:
    with suppress(OSError), build_opener(ProxyHandler({})).open(url):
        return True
    return False


def load(url: str, route: str, seconds: int) -> list[float]:
    """Requests a second, p50 and p99 in milliseconds, and errors."""
    Path("load.lua").write_text(SCRIPT.replace("ROUTE", route))
    output = run("wrk", "-t1", "-c32", f"-d{seconds}s", "-s", "load.lua", url).output
    return list(map(float, output.splitlines()[-1].split()))


def report(name: str, figures: list[float], rival: float) -> None:
    rate, p50, p99, errors = figures
    latency = f"p50 {p50:6.1f} ms  p99 {p99:6.1f} ms"
    print(f"{name:38}{rate:8.0f}/s {rate / rival:6.1f}×  {latency}  {errors:.0f} errors")


def record_one(number: int) -> None:
    price = {"tariff": "T0", "component": "energy", "price": f"0.{number}", "unit": "EUR/kWh"}
    act = {"kind": "amendment", "party": "acme", "number": f"M{number}", "amends": "0"}
    act |= {"from": f"{2030 + number}-01-01", "prices": [price]}
    Path("next.json").write_text(json.dumps({"acts": [act]}))
    run(PRODUCT, "record", "next.json")


def main() -> None:
    if not shutil.which("wrk"):
        sys.exit("This benchmark needs wrk, which Debian has in the package of that name.")
    prepare(1)
    for workers in (1, 2):
        with served(False, workers) as url:
            load(url, PARAMETER, 3)
            rival = load(url, PARAMETER, SECONDS)
        report(f"OpenFisca, workers: {workers}", rival, rival[0])
        with served(True, workers) as url:
            load(url, PRICE, 3)
            report(f"tariff-ledger, workers: {workers}", load(url, PRICE, SECONDS), rival[0])
    with served(True, 2) as url, ThreadPoolExecutor() as pool:
        load(url, PRICE, 3)
        loaded, commits = pool.submit(load, url, PRICE, SECONDS), 0
        while not loaded.done():
            record_one(commits := commits + 1)
        report(f"… while {commits} commits change the tariff", loaded.result(), rival[0])
