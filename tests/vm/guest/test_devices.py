"""The service works each kind of device from inside its sandbox."""

from pathlib import Path

import pytest

from gateway.protocols.cab_bus.records import SignalState
from gateway.times import MS, SECOND
from tests.vm.guest import cabinets, service
from tests.vm.guest.bench import ServiceBench
from tests.vm.guest.machine import Usb

pytestmark = pytest.mark.usefixtures("installed")


def test_a_point_is_thrown_and_a_signal_cleared_through_gpiod(bench):
    bench.throw("reverse")
    bench.clear()
    bench.throw("normal")
    assert bench.show_unit("NRestarts") == "0"


def test_a_point_is_thrown_and_a_signal_cleared_through_socketcan():
    with ServiceBench(cabinets.on_canopen()) as bench:
        bench.start()
        bench.throw("reverse")
        bench.clear()
        assert bench.show_unit("NRestarts") == "0"


def test_the_cab_bus_runs_through_ftdi_sio_and_outlasts_an_unplugging(usb):
    cab_bus = {"port": Usb.GATEWAY, "role": "atp1", "signals": {"S1": {"stop": 0, "proceed": 150}}}
    with ServiceBench(cabinets.on_gpio(cab_bus=cab_bus), usb=usb) as bench:

        def displayed():
            return bench.bus.peer and bench.bus.player(bench.bus.peer).heard.get("S1")

        def latency_timer():
            port = Path("/sys/class/tty", Path(Usb.GATEWAY).resolve().name, "device")
            assert (port / "driver").resolve().name == "ftdi_sio"
            return int((port / "latency_timer").read_text())

        bench.start()
        invocation = bench.show_unit("InvocationID")
        usb.plug()
        bench.run_until(lambda: displayed() == SignalState("S1", 0x01, 0), 60 * SECOND)
        assert latency_timer() == 1
        name = Path(Usb.GATEWAY).resolve()
        bench.run_for(SECOND)

        bench.unplug("cab_bus")
        bench.run_until(lambda: not Path(Usb.GATEWAY).exists() and not bench.bus.peer)
        bench.clear()
        bench.run_for(500 * MS)

        bench.replug("cab_bus")
        bench.run_until(lambda: displayed() == SignalState("S1", 0x04, 150), 60 * SECOND)
        assert latency_timer() == 1
        assert Path(Usb.GATEWAY).resolve() == name, "the old port was kept open"
        assert bench.show_unit("InvocationID") == invocation
        said = [entry["MESSAGE"] for entry in service.journal(invocation, bench.sh)]
        connected = next(n for n, line in enumerate(said) if "connected to mmi" in line)
        assert any("adapter lost" in line for line in said[connected:])
