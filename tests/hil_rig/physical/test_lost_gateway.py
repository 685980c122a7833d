"""The rig cannot see the gateway's process, so it must take a lost link for its end."""

import pytest

from hil_rig.physical.bench import PhysicalBench
from hil_rig.physical.bench_file import read_bench
from hil_rig.scenario.session import Session
from tests.hil_rig.physical.cabinets import cabinet
from tests.hil_rig.physical.loom import Loom, bench_file


def test_a_gateway_that_ends_unasked_does_not_pass_a_never(tmp_path, gateway):
    config = cabinet(tmp_path)
    with Loom(wired := bench_file(config)):
        daemon = gateway(config)
        with PhysicalBench(read_bench(wired)) as bench:
            bench.connect()
            daemon.terminate()
            bench.run_until(lambda: not bench.established("S1"))
            (result,) = Session(bench).do("never coil S1 green on for 100ms")
    assert result.outcome == "failed"
    assert result.message == "the gateway left link ixl unasked, as if it had ended"


@pytest.mark.slow
@pytest.mark.parametrize("step", ["disconnect S1", "inject link-cut ixl"])
def test_a_link_that_the_rig_takes_down_is_no_fault_of_the_gateway(tmp_path, gateway, step):
    config = cabinet(tmp_path)
    with Loom(wired := bench_file(config)):
        gateway(config)
        with PhysicalBench(read_bench(wired)) as bench:
            bench.connect()
            Session(bench).do(step)
            bench.run_until(lambda: not bench.established("S1"))
    assert bench.crash() is None
