"""Every fault at once, at random."""

from random import Random

import pytest

from tests.drivers.canopen.terms import on
from tests.drivers.canopen_node import everything, nothing
from tests.drivers.conftest import Cabinet


def lossy(random):
    return lambda message: random.random() < 0.02


def mend(cable, module):
    cable.cut, cable.up, module.deaf, module.mute = False, True, nothing, nothing


def disturb(random, bench):
    cable, module = bench.cable, bench.module
    match random.randrange(400):
        case 0:
            module.boot()
        case 1:
            module.emergency(0x5000)
        case 2:
            cable.cut = True
        case 3:
            cable.up = False
        case 4 | 5:
            module.deaf, module.mute = random.choices([everything, lossy(random)], k=2)
        case n if n < 16:
            mend(cable, module)
        case n if n < 30:
            module.set_input(random.choice(bench.inputs), random.random() < 0.5)


@pytest.mark.slow_except("0", "1")
@pytest.mark.parametrize("seed", range(8))
def test_a_storm_of_faults_picks_no_relay_unasked(bench, cabinet, module, neighbour, seed):
    """Nor does it keep one up, or a wrong input believed, for longer than the documented times."""
    random, cable, wanted = Random(seed), bench.cable, set()
    last_wanted = dict.fromkeys(bench.outputs, -9.0)
    last_true = dict.fromkeys(bench.inputs, 0.0)
    cabinet.lost = lambda cause: (wanted.clear(), Cabinet.lost(cabinet, cause))
    device, picks = cabinet.open(), 0
    for _ in range(3000):
        disturb(random, bench)
        if cabinet.levels and random.random() < 0.075:
            line, level = random.choice(bench.outputs), random.random() < 0.6
            (wanted.add if level else wanted.discard)(line)
            device.write(line, level)
        last_wanted |= dict.fromkeys(wanted, cable.now)
        cabinet.run(0.01)
        for time, line, level in module.history:
            assert not level or time - last_wanted[line] < 0.32
            picks += level
        module.history.clear()
        assert all(cable.now - last_wanted[line] < 1 for line in on(module))
        for line in bench.inputs:
            if cabinet.levels.get(line) in (None, module.inputs[line]):
                last_true[line] = cable.now
            assert cable.now - last_true[line] < 0.72
    mend(cable, module)
    cabinet.run(1.5)
    assert cabinet.levels == {line: module.inputs[line] for line in bench.inputs}
    assert min(picks, len(cabinet.losses)) > 10
