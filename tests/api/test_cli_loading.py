"""A command imports only what it needs, since imports are nearly all of a short command's time."""

import re
import subprocess

import pytest

from api.cli.commands import MODULES, commands_in
from tests.served import PRODUCT, after_running

PRICE = "price zse-energia/DD2 --on 2017-12-31"
LISTING_MODULES = (
    "import atexit, sys; atexit.register(lambda: print(*sys.modules, file=sys.stderr))"
)
HEAVY = ("fastapi", "starlette", "uvicorn", "polars", "pandas", "numpy", "cryptography", "psycopg")
HEAVY += ("reportlab", "lxml")


def imported_by(line, packages):
    """Return those of `packages` that a run of the command line imports."""
    command = [*after_running(LISTING_MODULES), PRODUCT, *line.split()]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    modules = printed.splitlines()[-1].split()
    assert "api.cli.commands" in modules
    return [package for package in packages if package in modules]


def test_the_version_needs_no_ledger_and_no_library_but_typer():
    unwanted = ("ledger", "projections", "pydantic", "rich", "babel", "eventsourcing", *HEAVY)
    assert imported_by("--version", unwanted) == []


@pytest.mark.usefixtures("cli")
def test_a_price_loads_no_other_command():
    rooms = [
        f"ledger.{name}"
        for name in (
            "accounts",
            "bulk",
            "documents",
            "drafting",
            "intake",
            "kernel",
            "proofs",
            "recording",
            "reviewing",
        )
    ]
    commands = [f"api.cli.{module}" for module in set(MODULES.values()) - {"price"}]
    unwanted = (*rooms, *commands, "api.cli.failures", "rich.progress", *HEAVY)
    assert imported_by(PRICE, unwanted) == []


@pytest.mark.usefixtures("cli")
def test_json_needs_nothing_that_draws():
    assert imported_by(f"{PRICE} --json", ["rich"]) == []


def test_help_needs_no_heavy_library():
    assert imported_by("--help", HEAVY) == []


def test_help_lists_every_command_that_a_module_defines(cli):
    defined = [
        name for module in dict.fromkeys(MODULES.values()) for name in commands_in(module).commands
    ]
    sections = cli("--help").out.partition("Keep the records:")[2]
    assert sorted(re.findall(r"^  (\S+)", sections, re.MULTILINE)) == sorted(defined)
