from functools import partial

import pytest

from gateway.cabinet.cabinet import Cabinet
from gateway.cabinet.effects import Alarm, Drive, Send
from gateway.times import SECOND
from hil_rig.bench.simulated import bench as simulated
from hil_rig.kinds.point.verbs import move
from hil_rig.kinds.signal.verbs import show
from tests.sites import element, site


def effects_of(tmp_path, monkeypatch, *, with_courier):
    """Every batch of effects, through a throw, a clearance, a broken contact and a lost link."""
    batches = []
    take = simulated._Simulation._take

    def record(simulation, effects):
        batches.append(effects := list(effects))
        take(simulation, effects)

    config = site(tmp_path, W=element("ns"), S=element("four-aspect"))
    with monkeypatch.context() as patch:
        patch.setattr(simulated._Simulation, "_take", record)
        if with_courier:
            courier = partial(Cabinet, courier=lambda effects: bench._simulation._take(effects))
            patch.setattr(simulated, "Cabinet", courier)
        bench = simulated.SimulatedBench(config)
        with bench:
            bench.connect()
            move(bench, "W", "reverse")
            show(bench, "S", "proceed")
            bench.run_for(6 * SECOND)
            bench.force("W", "RKR", False)
            bench.network.cut("ixl")
            bench.run_for(3 * SECOND)
            return batches.copy()


@pytest.fixture
def batches(tmp_path, monkeypatch):
    return partial(effects_of, tmp_path, monkeypatch)


def test_a_courier_changes_neither_the_effects_nor_their_order(batches):
    plain, hurried = (
        [effect for batch in batches(with_courier=each) for effect in batch]
        for each in (False, True)
    )
    assert hurried == plain
    assert {Drive, Send, Alarm} <= set(map(type, plain))


def test_a_courier_gets_coils_and_datagrams_before_anything_more_is_worked_out(batches):
    for batch in batches(with_courier=True):
        if urgent := [each for each in batch if isinstance(each, Drive | Send)]:
            assert batch[-1] is urgent[-1]
