"""A real server, in a process of its own."""

import re
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryFile
from time import monotonic, sleep

import httpx

PRODUCT = str(Path(sys.executable).with_name("tariff-ledger"))

_RUN_THE_REST = "import runpy, sys; del sys.argv[0]; runpy.run_path(sys.argv[0], None, '__main__')"


def after_running(code):
    """A prefix for the command, which runs some Python first, such as to lower a limit."""
    return [sys.executable, "-c", f"{code}\n{_RUN_THE_REST}"]


def wait_until(is_so, seconds=60):
    """The time-out only tells a hang from an answer."""
    deadline = monotonic() + seconds
    while not (found := is_so()):
        assert monotonic() < deadline
        sleep(0.02)
    return found


@contextmanager
def serving(location, *options, prefix=()):
    """Yield a client. Its `log()` gives all that its `process` has printed."""
    command = [*prefix, PRODUCT, "serve", "--port", "0", "--ledger", location, *options]
    with (
        TemporaryFile("a+") as printed,
        subprocess.Popen(command, stdout=printed, stderr=printed) as server,
    ):

        def log():
            printed.seek(0)
            return printed.read()

        try:
            while not (address := re.search(r"(http://127\.0\.0\.1:\d+)(/rebill\S+)\n", log())):
                assert server.poll() is None, log()
                sleep(0.02)
            with httpx.Client(base_url=address[1], timeout=60, trust_env=False) as client:
                client.log, client.process, client.rebill_link = log, server, address[2]
                yield client
        finally:
            server.terminate()


def assert_problem(response, status, detail):
    assert response.headers["content-type"] == "application/problem+json"
    assert (response.status_code, response.json()["status"]) == (status, status)
    assert detail in response.json()["detail"]
