"""`fieldgate monitor` as a process, beside the real daemon."""

import resource
import signal
import socket
import sqlite3
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from threading import Event

import pytest

from gateway.cli import main
from gateway.config.load import load
from gateway.daemon.local.history import KEPT
from gateway.monitor.recording.reader import Recording
from gateway.monitor.recording.throws import Outcome
from gateway.state.outputs import STOPPED
from gateway.times import SECOND
from hil_rig.bench.daemon.bench import DaemonBench
from hil_rig.bench.daemon.scratch import relocate
from hil_rig.kinds.point.machine import Obstruction
from hil_rig.kinds.point.verbs import move, position_of
from hil_rig.kinds.signal.verbs import aspect_of, show
from hil_rig.measure.usage import usage_of
from tests.probes import logged, process_of
from tests.sites import element, generic_io, site


class Cabinet:
    def __init__(self, folder, stack):
        point = element("mj81-parallel", move_timeout="1.5s")
        wired = site(folder, W21=point, S1=element("three-aspect"), IO=generic_io(inputs=["door"]))
        wired.write_text(wired.read_text() + "monitor: {listen: '127.0.0.1:9470'}")
        self.config = relocate(wired, folder / "run")
        settings = load(self.config)
        self.port = settings.monitor.listen.port
        self.recording = Recording(settings.state)
        self.stack = stack

    def monitor(self, first_words="the monitor is at"):
        command = [sys.executable, "-m", "gateway", "monitor", self.config]
        process = subprocess.Popen(command, stderr=subprocess.PIPE, text=True)
        self.stack.enter_context(process)
        self.stack.callback(process.kill)
        assert first_words in process.stderr.readline()
        return process

    def daemon(self):
        bench = self.stack.enter_context(DaemonBench(self.config))
        bench.connect()
        return bench

    def get(self, path):
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=30)) as connection:
            connection.request("GET", path)
            reply = connection.getresponse()
            assert reply.status == 200
            return reply.read().decode()

    def metric(self, name):
        lines = self.get("/metrics").splitlines()
        return next(float(x.split()[-1]) for x in lines if x.startswith(f"fieldgate_{name}{{"))

    def texts(self):
        return [each.detail.get("text") for each in self.recording.events()]


@pytest.fixture
def cabinet(tmp_path):
    with ExitStack() as stack:
        yield Cabinet(tmp_path, stack)


