"""Timing whole processes, and printing ratios from one run."""

import os
import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median
from time import perf_counter

PRODUCT = str(Path(sys.executable).with_name("tariff-ledger"))

_SAMPLING_S = 0.25
# An installed package runs from compiled files, so the timed one must be free to write them.
_ENVIRONMENT = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: bytes
    processor_seconds: float = 0
    """Of the process, and of those that it started."""


def run(*command: object) -> Run:
    os.sync()  # Or this command could wait for the disk to take an earlier one's output.
    start = perf_counter()
    with subprocess.Popen(
        list(map(str, command)), stdout=subprocess.PIPE, stderr=subprocess.STDOUT, env=_ENVIRONMENT
    ) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command} failed:\n{output.decode()}")
    used = usage.ru_utime + usage.ru_stime
    return Run(perf_counter() - start, usage.ru_maxrss / 1024, output, used)


def run_with_children(*command: object) -> Run:
    """Run a command, and count in its memory the processes that it starts."""
    import psutil

    peak = 0
    with ThreadPoolExecutor(1) as thread:
        running = thread.submit(run, *command)
        while not wait([running], _SAMPLING_S).done:
            with suppress(psutil.NoSuchProcess):
                children = psutil.Process().children(recursive=True)
                peak = max(peak, sum(child.memory_info().rss for child in children))
    result = running.result()
    return replace(result, megabytes=max(result.megabytes, peak / 2**20))


def medians(commands: Sequence[Sequence[object]], rounds: int) -> list[Run]:
    """The commands take turns, so that a busy moment slows them alike."""
    results = zip(*([run(*command) for command in commands] for _ in range(rounds)), strict=True)
    return [
        Run(
            median(each.seconds for each in runs),
            max(each.megabytes for each in runs),
            runs[0].output,
            median(each.processor_seconds for each in runs),
        )
        for runs in results
    ]
