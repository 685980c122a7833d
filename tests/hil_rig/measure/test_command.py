"""`hil-rig measure` against real daemons. What it finds depends on the machine, and is not held."""

import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from hil_rig import cli
from hil_rig.commands.measure import FIGURES


def start(scratch, cycles):
    return subprocess.Popen(
        [sys.executable, "-m", "hil_rig", "measure", "cab-bus", "--cycles", str(cycles)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | {"TMPDIR": str(scratch)},
    )


@pytest.mark.slow
def test_a_short_run_prints_every_figure_and_its_status_follows_the_verdicts(tmp_path):
    with start(tmp_path, 15) as run:
        table, progress = run.communicate()
    assert progress == "cab-bus: cycle 0 of 15\n"
    title, heading, *lines = table.strip().splitlines()
    rows = {label: cells for label, *cells in (re.split(r"  +", line) for line in lines)}
    assert title.startswith("cab-bus: 15 cycles (3 s) at 115200 baud")
    assert re.split(r"  +", heading)[1:] == ["fieldgate", "plain asyncio", "bare sleep", "target"]
    for label, target in ("median", "<= 0.3 ms"), ("p99", "<= 1 ms"):
        *values, shown, verdict = rows[f"BP period error, {label}"]
        assert [bool(re.fullmatch(r"\d+\.\d+ ms", each)) for each in values] == [True] * 3
        assert (shown, verdict) in ((target, "met"), (target, "MISSED"))
    assert rows["Frames outside their slot"][1] == rows["Collisions"][1] == "none"
    assert int(rows["Records to the MMI"][0]) > 0 < int(rows["Records to the ATP"][0])
    assert run.returncode == ("MISSED" in table)
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_an_interrupted_run_leaves_no_daemon_and_no_files(tmp_path):
    with start(tmp_path, 3000) as run:
        assert "cycle 0 of 3000" in run.stderr.readline()
        children = Path(f"/proc/{run.pid}/task/{run.pid}/children").read_text().split()
        ours = [
            each
            for each in (Path("/proc", child) for child in children)
            if "resource_tracker" not in (each / "cmdline").read_text()  # ends after its parent
        ]
        run.send_signal(signal.SIGTERM)
        told = run.communicate()
    assert (run.returncode, told) == (130, ("", "\nInterrupted.\n"))
    # Two daemons, two bare loops, the observer, and an idle loop on each core.
    assert [each.exists() for each in ours] == [False] * (5 + len(os.sched_getaffinity(0)))
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["speed"], "there is no figure 'speed', only latency, rest, "),
        (["--cycles", "14"], "give a number from 15 to 1000000"),
        (["--cycles", "many"], "give a number from 15 to 1000000"),
    ],
)
def test_a_wrong_argument_is_refused(capsys, arguments, cause):
    with pytest.raises(SystemExit, match="2"):
        cli.main(["measure", *arguments])
    assert cause in capsys.readouterr().err


def test_the_help_names_every_figure(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    with pytest.raises(SystemExit, match="0"):
        cli.main(["measure", "--help"])
    assert f" {', '.join(FIGURES)}; all" in capsys.readouterr().out
