"""A real Dask scheduler on loopback, with two worker processes."""

import os
import signal
import subprocess
import time
from pathlib import Path

import pytest
from distributed import Client, LocalCluster

from tests.ledger.bulk.test_rebill import HEADER, PROPOSAL, ROW
from tests.served import PRODUCT

FILES, ROWS = 6, 300
SLOW_ROW = ROW.replace("2500", "2500.0000001")


@pytest.fixture
def client(tmp_path):
    options = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "local_directory": tmp_path / "dask",
    }
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        Client(cluster) as client,
    ):
        yield client


def test_a_worker_killed_midway_changes_nothing(cli, client):
    Path("usage").mkdir()
    for number in range(FILES):
        Path(f"usage/{number}.csv").write_text(HEADER + ROW + SLOW_ROW * ROWS)
    Path("proposal.yaml").write_text(PROPOSAL)
    workers = client.run(os.getpid)
    command = [PRODUCT, "rebill", "usage", "--out", "bills"]
    with subprocess.Popen([*command, "--scheduler", client.scheduler.address]) as run:
        while not any(Path().glob(".bills.*/.*.partial")):
            assert run.poll() is None, "a worker should have been seen at work"
            time.sleep(0.005)
        busy = next(address for address, tasks in client.processing().items() if tasks)
        os.kill(workers[busy], signal.SIGKILL)
        assert cli("record proposal.yaml").status == 0  # The run is pinned, and does not see this.
        assert run.wait(240) == 0
    assert sorted(path.name for path in Path("bills").iterdir()) == [
        f"{n}.csv" for n in range(FILES)
    ]
    for path in Path("bills").iterdir():
        assert path.read_text().count(",116.52,23.30,139.82\n") == ROWS + 1
    assert cli("repeat bills.manifest.json").status == 0
