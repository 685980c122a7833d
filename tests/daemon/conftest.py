from contextlib import ExitStack

import pytest

from hil_rig.bench.daemon.bench import DaemonBench
from hil_rig.bench.daemon.scratch import relocate
from tests.sites import site


@pytest.fixture
def config(tmp_path):
    """Writes a cabinet on free ports, from the arguments of `site`."""
    return lambda **keys: relocate(site(tmp_path, **keys), tmp_path / "run")


@pytest.fixture
def running(config):
    """Starts the real daemon, and waits until every element is established."""
    with ExitStack() as stack:

        def start(**keys):
            bench = stack.enter_context(DaemonBench(config(**keys)))
            bench.connect()
            return bench

        yield start
