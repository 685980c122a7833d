"""Several modules on one bus."""

import pytest

from tests.drivers.canopen.terms import on
from tests.drivers.canopen_node import everything, nothing


@pytest.mark.parametrize("also_deaf_for", [0, 0.25])
def test_a_lost_module_drops_although_the_heartbeat_goes_on(
    cabinet, module, neighbour, picked, also_deaf_for
):
    module.mute = everything
    while not cabinet.losses:
        module.deaf = (lambda m: m.arbitration_id != 0x77F) if also_deaf_for else nothing
        cabinet.run(0.01)
    cabinet.run(also_deaf_for)
    assert bool(on(module)) == bool(also_deaf_for)
    module.deaf = nothing
    cabinet.run(0.42)
    assert (on(module), on(neighbour.module), neighbour.losses) == (set(), {"DO2"}, [])


def test_modules_share_one_port_until_the_last_closes(bench, neighbour, picked, cabinet):
    assert len(bench.cable.sockets) == 1
    picked.close()
    cabinet.run(1)
    assert (on(bench.module), on(neighbour.module)) == (set(), {"DO2"})
