from contextlib import ExitStack

import pytest

from hil_rig.bench.simulated import SimulatedBench
from tests.sites import site


@pytest.fixture
def connected(tmp_path):
    """Makes a simulated bench, with every element established, from the arguments of `site`."""
    with ExitStack() as stack:

        def make(seed=0, **keys):
            bench = stack.enter_context(SimulatedBench(site(tmp_path, **keys), seed=seed))
            bench.connect()
            return bench

        yield make
