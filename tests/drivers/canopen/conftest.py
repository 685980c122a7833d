"""The driver on a simulated clock, against the `canopen` package's node on a bus in memory."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from drivers.device import Line
from tests.drivers.benches import CanopenBench
from tests.drivers.canopen.terms import on


@pytest.fixture
def bench_type():
    return CanopenBench


@pytest.fixture
def module(bench):
    return bench.module


@pytest.fixture
def picked(cabinet, module):
    """A working device with DO2 on and DI1 made."""
    module.set_input("DI1", True)
    device = cabinet.open()
    device.write("DO2", True)
    cabinet.run()
    assert (on(module), cabinet.levels["DI1"], cabinet.losses) == ({"DO2"}, True, [])
    module.history.clear()
    return device


@pytest.fixture
def neighbour(bench, cabinet):
    """Node 6 on the same bus, with DO2 on."""
    losses = []
    other = SimpleNamespace(module=bench.cable.add(6), losses=losses, lost=losses.append, sensed=id)
    device = replace(bench.driver, node=6).open([Line("DO2")], [], cabinet.loop, other)
    cabinet.run()
    device.write("DO2", True)
    yield other
    device.close()
