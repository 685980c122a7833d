"""The real daemon under throws without end, with relays and machines that take no time."""

from contextlib import closing
from pathlib import Path
from random import Random

import pytest

from gateway.cabinet.effects import Drive, Send
from gateway.config.load import load
from gateway.protocols.sci.messages import MovementFailed, MovePoint, PointPosition, Position
from gateway.times import MS, SECOND
from hil_rig.bench.daemon.bench import DaemonHarness
from hil_rig.bench.daemon.scratch import relocate
from hil_rig.kinds.far_end import interlocking_for
from hil_rig.measure.usage import usage_of
from tests.sites import element, rasta, site

POINTS = [f"W{number}" for number in range(32)]
WARM_UP = 2000
"""Throws, by which the daemon's history of events is full."""


class Yard:
    def __init__(self, config):
        settings = load(config)
        self.harness = DaemonHarness(config, settings)
        self.far = interlocking_for(settings.links["ixl"], settings, Random(0))
        self.lies, self.throws = Position.RIGHT, 0
        for name in POINTS:
            self.harness.sense("plant", {f"{name}.WLR": False, **detection(name, "N")})

    def run_until(self, condition):
        deadline = self.harness.now + 60 * SECOND
        while not all(map(condition, POINTS)):
            assert self.harness.now < deadline, list(self.harness.log)[-10:]
            for sent in self.far.drain():
                self.harness.send("ixl", sent.bearer, sent.data)
            for heard in self.harness.wait(self.harness.now + 5 * MS):
                if isinstance(heard, Send):
                    self.far.receive(heard.bearer, heard.data, self.harness.now)
                elif isinstance(heard, Drive):
                    self.follow(*heard.channel.line.split("."), heard.on)
            self.far.tick(self.harness.now)

    def follow(self, name, coil, on):
        if coil == "WLR":
            self.harness.sense("plant", {f"{name}.WLR": on})
        elif on:
            self.harness.sense("plant", detection(name, coil[-1]))

    def in_place(self, name):
        report = self.far.established(name) and self.far.latest(name, PointPosition)
        assert not self.far.latest(name, MovementFailed)
        return report and report.position is self.lies

    def throw_all(self):
        self.lies = Position.LEFT if self.lies is Position.RIGHT else Position.RIGHT
        for name in POINTS:
            self.far.command(name, MovePoint(self.lies), self.harness.now)
        self.run_until(self.in_place)
        self.throws += len(POINTS)

    def upset(self):
        """The device and the link each go and return."""
        locked = self.harness.now + SECOND
        self.run_until(lambda _: self.harness.now > locked)
        self.harness.unplug("plant")
        self.run_until(lambda name: not self.in_place(name))
        self.harness.replug("plant")
        self.far.stop(self.harness.now)
        self.far.start(self.harness.now)
        self.run_until(self.in_place)

    def holdings(self):
        pid = self.harness.process.child.pid
        return usage_of(pid).resident, len(list(Path(f"/proc/{pid}/fd").iterdir()))


def detection(name, end):
    return {f"{name}.{line}": x == end for x in "NR" for line in (f"WR_{x}", f"{x}KR")}


@pytest.mark.slow
@pytest.mark.parametrize("throws", [6000, pytest.param(100_000, marks=pytest.mark.soak)])
def test_throws_cost_no_memory_and_no_descriptor(tmp_path, throws):
    points = {
        name: element("ns", debounce="1ms", prove_time="5s", min_travel="0s") for name in POINTS
    }
    links = {"ixl": rasta(t_max="10s")}
    yard = Yard(relocate(site(tmp_path, links=links, **points), tmp_path / "run"))
    with closing(yard.harness):
        yard.harness.open()
        yard.far.start(yard.harness.now)
        yard.run_until(yard.in_place)
        holdings = []
        while yard.throws < throws:
            goal = min(yard.throws + WARM_UP, throws)
            while yard.throws < goal:
                yard.throw_all()
            yard.upset()
            holdings.append(yard.holdings())
    (memory, descriptors), last = holdings[0], holdings[-1]
    print(f"\nresident bytes and descriptors: {holdings[0]} at first, {last} after {yard.throws}")
    assert {each[1] for each in holdings} == {descriptors}
    assert last[0] - memory < 500_000, "over 100,000 throws that is 5 bytes each"
