"""No acknowledged commit is lost, none is partial or doubled, and no reader sees half of one."""

import os
import re
import resource
import shutil
import socket
import subprocess
import sys
import time
from collections import Counter
from contextlib import closing, contextmanager, suppress
from random import Random
from threading import Event, Thread

import psycopg
import pytest

from ledger.application import Ledger
from ledger.proofs.findings import Trust
from ledger.proofs.verification import verify
from ledger.queries.questions import FeedQuestion
from ledger.store.log import EventLog
from tests.conftest import ROOT
from tests.desk import Desk, submission
from tests.ledger.store.writer import ACTS_IN_A_COMMIT, commit
from tests.postgres import PASSWORD, Cluster
from tests.served import PRODUCT, assert_problem, serving

MEGABYTE = 2**20


def writers(location, names, commits, *more, **options):
    """They all start to write at the same moment."""
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    command = [sys.executable, "-m", "tests.ledger.store.writer", location]
    started = [
        subprocess.Popen(
            [*command, n, str(commits), *more], cwd=ROOT, text=True, **pipes, **options
        )
        for n in names
    ]
    for writer in started:
        assert writer.stdout.readline() == "ready\n", writer.stderr.read()
    for writer in started:
        writer.stdin.close()
    return started


def acknowledged(*started):
    names = [name for writer in started for name in writer.stdout.read().split()]
    for writer in started:
        writer.wait(60)
    return names


def commits_in(location):
    with closing(EventLog(location)) as log:
        assert verify(log, Trust()).failures == ()
        counts = Counter(e.data.act.number.rpartition("-")[0] for e in log.read(2, log.head()))
    assert set(counts.values()) <= {ACTS_IN_A_COMMIT}
    return set(counts)


@pytest.fixture
def location(new_location):
    Desk(new_location).ledger.__exit__()
    return new_location


@pytest.fixture
def own_cluster():
    """One that a test may crash."""
    cluster = Cluster()
    try:
        cluster.ledger = cluster.new_database()
        Desk(cluster.ledger).ledger.__exit__()
        yield cluster
    finally:
        cluster.remove()


def test_a_writer_killed_at_random_moments(location):
    random, told = Random(1), set()
    for attempt in range(6):
        [writer] = writers(location, [f"W{attempt}"], 10**6)
        told.add(writer.stdout.readline().strip())
        time.sleep(random.uniform(0, 0.05))
        writer.kill()
        told.update(acknowledged(writer))
    stored = commits_in(location)
    assert told <= stored
    assert len(stored - told) <= 6  # Each may have died between its commit and its word.


def test_eight_competing_writers_and_a_reader(location):
    started, heads = writers(location, "ABCDEFGH", 8), set()
    with Ledger.open(location) as reader:
        while any(writer.poll() is None for writer in started):
            page = reader.feed(FeedQuestion(after=max(heads, default=2), limit=1))
            heads.update([page.position, page.next])
            time.sleep(0.002)
    assert sorted(acknowledged(*started)) == sorted(commits_in(location))
    assert [writer.returncode for writer in started] == [0] * 8
    assert len(heads) > 2
    assert {(head - 2) % ACTS_IN_A_COMMIT for head in heads} == {0}


def test_a_clock_that_steps_back_between_processes(location):
    for name, hours in (("A", "0"), ("B", "48")):
        acknowledged(*writers(location, name, 2, "0", hours))
    assert commits_in(location) == {
        "A.0",
        "A.1",
        "B.0",
        "B.1",
    }  # `verify` holds the times in order.


@contextmanager
def small_disk(folder, megabytes):
    """Mount a file system of that size on the folder. Yield whether this user could."""

    def run(*command):
        return subprocess.run(command, capture_output=True, check=False).returncode == 0

    folder.mkdir(mode=0o755)
    mounting = "mount", "-t", "tmpfs", "-o", f"size={megabytes}m", "tmpfs", folder
    is_mounted = sys.platform == "linux" and os.geteuid() == 0 and run(*mounting)
    try:
        yield is_mounted
    finally:
        if is_mounted:
            run("umount", "--lazy", folder)


def nearly_fill(folder):
    """Leave a megabyte free, and return the file that takes up the rest."""
    (ballast := folder / "ballast").write_bytes(bytes(shutil.disk_usage(folder).free - MEGABYTE))
    return ballast


def limit_file_size():
    """Where no disk can be mounted, this makes writes fail much as a full one does."""
    resource.setrlimit(resource.RLIMIT_FSIZE, (MEGABYTE, MEGABYTE))


def assert_stops_cleanly_when_full(location, free, cause, **options):
    [writer] = writers(location, "A", 10**4, "4000", **options)
    told, message = acknowledged(writer), writer.stderr.read()
    assert writer.returncode == 1
    assert re.fullmatch(f"The ledger .* cannot be used: .*{cause}.*\n", message)
    free()
    assert set(told) == commits_in(location) != set()
    assert acknowledged(*writers(location, "B", 1)) == ["B.0"]


