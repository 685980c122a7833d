import asyncio
import os
import pty
from contextlib import closing, suppress

import pytest
from serial import Serial

from drivers import rs485
from drivers.rs485 import Port


class Adapter:
    """A pty behind a by-id link, and the listener of a port on it."""

    def __init__(self, path, loop):
        self.path, self.loop, self.heard, self.master = path, loop, [], None

    def plug(self):
        self.master, slave = pty.openpty()
        self.path.symlink_to(os.ttyname(slave))
        os.close(slave)

    def unplug(self):
        self.path.unlink()
        os.close(self.master)

    def until(self, event):
        async def wait():
            while not any(event in each for each in self.heard):
                await asyncio.sleep(0.005)

        self.loop.run_until_complete(asyncio.wait_for(wait(), 20))

    def opened(self):
        self.heard.append("opened")

    def received(self, data):
        self.heard.append(data.hex())

    def lost(self, cause):
        self.heard.append(cause)


@pytest.fixture
def adapter(tmp_path):
    with closing(asyncio.new_event_loop()) as loop:
        yield (adapter := Adapter(tmp_path / "usb-FTDI-port0", loop))
        with suppress(FileNotFoundError):
            adapter.unplug()


def port_on(adapter, **keys):
    return closing(Port(adapter.path, 115200, adapter.loop, adapter, **keys))


def test_absent_then_plugged_then_unplugged_then_back(adapter, monkeypatch):
    low_latency = []
    monkeypatch.setattr(Serial, "set_low_latency_mode", lambda _, on: low_latency.append(on))
    with port_on(adapter) as port:
        for _ in range(2):
            adapter.until("No such file")
            port.write(b"stale")
            adapter.heard.clear()
            adapter.plug()
            adapter.until("opened")
            port.write(b"\x02\n\r\x03\x11")
            assert os.read(adapter.master, 99) == b"\x02\n\r\x03\x11"
            os.write(adapter.master, b"\x03\r\x13")
            adapter.until("030d13")
            adapter.unplug()
    assert low_latency == [True, True]


def test_an_adapter_that_stops_sending_is_lost_and_not_waited_for(adapter):
    adapter.plug()
    with port_on(adapter) as port:
        adapter.until("opened")
        for _ in range(500):
            port.write(bytes(2048))
        adapter.until("stopped sending")
    assert adapter.heard[-1] == f"{adapter.path}: it has stopped sending"


def test_a_port_without_kernel_rs485_mode_says_so(adapter):
    adapter.plug()
    with port_on(adapter, kernel_rs485=True):
        adapter.until("RS485")
    assert "opened" not in adapter.heard


def test_kernel_rs485_mode_does_not_open_with_the_line_driver_on(adapter, monkeypatch):
    levels = []
    monkeypatch.setattr(Serial, "_set_rs485_mode", lambda *_: None)
    monkeypatch.setattr(Serial, "_update_dtr_state", lambda _: None)  # a pty has none
    monkeypatch.setattr(Serial, "_update_rts_state", lambda serial: levels.append(serial.rts))
    adapter.plug()
    with port_on(adapter, kernel_rs485=True):
        adapter.until("opened")
    assert levels == [False]


def test_the_latency_timer_is_read_back_where_there_is_one(adapter, monkeypatch, tmp_path):
    monkeypatch.setattr(rs485, "TTYS", tmp_path)
    adapter.plug()
    with port_on(adapter) as port:
        assert port.latency_timer() is None
        (device := tmp_path / adapter.path.resolve().name / "device").mkdir(parents=True)
        (device / "latency_timer").write_text("16\n")
        assert port.latency_timer() == 16


def test_a_port_that_another_gateway_holds_is_left_alone(adapter):
    adapter.plug()
    with Serial(str(adapter.path), exclusive=True), port_on(adapter):
        adapter.until("another program")
    assert "opened" not in adapter.heard
