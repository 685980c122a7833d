"""A rig in real time is sometimes held up, and must not turn that into a fault of the plant."""

import time
from contextlib import contextmanager
from dataclasses import replace

import pytest

from hil_rig.bench.daemon.bench import DaemonBench
from hil_rig.bench.daemon.scratch import relocate
from hil_rig.bench.simulated.bench import SimulatedBench
from hil_rig.kinds.point.verbs import move, position_of
from hil_rig.scenario.benches import DAEMON
from hil_rig.scenario.results import Outcome
from hil_rig.scenario.session import Session
from tests.hil_rig.scenario.writing import play
from tests.probes import logged
from tests.sites import element, site


def breaks_of_relays(bench):
    bench.connect()
    move(bench, "W1", "reverse")
    bench.run_until(lambda: position_of(bench, "W1") == "reverse" or logged(bench, "ALARM"))
    return [x for x in bench.trace if x.kind == "contact" and x.name == "WR_R" and not x.on]


@pytest.mark.slow
def test_contacts_bounce_on_the_simulated_clock_and_a_stalled_rig_fakes_no_dropped_relay(tmp_path):
    config = site(tmp_path, W1=element("mj81-parallel", prove_time="10s"))
    with SimulatedBench(config) as bench:
        assert breaks_of_relays(bench)
    with DaemonBench(relocate(config, tmp_path / "run")) as bench:
        bench.observers.append(lambda: time.sleep(0.03))
        assert not breaks_of_relays(bench)
        assert not logged(bench, "ALARM")


@contextmanager
def stalling(config):
    """The daemon bench, with a rig that stops once for longer than WLR has to prove."""
    stalls = [0.7]
    with DAEMON.open(config) as bench:
        bench.observers.append(lambda: stalls and bench.coils("W11") and time.sleep(stalls.pop()))
        yield bench


@pytest.mark.slow
def test_a_failure_says_whether_the_rig_was_held_up(tmp_path):
    steps = "move W11 reverse", "expect position W11 reverse within 500ms"
    late = play(tmp_path, *steps, kind=replace(DAEMON, open=stalling))
    punctual = play(tmp_path, *steps)
    assert late.verdict == punctual.verdict == "failed"
    assert "the rig itself was held up for " in late.message
    assert "held up" not in punctual.message


def test_a_start_waits_for_a_simulated_stop_that_is_under_way(tmp_path):
    point = element("ns", "WR WLR", "WR_N WR_R WLR NKR RKR")
    with SimulatedBench(site(tmp_path, W=point)) as bench:
        bench.connect()
        session = Session(bench)
        for step in "move W reverse", "wait 10ms", "daemon stop", "stall 5s":
            session.do(step)
        assert bench.stopping
        assert session.do("daemon start")[0].outcome is Outcome.PASSED
        assert (bench.running, bench.stopping, bench.stalled_since) == (True, False, None)
