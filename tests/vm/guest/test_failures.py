"""The daemon ends or hangs in mid-throw, with a signal clear.

Each test leaves just one defence standing: safe-state, the dead-man, or a CANopen module's watch.
"""

import os
import signal

import pytest

from gateway.times import SECOND
from hil_rig.kinds.point.verbs import move, position_of
from hil_rig.kinds.signal.verbs import aspect_of
from tests.vm.guest import cabinets, service
from tests.vm.guest.bench import ServiceBench

SLOW_MACHINES = 20 * SECOND
ALL_OFF = "relays: 7 outputs off"
FEEDING = {"WLR", "pMCR", "fMCR", "WR_R"}


class Incident:
    """A cabinet in mid-throw with its signal clear, and what then befalls its daemon."""

    def __init__(self, bench):
        self.bench = bench
        bench.start()
        self.pid = int(bench.show_unit("MainPID"))
        self.invocation = bench.show_unit("InvocationID")
        bench.clear()
        move(bench, "W21", "reverse")
        bench.run_until(lambda: self.point.position.name == "BETWEEN")

    @property
    def point(self):
        return self.bench.plant["W21"]

    @property
    def coils(self):
        return self.bench.coils("W21") | self.bench.coils("S1")

    def begin(self):
        assert self.coils == FEEDING | {"green"}
        assert self.point.moving
        self.began = self.bench.now

    def send(self, number):
        self.bench.harness.terminals["relays"].latch()
        self.begin()
        os.kill(self.pid, number)

    def await_safety(self):
        self.bench.run_until(lambda: not self.coils, what="every coil to be off")
        self.off = self.last_coil_edge()
        self.bench.run_until(lambda: not self.point.moving)
        self.run_times = [machine.run_time for machine in self.point.machines.values()]

    def await_restart(self):
        self.bench.run_until(lambda: not self.bench.established("W21"))
        self.bench.connect(60 * SECOND)
        self.ready = self.moment("ActiveEnterTimestampMonotonic")
        assert self.bench.show_unit("NRestarts") == "1"
        assert position_of(self.bench, "W21") == "no end position"
        assert aspect_of(self.bench, "S1") == "stop"

    def assert_nothing_stirs(self):
        self.bench.run_for(3 * SECOND)
        assert self.last_coil_edge() == self.off
        assert [machine.run_time for machine in self.point.machines.values()] == self.run_times
        assert self.point.position.name == "BETWEEN"
        assert self.bench.plant["S1"].lit == {"red"}

    def said(self):
        return [entry["MESSAGE"] for entry in service.journal(self.invocation, self.bench.sh)]

    def moment(self, name):
        return int(self.bench.show_unit(name)) * 1000

    def last_coil_edge(self):
        return max(edge.time for edge in self.bench.trace if edge.kind == "coil")

    def after(self, time):
        return f"{(time - self.began) / SECOND:.2f} s"


@pytest.fixture
def incident(installed):
    with ServiceBench(cabinets.on_gpio(dead_man=None), travel=SLOW_MACHINES) as bench:
        yield Incident(bench)


@pytest.fixture
def dead_man_incident(installed):
    """With the dead-man's relay in the coils' supply, and systemd doing nothing to help."""
    service.drop_in("[Service]\nExecStopPost=\nRestart=no\nWatchdogSec=0\n")
    with ServiceBench(cabinets.on_gpio(dead_man="400ms"), travel=SLOW_MACHINES) as bench:
        yield Incident(bench)


def test_a_stop_drops_every_output_for_good(incident, record):
    bench = incident.bench
    incident.begin()
    bench.sh("systemctl stop fieldgate")
    incident.await_safety()
    incident.assert_nothing_stirs()
    assert not bench.harness.on
    assert (bench.show_unit("ActiveState"), bench.show_unit("Result")) == ("inactive", "success")
    assert incident.said()[-2:] == ["guest: stopped, with every output off", ALL_OFF]
    record(f"stop: coils off after {incident.after(incident.off)}")


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGSTOP], ids=lambda each: each.name)
def test_safe_state_drops_every_output_and_the_restart_moves_nothing(incident, record, number):
    incident.send(number)
    incident.await_safety()
    assert not incident.bench.harness.on
    incident.await_restart()
    # The first daemon was past writing, and the second had not begun.
    assert incident.off < incident.moment("ExecMainStartTimestampMonotonic")
    assert incident.said()[-1] == ALL_OFF
    incident.assert_nothing_stirs()
    record(
        f"{number.name}: coils off after {incident.after(incident.off)},"
        f" ready again after {incident.after(incident.ready)}"
    )


