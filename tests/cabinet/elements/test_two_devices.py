"""The CANopen example's point, whose relays and contacts are shared between two modules."""

from pathlib import Path

import pytest

from gateway.protocols.sci import messages as m
from gateway.times import SECOND
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.kinds.point.verbs import move, position_of
from tests.links import reports
from tests.probes import moved

EXAMPLE = Path(__file__).parents[3] / "etc/canopen.yaml"

either_module = pytest.mark.parametrize("device", ["tongue", "frog"])


@pytest.fixture
def bench():
    with SimulatedBench(EXAMPLE) as bench:
        bench.connect()
        yield bench


def test_there_and_back(bench):
    for end in "reverse", "normal":
        move(bench, "W21", end)
        bench.run_for(6 * SECOND)
        assert position_of(bench, "W21") == bench.plant["W21"].position.name.lower() == end
    assert (bench.coils("W21"), bench.cabinet.alarms) == (set(), {})


@either_module
def test_one_module_alone_proves_no_position_and_starts_no_throw(bench, device):
    bench.unplug(device)
    bench.run_for(1 * SECOND)
    assert bench.latest("W21", m.PointPosition).position not in (m.Position.LEFT, m.Position.RIGHT)
    move(bench, "W21", "reverse")
    bench.run_for(1 * SECOND)
    assert bench.coils("W21") == set()
    bench.replug(device)
    bench.run_for(20 * SECOND)
    assert (position_of(bench, "W21"), moved(bench.plant["W21"])) == ("normal", False)


@either_module
def test_the_loss_of_either_ends_a_throw_for_good(bench, device):
    move(bench, "W21", "reverse")
    bench.run_for(1 * SECOND)
    assert {"pMCR", "fMCR"} <= bench.coils("W21")
    bench.unplug(device)
    bench.run_for(1 * SECOND)
    assert (bench.coils("W21"), bench.plant["W21"].moving) == (set(), False)
    since = bench.now
    bench.replug(device)
    bench.run_for(20 * SECOND)
    assert [edge for edge in bench.trace if edge.time >= since] == []
    assert len(reports(bench, "W21", m.MovementFailed)) == 1
