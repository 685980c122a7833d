import os
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from gateway.config.load import load
from hil_rig import cli
from hil_rig.bench.daemon.bench import DaemonBench
from hil_rig.kinds.point.machine import Position
from hil_rig.kinds.table import derive
from tests.probes import process_of


def start_demo(scratch):
    return subprocess.Popen(
        [sys.executable, "-m", "hil_rig", "demo"],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        env=os.environ | {"TMPDIR": str(scratch)},
    )


@pytest.mark.slow
def test_the_demo_holds_against_the_real_daemon(tmp_path):
    with start_demo(tmp_path) as demo:
        told = demo.stdout.read()
    assert demo.returncode == 0, told
    assert "ALARM W21: frog did not reach normal in 8 s (fNKR open" in told
    assert f"All {told.count(' s  ok ')} checks held.\n" in told
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_demo_leaves_no_daemon_and_no_files(tmp_path, number):
    with start_demo(tmp_path) as demo:
        assert any("W11 reports normal" in line for line in demo.stdout)
        (daemon,) = Path(f"/proc/{demo.pid}/task/{demo.pid}/children").read_text().split()
        demo.send_signal(number)
        told = demo.stdout.read()
    assert demo.returncode == 130
    assert told.endswith("Interrupted.\n")
    assert not Path("/proc", daemon).exists()
    assert not list(tmp_path.iterdir())


def test_a_wrong_outcome_fails_the_command_and_stops_the_daemon(monkeypatch, capsys):
    benches = []

    def lying_reverse(config):
        wiring = {"W21": replace(derive(load(config))["W21"], lies=Position.REVERSE)}
        benches.append(DaemonBench(config, wiring=wiring))
        return benches[0]

    monkeypatch.setattr("hil_rig.bench.daemon.bench.DaemonBench", lying_reverse)
    monkeypatch.setattr("hil_rig.commands.demo.PATIENCE", 0)
    assert cli.main(["demo"]) == 1
    assert "expected: W21 reports normal" in capsys.readouterr().err
    assert process_of(benches[0]).returncode == 0
