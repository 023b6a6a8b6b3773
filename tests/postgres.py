"""A temporary PostgreSQL cluster from the system's binaries, on a loopback port of its own."""

import os
import pwd
import resource
import shutil
import socket
import subprocess
import tempfile
from itertools import count
from pathlib import Path

import psycopg
import pytest

PASSWORD = "made-up-secret"


def binaries():
    found = shutil.which("initdb") or max(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None
    )
    if found is None:
        (pytest.fail if os.environ.get("REQUIRE_POSTGRES") else pytest.skip)(
            "PostgreSQL's initdb is not installed"
        )
    return Path(found).resolve().parent


class Cluster:
    def __init__(self):
        self._binaries, self._databases = binaries(), count()
        self._user = pwd.getpwnam("nobody") if os.geteuid() == 0 else None
        self.folder = Path(tempfile.mkdtemp(prefix="ledger-postgres-"))
        (self.folder / "password").write_text(PASSWORD)
        if self._user:
            os.chown(self.folder, self._user.pw_uid, self._user.pw_gid)
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self._run(
            "initdb",
            "-U",
            "tester",
            "-A",
            "password",
            "--pwfile=password",
            "-E",
            "UTF8",
            "--no-locale",
            "--no-sync",
            "--wal-segsize=1",
        )
        self.start()

    def start(self, largest_file=resource.RLIM_INFINITY):
        options = f"-p {self.port} -c listen_addresses=127.0.0.1 -c unix_socket_directories=''"
        limit = (largest_file, resource.getrlimit(resource.RLIMIT_FSIZE)[1])
        self._run(
            "pg_ctl",
            "start",
            "-w",
            "-l",
            "log",
            "-o",
            options,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, limit),
        )

    def crash(self):
        self._run("pg_ctl", "stop", "-w", "-m", "immediate")

    def remove(self):
        if (self.folder / "data/postmaster.pid").exists():
            self.crash()
        shutil.rmtree(self.folder)

    def url(self, database):
        return f"postgresql://tester:{PASSWORD}@127.0.0.1:{self.port}/{database}?sslmode=disable"

    def new_database(self, options=""):
        name = f"ledger_{next(self._databases)}"
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} {options}")
        return self.url(name)

    def _run(self, program, *arguments, **options):
        if self._user:
            options |= {"user": self._user.pw_uid, "group": self._user.pw_gid, "extra_groups": []}
        command = [self._binaries / program, "-D", "data", *arguments]
        subprocess.run(command, cwd=self.folder, check=True, stdout=subprocess.DEVNULL, **options)
