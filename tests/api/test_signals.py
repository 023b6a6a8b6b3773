"""Ctrl-C and SIGTERM end a command soon and quietly, and leave no file behind."""

import os
import signal
import subprocess
from pathlib import Path

import pytest

from tests.served import PRODUCT, after_running, wait_until

ACTS = """parties: [{id: acme, name: Acme}]
acts:
  - {kind: decision, party: acme, number: A, from: 2025-01-01, proration: days/365,
     attributes: [{name: amperes, unit: A}],
     prices: [{tariff: T, component: fee, price: 1, unit: EUR/month, rule: {count: {of: amperes}}}]}
"""


def started(*command):
    """In a group of its own, since a terminal sends Ctrl-C to the whole group."""
    return subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, -15)])
def test_a_long_rebill_stops_and_leaves_nothing(cli, number, status):
    Path("a.yaml").write_text(ACTS)
    cli("record a.yaml")
    rows = (f"{n},acme/T,2025-01-01,2099-12-31,{n}\n" for n in range(1, 60_000))
    Path("usage.csv").write_text("supply_point,tariff,from,to,amperes\n" + "".join(rows))
    with started(PRODUCT, "rebill", "usage.csv", "--out", "o.xlsx", "--lines", "l.csv") as process:
        try:
            wait_until(lambda: len(list(Path().glob(".*.partial"))) == 3)
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(0.5)
            os.killpg(process.pid, number)
            assert (process.wait(30), process.stderr.read()) == (status, "")
        finally:
            process.kill()
    assert {path.suffix for path in Path().iterdir()} <= {".yaml", ".csv", ".sqlite"}
    assert not Path("l.csv").exists()


def test_ctrl_c_while_the_product_loads_prints_nothing():
    interrupting = """
import signal, sys
def interrupt(event, arguments):
    if event == "import" and arguments[0] == "typer":
        signal.raise_signal(signal.SIGINT)
sys.addaudithook(interrupt)"""
    with started(*after_running(interrupting), PRODUCT, "--version") as process:
        assert (process.wait(60), process.stderr.read()) == (130, "")


def test_ctrl_c_while_the_workers_load_prints_no_traceback(cli):
    with started(PRODUCT, "serve", "--port", "0", "--workers", "2") as process:
        assert process.stderr.readline().startswith("Serving")
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(0.5)
        os.killpg(process.pid, signal.SIGINT)
        assert "Traceback" not in process.communicate(timeout=60)[1]
