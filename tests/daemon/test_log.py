import os
import socket
import sys
from types import SimpleNamespace

import pytest

from gateway.cabinet.effects import Alarm, Note
from gateway.daemon import log_sinks
from gateway.daemon.log import BURST, RATE, Log
from gateway.settings.cabinet import Channel


class Clock:
    """As much of an event loop as a log uses, on simulated time."""

    def __init__(self):
        self.now, self._calls = 0.0, {}

    def time(self):
        return self.now

    def call_later(self, delay, *call):
        self._calls[key := object()] = self.now + delay, call
        return SimpleNamespace(cancel=lambda: self._calls.pop(key, None))

    def run(self, seconds):
        self.now += seconds
        while due := [key for key, (at, _) in self._calls.items() if at <= self.now]:
            function, *arguments = self._calls.pop(due[0])[1]
            function(*arguments)


@pytest.fixture
def pipe():
    reader, writer = os.pipe()
    os.set_blocking(reader, False)
    with open(reader, "rb") as end, open(writer, "wb"):  # noqa: PTH123
        yield writer, lambda: (end.read() or b"").decode().splitlines()


def under_systemd(monkeypatch, descriptor):
    status = os.fstat(descriptor)
    monkeypatch.setenv("JOURNAL_STREAM", f"{status.st_dev}:{status.st_ino}")


def test_a_peers_text_stays_on_its_line(pipe):
    sink = log_sinks.sink_for(pipe[0])
    sink(Note("W1", "a\nb\x1b[2J"))
    sink(Alarm("Wü", "throw", "jammed"))
    assert pipe[1]() == ["W1: a\\nb\\x1b[2J", "ALARM Wü: jammed"]


def test_a_stalled_reader_loses_lines_that_are_counted_and_never_blocks(pipe):
    log, lines = Log(log_sinks.stream(pipe[0]), clock := Clock()), []
    for _ in range(5000):
        log.write(Note("W1", "x" * 100))
        clock.run(1)
    for _ in range(300):
        lines += pipe[1]()
        clock.run(1)
    counts = [int(line.split()[1]) for line in lines if line.endswith("the log was not read")]
    assert 1 <= len(counts) <= 2
    assert len(lines) - len(counts) + sum(counts) == 5000


def test_a_flood_is_limited_and_counted_and_hides_no_alarm():
    lines = []
    log = Log(lambda entry: lines.append(entry) or True, clock := Clock())
    for _ in range(60_000):
        log.write(Note("ixl", "junk"))
        clock.run(0.001)
    log.write(alarm := Alarm("W1", "throw", "jammed"))
    clock.run(20)
    kept = lines.count(Note("ixl", "junk"))
    assert kept == pytest.approx(BURST + 60 * RATE, abs=2)
    assert (
        sum(int(each.text.split()[0]) for each in lines if each.subject == "log") + kept == 60_000
    )
    assert alarm in lines


def test_without_the_extra_the_journal_still_gets_priorities(pipe, monkeypatch):
    under_systemd(monkeypatch, pipe[0])
    monkeypatch.setitem(sys.modules, "systemd.journal", None)
    sink = log_sinks.sink_for(pipe[0])
    for entry in Note("W1", "a"), Alarm("W1", "k", "b"), Alarm("W1", "k", "b", active=False):
        sink(entry)
    assert pipe[1]() == ["<6>W1: a", "<3>ALARM W1: b", "<5>W1: cleared: b"]


def test_journal_entries_have_fields_and_a_stalled_journal_is_not_waited_for(
    pipe, monkeypatch, tmp_path
):
    opened = []

    def sendv(*fields):
        """Like libsystemd, it keeps one blocking socket from its first call on."""
        if not opened:
            opened.append(socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM))
        opened[0].sendto("\n".join(fields).encode(), log_sinks.JOURNAL)

    under_systemd(monkeypatch, pipe[0])
    monkeypatch.setitem(sys.modules, "systemd.journal", SimpleNamespace(sendv=sendv))
    monkeypatch.setattr(log_sinks, "JOURNAL", str(tmp_path / "j"))
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as journal:
        journal.bind(log_sinks.JOURNAL)
        sink = log_sinks.sink_for(pipe[0])
        journal.recv(4096)
        assert sink(Alarm("W21", "throw", "frog", channels=(Channel("pi", "17"),)))
        fields = set(journal.recv(4096).decode().split("\n"))
        assert fields >= {"ELEMENT=W21", "ALARM=throw", "CHANNEL=pi/17", "PRIORITY=3"}
        assert not all(sink(Note("W21", "x")) for _ in range(100_000))
        opened[0].close()
