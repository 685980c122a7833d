import os
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from gateway.config.load import load
from hil_rig import cli
from hil_rig.bench.harness import BenchError
from hil_rig.bench.simulated import SimulatedBench
from hil_rig.demo import CABINET, Tour
from hil_rig.plant.faults import DeadLamp, Obstruction, Welded
from hil_rig.plant.relays import Position
from hil_rig.wiring import derive


def start_demo(scratch):
    return subprocess.Popen(
        [sys.executable, "-m", "hil_rig", "demo"],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        env=os.environ | {"TMPDIR": str(scratch)},
    )


def test_the_demo_holds_against_the_real_daemon(tmp_path):
    with start_demo(tmp_path) as demo:
        told = demo.stdout.read()
    assert demo.returncode == 0, told
    assert "| ALARM W21: frog did not reach normal in 8 s (fNKR open" in told
    assert told.endswith(f"All {told.count(' s  ok ')} checks held.\n")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_demo_leaves_no_daemon_and_no_files(tmp_path, number):
    with start_demo(tmp_path) as demo:
        assert any("W11 lies normal" in line for line in demo.stdout)
        (daemon,) = Path(f"/proc/{demo.pid}/task/{demo.pid}/children").read_text().split()
        demo.send_signal(number)
        told = demo.stdout.read()
    assert demo.returncode == 130
    assert told.endswith("Interrupted.\n")
    assert not Path("/proc", daemon).exists()
    assert not list(tmp_path.iterdir())


def test_a_wrong_outcome_fails_the_command_and_stops_the_daemon(monkeypatch, capsys):
    wiring = {"W21": replace(derive(load(CABINET))["W21"], lies=Position.REVERSE)}
    benches, real = [], cli.DaemonBench

    def lying_reverse(config):
        benches.append(real(config, wiring=wiring))
        return benches[0]

    monkeypatch.setattr(cli, "DaemonBench", lying_reverse)
    assert cli.main(["demo"]) == 1
    assert "FAILED: it is not so that W21 lies normal" in capsys.readouterr().err
    assert benches[0].process.returncode == 0


@pytest.mark.parametrize(
    ("element", "fault", "missed"),
    [
        ("W11", Obstruction("machine"), "W11 to arrive"),
        ("S1", DeadLamp("green"), "S1 to report proceed"),
        ("S1", Welded("green"), "S1 to fall to stop"),
    ],
)
def test_the_tour_ends_at_the_outcome_that_a_fault_spoils(element, fault, missed):
    with SimulatedBench(CABINET) as bench:
        bench.inject(element, fault)
        with pytest.raises(BenchError, match=missed):
            Tour(bench).run()
