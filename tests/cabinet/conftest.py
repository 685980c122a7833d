from contextlib import ExitStack

import pytest

from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.scenario.session import Session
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


@pytest.fixture
def play(connected):
    """Performs a scenario's steps, parted by semicolons or lines, on a cabinet made as above."""

    def perform(steps, **keys):
        session = Session(connected(**keys))
        for step in filter(None, map(str.strip, steps.replace("\n", ";").split(";"))):
            for result in session.do(step):
                assert result.outcome == "passed", f"{result.text}: {result.message}"
        assert session.finish() == []
        return session.bench

    return perform
