"""The unit as systemd sees it, and the daemon's dealings with the journal."""

import os
import socket
from contextlib import ExitStack
from pathlib import Path

import pytest

from gateway.times import SECOND
from hil_rig.plant.faults import DeadLamp
from tests.vm.guest import cabinets, service
from tests.vm.guest.bench import ServiceBench
from tests.vm.guest.machine import sh

pytestmark = pytest.mark.usefixtures("installed")


def test_systemd_analyze_finds_no_fault(record):
    units = sorted(service.UNITS.glob("fieldgate*.service"))
    assert service.UNITS / "fieldgate.service" in units
    for unit in units:
        assert sh(f"systemd-analyze verify {unit} 2>&1") == ""
        verdict = sh(f"systemd-analyze security --offline=true --threshold=20 {unit}")
        record(verdict[verdict.index("Overall exposure") :])


def test_the_daemon_has_no_privilege_and_keeps_its_state_for_its_group(bench):
    process = Path("/proc", bench.show_unit("MainPID"))
    assert process.owner() == "fieldgate"
    assert "CapBnd:\t0000000000000000" in (process / "status").read_text()
    assert bench.show_unit("StatusText")
    kept = [service.STATE, *service.STATE.iterdir()]
    assert len(kept) > 1
    for path in kept:
        assert (path.group(), path.stat().st_mode & 0o047) == ("fieldgate", 0o040), path


def test_the_drop_in_gives_real_time_priority():
    service.drop_in((service.CURRENT / "systemd/realtime.conf").read_text())
    with ServiceBench(cabinets.on_gpio()) as bench:
        bench.start()
        assert os.sched_getscheduler(int(bench.show_unit("MainPID"))) == os.SCHED_FIFO
        bench.throw("reverse")


def lose_the_green_lamp(bench):
    bench.clear()
    bench.inject("S1", DeadLamp("green"))
    bench.run_until(lambda: bench.aspect("S1") == "caution")


def alarms_of_the_signal(bench):
    entries = service.journal(bench.show_unit("InvocationID"), bench.sh)
    return [entry for entry in entries if entry.get("ELEMENT") == "S1" and "ALARM" in entry]


def test_an_alarm_reaches_the_journal_with_its_fields(bench):
    lose_the_green_lamp(bench)
    bench.run_until(lambda: alarms_of_the_signal(bench))
    alarm = alarms_of_the_signal(bench)[-1]
    assert "green" in alarm["MESSAGE"]
    assert str(bench.settings.elements["S1"].inputs["green"]) in alarm["CHANNEL"]
    assert int(alarm["PRIORITY"]) <= 4


def fill_the_journals_queue(stack):
    """A socket's own buffer may fill first, so go on until a new socket is refused at once."""
    for _ in range(100):
        sender = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM | socket.SOCK_NONBLOCK)
        stack.enter_context(sender).connect("/run/systemd/journal/socket")
        for sent in range(10_000):
            try:
                sender.send(b"PRIORITY=7\nMESSAGE=filler\n")
            except BlockingIOError:
                if sent == 0:
                    return
                break
    pytest.fail("the journal's queue did not fill")


def test_a_stalled_journal_neither_stalls_the_loop_nor_loses_an_alarm(bench):
    invocation = bench.show_unit("InvocationID")
    with ExitStack() as stall:
        stall.callback(bench.sh, "systemctl kill --signal CONT systemd-journald")
        bench.sh("systemctl kill --signal STOP systemd-journald")
        fill_the_journals_queue(stall)
        bench.throw("reverse")
        lose_the_green_lamp(bench)
        bench.run_for(3 * SECOND)
        assert bench.aspect("S1") == "caution"
    bench.run_until(lambda: alarms_of_the_signal(bench))
    assert bench.show_unit("InvocationID") == invocation
