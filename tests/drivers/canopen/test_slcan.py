"""The driver through python-can's slcan on a pty."""

import os
import threading
from dataclasses import replace
from pathlib import Path

import pytest

from drivers.canopen.driver import Canopen
from drivers.canopen.port import Address, Port
from drivers.device import DeviceError, Line
from tests.drivers.canopen_node import IoModule, everything, nothing
from tests.drivers.slcan_pty import SlcanAdapter


class SlcanBench:
    outputs, inputs = ("DO1",), ("DI1",)

    def __init__(self, tmp_path, monkeypatch):
        self.now = 0.0
        self.adapter = SlcanAdapter(tmp_path / "can.tty")
        self.module = IoModule(5, self.adapter.send, clock=lambda: self.now)
        self.driver = Canopen(str(self.adapter.path), 5, "slcan", 125_000)

    def tick(self):
        self.now += 0.01
        while message := self.adapter.recv(0):
            self.module.hear(message)
        self.module.step()
        self.adapter.deliver()

    def close(self):
        self.adapter.unplug()


@pytest.fixture
def bench_type():
    return SlcanBench


@pytest.fixture
def picked(bench, cabinet):
    threads = threading.active_count()
    device = cabinet.open()
    cabinet.run(1)
    device.write("DO1", True)
    cabinet.run()
    assert (bench.module.outputs["DO1"], cabinet.losses) == (True, [])
    assert threading.active_count() == threads
    return device


def assert_recovers(bench, cabinet, cause):
    for _ in range(100):
        cabinet.run(0.5)
        if cabinet.losses and cabinet.levels:
            break
    assert cabinet.losses[0].startswith(f"node 5 on {bench.adapter.path}: {cause}")
    assert cabinet.levels == {"DI1": False}
    assert [level for *_, level in bench.module.history] == [True, False]


def test_the_adapter_is_set_up_and_held_alone(bench, picked):
    assert [each for each in bench.adapter.commands if each][:3] == ["C", "S4", "O"]
    with pytest.raises(DeviceError, match="another program has the adapter open"):
        bench.driver.make_safe([Line("DO1")])


def test_two_names_for_one_adapter_share_it(bench, cabinet, picked):
    other = replace(bench.driver, channel=os.path.realpath(bench.adapter.path), node=6)
    device = other.open([], [], cabinet.loop, cabinet)
    cabinet.run(0.5)
    device.close()
    (cause,) = cabinet.losses
    assert cause.startswith(f"node 6 on {bench.adapter.path}: no answer")


def test_an_adapter_at_fault_is_left_nothing_that_closing_would_wait_for(bench):
    port = Port(Address("slcan", str(bench.adapter.path), None))
    bench.tick()
    bench.adapter.commands.clear()
    port.close(discard=True)
    bench.tick()
    assert bench.adapter.commands == []


def test_unplug_and_replug(bench, cabinet, picked):
    descriptors = len(list(Path("/proc/self/fd").iterdir()))
    bench.adapter.unplug()
    cabinet.run(2)
    bench.adapter.plug()
    assert_recovers(bench, cabinet, "the adapter was unplugged")
    assert len(list(Path("/proc/self/fd").iterdir())) == descriptors


SPLICED = [b"t185201\r", b"t1852010000\r", b"t18520100t18520000\r", b"t18520100\a", b"t+850\r"]


def test_a_timestamp_after_a_frame_is_passed_over(bench, cabinet, picked):
    bench.module.mute = everything
    bench.adapter.write(b"t18520100EA5F\r")
    cabinet.run(0.05)
    assert (cabinet.levels, cabinet.losses) == ({"DI1": True}, [])


@pytest.mark.parametrize("noise", [b"t18\r", b"tXYZ1FF\r", b"\xff\r", b"?" * 3000, *SPLICED])
def test_noise_from_the_adapter(bench, cabinet, picked, noise):
    bench.module.mute = everything
    bench.adapter.write(noise)
    cabinet.run(0.05)
    bench.module.mute = nothing
    assert_recovers(bench, cabinet, "the adapter sent something that is not slcan")


def test_an_adapter_that_takes_no_more_does_not_block(bench, cabinet, picked):
    for _ in range(20_000):
        picked.write("DO1", True)
    assert_recovers(bench, cabinet, "the send queue is full")