def test_without_safe_state_a_killed_daemon_leaves_its_outputs_on(incident):
    """Or the tests beside this one could pass by gpio-sim's own doing."""
    bench = incident.bench
    service.drop_in("[Service]\nExecStopPost=\nRestart=no\n", bench.sh)
    incident.send(signal.SIGKILL)
    bench.run_for(4 * SECOND)
    assert bench.show_unit("ActiveState") == "failed"
    assert incident.coils == FEEDING | {"green"}
    assert bench.sh(f"fieldgate safe-state {service.CONFIG}") == ALL_OFF
    incident.await_safety()
    assert not bench.harness.on


def test_safe_state_needs_no_sound_configuration(incident, record):
    bench = incident.bench
    service.CONFIG.write_text("version: 1\nio: [half an edit\n")
    incident.send(signal.SIGKILL)
    incident.await_safety()
    bench.run_until(lambda: bench.run_for(SECOND) or bench.show_unit("ActiveState") == "failed")
    assert ALL_OFF in incident.said()
    incident.assert_nothing_stirs()
    assert not bench.harness.on
    assert (bench.show_unit("ExecMainStatus"), bench.show_unit("NRestarts")) == ("2", "1")
    record(f"SIGKILL with a broken configuration: coils off after {incident.after(incident.off)}")


def test_safe_state_does_not_wait_for_a_stalled_journal(incident, record):
    with service.stalled_journal(incident.bench.sh):
        incident.send(signal.SIGKILL)
        incident.await_safety()
        incident.await_restart()
        assert incident.off < incident.moment("ExecMainStartTimestampMonotonic")
        incident.assert_nothing_stirs()
    record(f"SIGKILL with a stalled journal: coils off after {incident.after(incident.off)}")


def test_the_dead_man_cuts_the_coils_that_a_killed_daemon_leaves_on(dead_man_incident, record):
    incident, bench = dead_man_incident, dead_man_incident.bench
    incident.send(signal.SIGKILL)
    incident.await_safety()
    incident.assert_nothing_stirs()
    assert bench.harness.on >= {bench.settings.elements["W21"].outputs[each] for each in FEEDING}
    bench.sh("systemctl start fieldgate")
    incident.assert_nothing_stirs()
    assert bench.fed
    record(f"SIGKILL, the dead-man alone: coils off after {incident.after(incident.off)}")


def test_the_dead_man_cuts_a_frozen_daemon_whose_thaw_resumes_nothing(dead_man_incident, record):
    incident, bench = dead_man_incident, dead_man_incident.bench
    incident.send(signal.SIGSTOP)
    incident.await_safety()
    assert len(bench.harness.on) > len(FEEDING)
    os.kill(incident.pid, signal.SIGCONT)
    incident.assert_nothing_stirs()
    assert bench.fed
    assert int(bench.show_unit("MainPID")) == incident.pid
    assert any("the control loop was held up" in line for line in incident.said())
    record(f"SIGSTOP, the dead-man alone: coils off after {incident.after(incident.off)}")


def test_a_canopen_module_drops_the_relays_of_a_frozen_daemon_by_itself(installed, record):
    service.drop_in("[Service]\nExecStopPost=\n")
    with ServiceBench(cabinets.on_canopen(), travel=SLOW_MACHINES) as bench:
        incident = Incident(bench)
        incident.send(signal.SIGSTOP)
        incident.await_safety()
        incident.await_restart()
        assert incident.off < incident.moment("ExecMainStartTimestampMonotonic")
        incident.assert_nothing_stirs()
    record(f"SIGSTOP on CANopen: coils off after {incident.after(incident.off)}")
