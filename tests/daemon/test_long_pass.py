"""The order in which the daemon acts during one long call of its cabinet, on a made-up clock."""

from contextlib import ExitStack, closing

import pytest

from gateway.config.load import load
from gateway.daemon import daemon as module
from gateway.daemon.loop import new_loop
from gateway.protocols.cab_bus.settings import CYCLE
from gateway.times import MS, SECOND
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.kinds.signal.verbs import show
from tests.sites import element, site

SIGNALS = [f"S{number}" for number in range(12)]


class World:
    """A daemon takes over a simulated cabinet. Each output takes a millisecond to write."""

    def __init__(self, bench, daemon):
        self.now, self.acts = bench.now, []
        self.cabinet, self.daemon = bench.cabinet, daemon
        daemon.cabinet, daemon._cab_port, daemon._ports = bench.cabinet, self, self
        daemon._devices = {"plant": self}
        daemon._tell = lambda event: self.acts.append(("told", self.now))
        bench.cabinet._outbox._courier = daemon._act

    def write(self, line, on):
        self.acts.append(("coil", self.now))
        self.now += MS

    def send(self, link, channel, data):
        self.acts.append(("datagram", self.now))

    def carry_out(self, effect):
        self.acts.append((type(effect).__name__, self.now))

    def break_every_green(self):
        broken = {f"{name}.green": False for name in SIGNALS}
        self.daemon.apply(self.cabinet.sensed("plant", broken, self.now))
        return [act for act, _ in self.acts]


@pytest.fixture
def world(tmp_path, monkeypatch):
    signals = {name: element("three-aspect") for name in SIGNALS}
    config = site(tmp_path, cab_bus={"role": "atp1"}, **signals)
    with ExitStack() as stack:
        bench = stack.enter_context(SimulatedBench(config))
        bench.connect()
        for name in SIGNALS:
            show(bench, name, "proceed")
        bench.run_for(3 * SECOND)
        loop = stack.enter_context(closing(new_loop()))

        def make(before_the_bp, *, connected=True):
            station = bench.cabinet.cab.station
            bench.run_until(lambda: station.wake - bench.now > CYCLE // 2)
            bench.run_for(station.wake - bench.now - before_the_bp)
            if not connected:
                station._line.peer = None
            made = World(bench, module.Daemon(load(config), loop))
            monkeypatch.setattr(module, "monotonic_ns", lambda: made.now)
            return made

        yield make
        bench.cabinet._outbox._courier = None


def test_a_bp_goes_out_between_two_elements_of_one_call(world):
    world = world(4 * MS)
    due = world.cabinet.cab.next_frame
    acts = world.break_every_green()
    assert acts[: acts.index("BusWrite")] == ["coil"] * 4  # green off and yellow on, twice
    assert world.acts[4] == ("BusWrite", due)
    assert acts.count("coil") >= len(SIGNALS)


def test_a_station_that_is_not_connected_waits_for_the_end_of_the_call(world):
    assert "BusWrite" not in world(4 * MS, connected=False).break_every_green()


def test_nothing_is_recorded_before_the_last_coil_and_nothing_is_left_out(world):
    world = world(CYCLE // 2)
    acts = world.break_every_green()
    first_told = acts.index("told")
    assert set(acts[first_told:]) == {"told"}
    assert acts.count("told") > acts.count("coil") + len(SIGNALS)
    assert len(world.cabinet.alarms) == len(SIGNALS)
