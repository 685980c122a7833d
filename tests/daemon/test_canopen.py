"""The real daemon on the example's two CANopen modules, through slcan on a pty."""

import os
import signal
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from selectors import EVENT_READ

import pytest

from gateway.cabinet.effects import Drive
from gateway.settings.cabinet import Channel
from gateway.times import SECOND
from hil_rig.bench.daemon.bench import DaemonBench
from hil_rig.bench.daemon.scratch import relocate
from hil_rig.kinds.point.verbs import move, position_of
from tests.drivers.canopen_node import IoModule, serving
from tests.drivers.slcan_pty import SlcanAdapter
from tests.probes import logged, process_of

EXAMPLE = Path(__file__).parents[2] / "etc/canopen.yaml"


@pytest.fixture
def trackside(tmp_path, monkeypatch):
    """The example cabinet, its modules wired to the bench's plant in place of wire devices."""
    adapter, modules = SlcanAdapter(tmp_path / "can.tty"), {}

    class WiredModule(IoModule):
        def __init__(self, device, selector, hear):
            self.name, self.tell = device.name, hear
            self.bell, self.passed_on = os.eventfd(0), 0
            selector.register(self.bell, EVENT_READ, self.pass_on)
            super().__init__(device.driver.node, adapter.send)
            modules[device.name] = self

        def drive(self, levels):
            super().drive(levels)
            os.eventfd_write(self.bell, 1)

        def pass_on(self):
            os.eventfd_read(self.bell)
            for _, line, level in self.history[self.passed_on :]:
                self.passed_on += 1
                self.tell(Drive(Channel(self.name, line), level))

        def sense(self, levels):
            for line, level in levels.items():
                self.set_input(line, level)

        def open(self):
            pass

        def close(self):
            stack.callback(os.close, self.bell)

    monkeypatch.setattr("hil_rig.bench.daemon.bench.WireServer", WiredModule)
    # A longer heartbeat than the default, since a busy test machine stalls.
    keys = f"interface: slcan, channel: {adapter.path}, heartbeat: 400ms"
    source = tmp_path / "canopen.yaml"
    text = EXAMPLE.read_text().replace("channel: can0", keys)
    source.write_text(text.replace("move_timeout: 8s", "move_timeout: 4s"))
    config = relocate(source, tmp_path / "run")
    with ExitStack() as stack:
        stack.callback(adapter.unplug)
        bench = DaemonBench(config)
        bench.config, bench.modules = config, modules
        with serving(adapter, *modules.values()), bench:
            bench.connect()
            bench.run_until(lambda: position_of(bench, "W21") == "normal")
            yield bench


def picks(bench):
    return sum(level for module in bench.modules.values() for *_, level in module.history)


def throwing(bench):
    move(bench, "W21", "reverse")
    bench.run_until(lambda: {"pMCR", "fMCR"} <= bench.coils("W21"))
    return picks(bench)


def test_the_daemon_throws_a_point_that_spans_two_modules(trackside):
    throwing(trackside)
    assert all(any(module.outputs.values()) for module in trackside.modules.values())
    trackside.run_until(lambda: position_of(trackside, "W21") == "reverse")
    trackside.run_until(lambda: not trackside.coils("W21"))
    assert trackside.plant["W21"].position.name == "REVERSE"
    assert not logged(trackside, "lost")


@pytest.mark.slow
def test_the_loss_of_one_module_ends_the_throw_on_both(trackside):
    before = throwing(trackside)
    trackside.modules["frog"].boot()
    trackside.run_until(
        lambda: logged(trackside, "it has restarted") and not trackside.coils("W21")
    )
    trackside.run_for(2 * SECOND)
    assert trackside.modules["frog"].state == "OPERATIONAL"
    assert picks(trackside) == before


@pytest.mark.slow
def test_a_frozen_daemon_drops_its_relays_and_resumes_without_moving(trackside):
    before = throwing(trackside)
    process_of(trackside).send_signal(signal.SIGSTOP)
    try:
        trackside.run_until(lambda: not trackside.coils("W21"))
    finally:
        process_of(trackside).send_signal(signal.SIGCONT)
    trackside.run_until(lambda: logged(trackside, "the gateway was held up"))
    trackside.run_for(2 * SECOND)
    assert {module.state for module in trackside.modules.values()} == {"OPERATIONAL"}
    assert picks(trackside) == before


def test_a_killed_daemon_drops_its_relays_and_safe_state_drives_them(trackside):
    throwing(trackside)
    process_of(trackside).kill()
    trackside.run_until(lambda: not trackside.coils("W21"))
    trackside.modules["frog"].drive({"DO1": True})
    command = [sys.executable, "-m", "gateway", "safe-state", trackside.config]
    subprocess.run(command, check=True, capture_output=True, timeout=60)
    assert not trackside.modules["frog"].outputs["DO1"]
