import json
import os
import shlex
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from playwright.sync_api import sync_playwright

from api.cli.main import main
from api.messages.words import Words, speaking
from ledger.application import Ledger
from ledger.intake.bundled import bundled_records
from tests.desk import VAT, Desk
from tests.postgres import Cluster

ROOT = Path(__file__).parents[1]

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[*HealthCheck]
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def english():
    """Messages read as they do on the command line, unless a test asks for other words."""
    with speaking(Words()):
        yield


@pytest.fixture(scope="session")
def cluster():
    started = Cluster()
    yield started
    started.remove()


@pytest.fixture(params=["sqlite", "postgresql"])
def new_location(request, tmp_path):
    """Where a ledger can be created, in each kind of store."""
    if request.param == "sqlite":
        return str(tmp_path / "new.sqlite")
    return request.getfixturevalue("cluster").new_database()


@pytest.fixture
def untaxed(tmp_path):
    """A ledger with two made-up parties, and no act."""
    desk = Desk(tmp_path / "desk.sqlite")
    with desk.ledger:
        yield desk


@pytest.fixture
def desk(untaxed):
    """The same, with a made-up VAT of 20 % on electricity."""
    untaxed.record(VAT)
    return untaxed


@pytest.fixture(scope="session")
def bundled_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("bundled") / "ledger.sqlite"
    Ledger.create(str(path), bundled_records(), "tester")
    return path


@pytest.fixture(scope="session")
def bundled(bundled_file, tmp_path_factory):
    """The bundled records, for reading only."""
    copy = shutil.copy(bundled_file, tmp_path_factory.mktemp("read"))
    with Ledger.open(str(copy)) as ledger:
        yield ledger


@pytest.fixture
def stocked(bundled_file, tmp_path):
    """The bundled records, to record more on."""
    desk = Desk(tmp_path / "stocked.sqlite", copy_of=bundled_file)
    with desk.ledger:
        yield desk


@dataclass
class Ran:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def cli(bundled_file, tmp_path, monkeypatch, capsys):
    """Run a command line in a folder whose default ledger holds the bundled records."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("TARIFF_LEDGER", raising=False)
    shutil.copy(bundled_file, "tariff-ledger.sqlite")

    def run(line):
        monkeypatch.setattr(sys, "argv", ["tariff-ledger", *shlex.split(line)])
        with pytest.raises(SystemExit) as exited:
            main()
        return Ran(exited.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        (pytest.fail if os.environ.get("REQUIRE_CHROMIUM") else pytest.skip)("no Chromium found")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture(scope="session")
def source():
    """Read one of the five documents. They are other people's texts, so they live outside."""
    return _reader("sources")


@pytest.fixture(scope="session")
def regulation():
    """Read a regulation's text, which also lives outside, by its number."""
    read = _reader("law")
    return lambda number: read(f"{number.replace('/', '-')}.md")


def _reader(name):
    folder = ROOT.parent / "shared" / name
    if not folder.is_dir():
        pytest.skip("the source documents are not beside this checkout")
    return lambda name: (folder / name).read_text(encoding="utf-8")
