"""A rig in real time is sometimes held up, and must not turn that into a fault of the plant."""

import time
from contextlib import contextmanager
from dataclasses import replace

from hil_rig.bench.daemon import DaemonBench
from hil_rig.bench.scratch import relocate
from hil_rig.bench.simulated import SimulatedBench
from hil_rig.report.html import write_html
from hil_rig.report.junit import write_junit
from hil_rig.scenario.benches import DAEMON, SIMULATED
from hil_rig.scenario.files import read_scenarios
from hil_rig.scenario.runner import run_all
from tests.hil_rig.scenario.writing import write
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


def stalling(runs):
    """The daemon bench. In its first `runs`, the rig stops for longer than WLR has to prove."""
    opened = []

    @contextmanager
    def open_bench(config):
        with DAEMON.open(config) as bench:
            opened.append(bench)
            stalls = [0.7] * (len(opened) <= runs)
            bench.observers.append(
                lambda: stalls and bench.coils("W11") and time.sleep(stalls.pop())
            )
            yield bench

    return replace(DAEMON, open=open_bench)


def run(folder, kind, *steps):
    (result,) = run_all(read_scenarios([write(folder, *steps)]), kind)
    return result


THROW = "move W11 reverse", "expect motion W11 moving within 500ms"


def test_a_failure_while_the_rig_was_held_up_is_run_again_and_both_are_told(tmp_path):
    result = run(tmp_path, stalling(1), *THROW)
    assert result.verdict == "passed", result.message
    assert result.earlier_runs[0].startswith("Run 1 does not count: ")
    for write_report in write_html, write_junit:
        write_report([result], tmp_path / "report")
        assert "The rig itself was held up for " in (tmp_path / "report").read_text()


def test_a_rig_that_is_always_held_up_gives_no_pass(tmp_path):
    result = run(tmp_path, stalling(3), *THROW)
    assert (result.verdict, len(result.earlier_runs)) == ("failed", 2)
    assert "The rig itself was held up for " in result.message


def test_a_violated_never_is_final_however_late_the_rig_was(tmp_path):
    result = run(tmp_path, stalling(1), "never movement-failed W11", *THROW)
    assert (result.verdict, result.earlier_runs) == ("failed", ())


def test_a_failure_on_a_punctual_rig_is_final(tmp_path):
    result = run(tmp_path, SIMULATED, "expect position W11 reverse")
    assert (result.verdict, result.earlier_runs) == ("failed", ())
