"""Runs the benchmarks named, or all of them, each in an empty folder."""

import contextlib
import importlib
import os
import platform
import sys
from tempfile import TemporaryDirectory

BENCHMARKS = [
    "intervals",
    "workbooks",
    "bulk",
    "audits",
    "accounts",
    "documents",
    "scale",
    "growth",
    "serving",
]

os.environ.pop("TARIFF_LEDGER", None)
print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
for name in sys.argv[1:] or BENCHMARKS:
    benchmark = importlib.import_module(name)
    print(f"\n{name}: {benchmark.__doc__}", flush=True)
    with TemporaryDirectory() as folder, contextlib.chdir(folder):
        benchmark.main()
