"""A temporary PostgreSQL cluster from the system's binaries, on a loopback port of its own."""

import os
import pwd
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

import psutil
import psycopg
import pytest

PASSWORD = "made-up-secret"

_PGBOUNCER = """
[databases]
* = host=127.0.0.1 port={server}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = {port}
unix_socket_dir =
auth_type = plain
auth_file = users
pool_mode = transaction
default_pool_size = 2
server_round_robin = 1
"""


def required(found, name):
    """Skip the test for want of a program, or fail it where REQUIRE_<NAME> is set."""
    if found is None:
        is_required = os.environ.get(f"REQUIRE_{name.upper()}")
        (pytest.fail if is_required else pytest.skip)(f"{name} is not installed")
    return Path(found).resolve()


def binaries():
    installed = max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    return required(shutil.which("initdb") or installed, "Postgres").parent


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def _listens(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


def _signal(processes, number):
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.send_signal(number)


class Cluster:
    def __init__(self):
        self._binaries, self._databases = binaries(), count()
        self._as_owner = {}
        self.folder = Path(tempfile.mkdtemp(prefix="ledger-postgres-"))
        (self.folder / "password").write_text(PASSWORD)
        if os.geteuid() == 0:
            user = pwd.getpwnam("nobody")
            self._as_owner = {"user": user.pw_uid, "group": user.pw_gid, "extra_groups": []}
            os.chown(self.folder, user.pw_uid, user.pw_gid)
        self.port = free_port()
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

    def start(self, **options):
        settings = f"-p {self.port} -c listen_addresses=127.0.0.1 -c unix_socket_directories=''"
        self._run("pg_ctl", "start", "-w", "-l", "log", "-o", settings, **options)

    def crash(self):
        self._run("pg_ctl", "stop", "-w", "-m", "immediate")

    @contextmanager
    def hung(self):
        """Its processes stand still, and their connections stay open."""
        master = psutil.Process(int((self.folder / "data/postmaster.pid").read_text().split()[0]))
        master.suspend()
        processes = [master, *master.children()]
        try:
            _signal(processes, signal.SIGSTOP)
            yield
        finally:
            _signal(processes, signal.SIGCONT)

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

    @contextmanager
    def pgbouncer(self, url):
        """Yield the URL as reached through PgBouncer, which hands out its two sessions in turn."""
        program = shutil.which("pgbouncer") or shutil.which("pgbouncer", path="/usr/sbin")
        command, port = [required(program, "PgBouncer"), "pgbouncer.ini"], free_port()
        (self.folder / "users").write_text(f'"tester" "{PASSWORD}"\n')
        (self.folder / "pgbouncer.ini").write_text(_PGBOUNCER.format(server=self.port, port=port))
        with subprocess.Popen(command, cwd=self.folder, **self._as_owner) as pooler:
            try:
                while not _listens(port):
                    assert pooler.poll() is None
                    time.sleep(0.02)
                yield url.replace(f":{self.port}/", f":{port}/")
            finally:
                pooler.terminate()

    def _run(self, program, *arguments, **options):
        options |= self._as_owner
        command = [self._binaries / program, "-D", "data", *arguments]
        subprocess.run(command, cwd=self.folder, check=True, stdout=subprocess.DEVNULL, **options)
