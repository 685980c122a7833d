import asyncio
from contextlib import closing

import pytest

from drivers.device import Line


class HurriedLoop(asyncio.SelectorEventLoop):
    """Real descriptors, and a clock that moves only when the test moves it."""

    now = 0.0

    def time(self):
        return self.now


class Cabinet:
    """The daemon's side of a driver: opens it, turns the loop, and keeps what it hears."""

    def __init__(self, bench, loop):
        self.bench, self.loop = bench, loop
        self.readings, self.losses, self.levels = [], [], {}
        self.device = None
        self.turning = False
        self.errors = []
        loop.set_exception_handler(lambda _, context: self.errors.append(context))

    def open(self, *, active_low=False, driver=None, outputs=None, inputs=None):
        outputs = self.bench.outputs if outputs is None else outputs
        inputs = self.bench.inputs if inputs is None else inputs
        lines = [[Line(name, active_low) for name in names] for names in (outputs, inputs)]
        driver = driver or self.bench.driver
        driver.check(*lines)
        self.device = driver.open(*lines, self.loop, self)
        self.run()
        return self.device

    def run(self, seconds=0.3):
        for _ in range(round(seconds / 0.01)):
            self.bench.tick()
            self.loop.now += 0.01
            self.turn()

    def turn(self):
        self.turning = True
        self.loop.stop()
        self.loop.run_forever()
        self.turning = False
        assert not self.errors

    def sensed(self, levels):
        self.check_caller()
        self.readings.append(dict(levels))
        self.levels |= levels

    def lost(self, cause):
        self.check_caller()
        self.losses.append(cause)
        self.levels = {}

    def check_caller(self):
        if not self.turning:
            pytest.fail("the listener was called from inside a call to the device")


@pytest.fixture
def bench(bench_type, tmp_path, monkeypatch):
    with closing(bench_type(tmp_path, monkeypatch)) as bench:
        yield bench


@pytest.fixture
def cabinet(bench):
    with closing(HurriedLoop()) as loop:
        cabinet = Cabinet(bench, loop)
        yield cabinet
        if cabinet.device:
            cabinet.device.close()