def until(bench, condition):
    """Polls gently, since each look reads the recording."""
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        bench.run_for(SECOND // 10)


def test_a_jammed_frog_is_recorded_by_a_monitor_that_started_first(cabinet, capsys):
    monitor = cabinet.monitor()
    assert cabinet.metric("daemon_up") == 0
    assert cabinet.monitor("another monitor is already recording in").wait() == 1
    bench = cabinet.daemon()
    bench.inject("W21", Obstruction("frog"))
    move(bench, "W21", "reverse")
    until(bench, lambda: [x for x in cabinet.recording.throws() if x.outcome is Outcome.FAILED])
    assert cabinet.metric("throws_failed_total") == 1
    bench.stop()
    monitor.terminate()
    assert monitor.wait() == 0
    assert main(["log", str(cabinet.config), "--element", "W21", "--since", "1h"]) == 0
    assert "W21: ALARM frog did not reach reverse in 1.5 s (fRKR open" in capsys.readouterr().out
    assert cabinet.texts()[-1] == STOPPED


@pytest.mark.slow
def test_either_process_may_be_killed(cabinet):
    bench, monitor = cabinet.daemon(), cabinet.monitor()
    until(bench, lambda: "ready" in cabinet.texts())
    monitor.kill()
    monitor.wait()
    move(bench, "W21", "reverse")
    bench.run_until(lambda: position_of(bench, "W21") == "reverse")
    cabinet.monitor()
    until(bench, lambda: "detected reverse (left)" in cabinet.texts())
    bench.kill()
    until(bench, lambda: cabinet.metric("recorder_unknown_ends_total") == 1)
    assert "fieldgate_link_up" not in cabinet.get("/metrics")
    bench.restart()
    until(bench, lambda: len({each.run for each in cabinet.recording.events()}) == 2)
    first_run = cabinet.texts()[: [x.kind for x in cabinet.recording.events()].index("gap")]
    assert first_run.count("ready") == first_run.count("commanded to reverse (left)") == 1
    assert cabinet.metric("recorder_gaps_total") == 0


@pytest.mark.slow
def test_a_disk_that_takes_nothing_is_outlived(cabinet):
    monitor = cabinet.monitor()
    limits = resource.prlimit(monitor.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(monitor.pid, resource.RLIMIT_FSIZE, (1000, limits[1]))
    bench = cabinet.daemon()
    until(bench, lambda: cabinet.metric("recorder_up") == 0)
    assert cabinet.metric("daemon_up") == 1
    assert "cannot write" in monitor.stderr.readline()
    resource.prlimit(monitor.pid, resource.RLIMIT_FSIZE, limits)
    until(bench, lambda: cabinet.metric("recorder_up") == 1)
    assert cabinet.texts().count("ready") == 1
    assert cabinet.metric("recorder_damaged_files") == cabinet.metric("recorder_gaps_total") == 0


@pytest.mark.slow
def test_what_stops_a_start_is_named(cabinet):
    with socket.create_server(("127.0.0.1", cabinet.port)):
        assert cabinet.monitor(f"cannot listen on 127.0.0.1:{cabinet.port}").wait() == 1
    with closing(sqlite3.connect(cabinet.recording.path)) as db:
        db.execute("PRAGMA user_version = 2")
    assert cabinet.monitor("is a recording of version 2").wait() == 2


@pytest.mark.slow
def test_the_daemon_does_not_notice_a_monitor_that_is_stopped_busy_or_killed(cabinet):
    bench, monitor = cabinet.daemon(), cabinet.monitor()

    def work():
        """Overruns the daemon's ring, and gives its log of a throw each way and a clearance."""
        for number in range(2 * KEPT):
            bench.force("IO", "door", number % 2 == 0)
            if number % 16 == 0:
                bench.run_for(SECOND // 500)
        bench.run_for(SECOND // 2)
        bench.log.clear()
        for end in "reverse", "normal":
            move(bench, "W21", end)
            bench.run_until(lambda end=end: position_of(bench, "W21") == end)
        for aspect in "proceed", "stop":
            show(bench, "S1", aspect)
            bench.run_until(lambda aspect=aspect: aspect_of(bench, "S1") == aspect)
        bench.run_for(SECOND // 2)
        print(f"the daemon has {usage_of(process_of(bench).pid).resident // 1024} KiB")
        assert usage_of(process_of(bench).pid).resident - memory < 500_000
        return [line[line.index("W21: ") :] for line in logged(bench, "W21: ")]

    def client():
        served = 0
        while not done.wait(0.25):
            served += all(map(cabinet.get, ("/metrics", "/private/status")))
        return served

    memory = float("inf")
    usual = work()
    assert len(usual) >= 6
    memory = usage_of(process_of(bench).pid).resident
    gaps = cabinet.metric("recorder_gaps_total")

    monitor.send_signal(signal.SIGSTOP)
    assert work() == work() == usual
    monitor.send_signal(signal.SIGCONT)
    until(bench, lambda: cabinet.recording.latest(1)[0].kind == "levels")
    assert cabinet.metric("recorder_gaps_total") == gaps + 1

    done = Event()
    with ThreadPoolExecutor(50) as pool:
        clients = [pool.submit(client) for _ in range(50)]
        try:
            assert work() == usual
        finally:
            done.set()
        until(bench, lambda: all(each.done() for each in clients))
    assert all(each.result() for each in clients)

    monitor.kill()
    assert work() == usual
    with closing(sqlite3.connect(cabinet.recording.path)) as db:
        assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
