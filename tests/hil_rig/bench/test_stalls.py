"""A rig in real time is sometimes held up, and must not turn that into a fault of the plant."""

import time

from hil_rig.bench.daemon import DaemonBench
from hil_rig.bench.scratch import relocate
from hil_rig.bench.simulated import SimulatedBench
from tests.sites import element, site


def breaks_of_relays(bench):
    bench.connect()
    bench.move("W1", "reverse")
    bench.run_until(lambda: bench.position("W1") == "reverse" or bench.logged("ALARM"))
    return [x for x in bench.trace if x.kind == "contact" and x.name == "WR_R" and not x.on]


def test_contacts_bounce_on_the_simulated_clock_and_a_stalled_rig_fakes_no_dropped_relay(tmp_path):
    config = site(tmp_path, W1=element("mj81-parallel", prove_time="10s"))
    with SimulatedBench(config) as bench:
        assert breaks_of_relays(bench)
    with DaemonBench(relocate(config, tmp_path / "run")) as bench:
        bench.observers.append(lambda: time.sleep(0.03))
        assert not breaks_of_relays(bench)
        assert not bench.logged("ALARM")