def test_a_full_disk_under_sqlite(tmp_path):
    with small_disk(disk := tmp_path / "disk", 4) as is_mounted:
        Desk(location := str(disk / "l.sqlite")).ledger.__exit__()
        if is_mounted:
            assert_stops_cleanly_when_full(location, nearly_fill(disk).unlink, "disk is full")
        else:
            assert_stops_cleanly_when_full(location, lambda: None, "", preexec_fn=limit_file_size)


def test_a_full_disk_under_postgresql(own_cluster):
    """The tables' disk fills up. A full disk under the write-ahead log is a crash, tested below."""
    with small_disk(disk := own_cluster.folder / "disk", 16) as is_mounted:
        if is_mounted:
            shutil.chown(disk, own_cluster.folder.owner())
            with psycopg.connect(own_cluster.ledger, autocommit=True) as connection:
                connection.execute(f"CREATE TABLESPACE small LOCATION '{disk}'")
            Desk(location := own_cluster.new_database("TABLESPACE small")).ledger.__exit__()
            assert_stops_cleanly_when_full(location, nearly_fill(disk).unlink, "No space left")
        else:
            own_cluster.crash()
            own_cluster.start(preexec_fn=limit_file_size)
            assert_stops_cleanly_when_full(
                own_cluster.ledger, lambda: (own_cluster.crash(), own_cluster.start()), ""
            )


def test_postgresql_crashes_during_commits(own_cluster):
    told = set()
    for attempt in range(2):
        started = writers(own_cluster.ledger, [f"A{attempt}", f"B{attempt}"], 60)
        told.update(writer.stdout.readline().strip() for writer in started)
        own_cluster.crash()
        own_cluster.start()
        told.update(acknowledged(*started))
        assert "Traceback" not in "".join(writer.stderr.read() for writer in started)
    assert told == commits_in(own_cluster.ledger)


@contextmanager
def losing_one_acknowledgement(port):
    """A relay that passes the first COMMIT on, and cuts the line in place of its answer."""
    lost = Event()

    def pump(source, target):
        with suppress(OSError), source, target:
            while data := source.recv(2**16):
                if (
                    b"C\0\0\0\x0bCOMMIT\0" in data
                    and b"COPY" in seen.pop(source, b"")
                    and not lost.is_set()
                ):
                    lost.set()
                    break
                seen[source] = data
                target.sendall(data)
            target.shutdown(socket.SHUT_RDWR)

    def relay():
        with suppress(OSError):
            while client := listener.accept()[0]:
                server = socket.create_connection(("127.0.0.1", port))
                for pair in ((client, server), (server, client)):
                    Thread(target=pump, args=pair, daemon=True).start()

    seen = {}
    with socket.create_server(("127.0.0.1", 0)) as listener:
        Thread(target=relay, daemon=True).start()
        yield listener.getsockname()[1], lost
        listener.shutdown(socket.SHUT_RDWR)


def test_an_acknowledgement_lost_on_the_way_from_postgresql(cluster):
    Desk(url := cluster.new_database()).ledger.__exit__()
    with losing_one_acknowledgement(cluster.port) as (port, lost):
        with Ledger.open(url.replace(f":{cluster.port}/", f":{port}/")) as ledger:
            receipt = ledger.record(submission(commit("A")), "tester")
        assert lost.is_set()
    assert (receipt.position, receipt.events, commits_in(url)) == (5, 3, {"A"})


def test_an_acknowledgement_lost_on_the_way_to_the_user(location, tmp_path):
    (tmp_path / "a.yaml").write_text(commit("A"))
    command = [PRODUCT, "record", tmp_path / "a.yaml", "--expect", "2", "--ledger", location]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as unheard:
        unheard.stdout.close()
    assert b"Nothing is new" in subprocess.check_output(command)
    assert commits_in(location) == {"A"}


def test_a_server_outlives_its_database(own_cluster, cli):
    with serving(own_cluster.ledger) as http:
        assert http.get("/v1/acts").status_code == 200
        own_cluster.crash()
        down = http.get("/v1/acts", timeout=15)
        assert_problem(down, 503, "cannot be used")
        ran = cli(f"acts --ledger '{own_cluster.ledger}'")
        assert (ran.status, "cannot be reached" in ran.err) == (1, True)
        own_cluster.start()
        assert http.get("/v1/acts").status_code == 200
        assert PASSWORD not in down.text + ran.err + http.log()


def test_a_database_that_never_answers_is_given_up(cli):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        ran = cli(f"acts --ledger postgresql://u:{PASSWORD}@127.0.0.1:{silent.getsockname()[1]}/x")
    assert (ran.status, "timeout" in ran.err, PASSWORD in ran.err) == (1, True, False)


@pytest.mark.parametrize("password", ["hunter2", "hun@ter2", "hun/ter2", "hun?ter2", "hun%ter2"])
def test_a_wrong_or_malformed_password_is_never_shown(cli, cluster, password):
    ran = cli(f"acts --ledger '{cluster.url('postgres').replace(PASSWORD, password)}'")
    assert (ran.status, "ter2" in ran.err) == (1, False)
