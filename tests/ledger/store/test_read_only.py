"""A user who may read a SQLite ledger, and may not write to it."""

import os
import sqlite3
import subprocess
from contextlib import closing, contextmanager

import pytest

from ledger.application import Ledger, system_clock
from ledger.store.tokens import Grant, Tokens
from tests.desk import VAT, Desk, act_file, amendment, schedule, submission
from tests.served import PRODUCT, serving

PRICE = "/v1/tariffs/acme/T/price?on=2023-06-01"
NOW = "2026-01-01T00:00:00+00:00"
# Without this capability, the modes of files bind root like any other owner.
AS_READER = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []


@pytest.fixture(params=[0o555, 0o755], ids=["closed folder", "open folder"])
def guarded(request, tmp_path):
    """A ledger's path, and a way for its owner to write to it."""
    (folder := tmp_path / "store").mkdir()
    Desk(path := folder / "ledger.sqlite").ledger.__exit__()

    @contextmanager
    def owning():
        folder.chmod(0o755)
        path.chmod(0o644)
        with Ledger.open(str(path)) as ledger:
            yield ledger
        path.chmod(0o444)
        folder.chmod(request.param)

    yield path, owning
    folder.chmod(0o755)


def test_a_server_sees_later_commits_and_revocations(guarded):
    path, owning = guarded
    with owning() as owner:
        owner.record(submission(act_file(VAT, schedule("A", "2023-01-01", "0.10"))), "owner")
        grant = Grant(name="clerk", scope=["accounts:read"])
        token = {"Authorization": f"Bearer {Tokens(owner.log).create(grant, system_clock()).token}"}
    with serving(str(path), prefix=AS_READER) as http:
        assert http.get(PRICE).json()["prices"][0]["price"] == "0.10"
        assert http.get("/v1/notes", headers=token).status_code == 200
        assert list(path.parent.iterdir()) == [path]  # The reader's files would shut the owner out.
        with owning() as owner:
            cut = amendment("B", "A", "2023-02-01", "2023-01-01", "0.09")
            owner.record(submission(act_file(cut)), "owner")
            Tokens(owner.log).revoke("clerk", system_clock())
        assert http.get(PRICE).json()["prices"][0]["price"] == "0.09"
        assert http.get("/v1/notes", headers=token).status_code == 401


def test_a_command_reads_what_is_still_in_the_write_ahead_log_and_cannot_write(guarded):
    path, owning = guarded

    def run(*arguments):
        command = [*AS_READER, PRODUCT, *arguments, "--ledger", path]
        return subprocess.run(command, capture_output=True, text=True, check=False)

    with closing(sqlite3.connect(path)) as other:
        with owning(), other:
            other.execute(
                "INSERT INTO access_tokens VALUES ('', 'new', 'acts:write', ?, NULL)", [NOW]
            )
        assert "new" in run("token", "list").stdout
        assert "cannot write to" in run("token", "revoke", "new").stderr
