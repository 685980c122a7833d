import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

from gateway.settings.cabinet import Channel
from hil_rig.cli import main
from hil_rig.physical.bench_file import Wire
from hil_rig.physical.diagnosis import Trial, diagnose
from tests.hil_rig.physical.cabinets import cabinet
from tests.hil_rig.physical.loom import Loom, bench_file
from tests.sites import element

END = [sys.executable, "-m", "hil_rig", "gateway-end"]


@pytest.fixture
def config(tmp_path):
    return cabinet(tmp_path)


def check(config, *flags):
    return main(["check-wiring", str(config.with_name("bench.yaml")), *flags])


def faults(capsys):
    """Each as its kind and the names of its wires."""
    lines = capsys.readouterr().out.partition("\n\n")[2].splitlines()
    return [re.sub(r" \(.*?\)", "", line).partition(";")[0] for line in lines]


def test_sound_wiring_passes_over_a_command_and_every_output_ends_off(config, capsys):
    with Loom(bench_file(config)) as loom:
        assert check(config, "--yes", "--via", shlex.join([*END, str(config)]), "--within=20s") == 0
        assert loom.still_on("rig") == loom.still_on("plant") == set()
        assert len(loom.ever_on) == 5
    assert faults(capsys) == ["no fault in 5 wires"]


@pytest.mark.slow
def test_each_kind_of_fault_is_named_in_both_directions(tmp_path, capsys):
    config = cabinet(tmp_path, point=True, W2=element("ns"))
    with Loom(bench_file(config)) as loom:
        for side in "output", "input":
            loom.swap(f"W1 {side} WR_N", f"W1 {side} WR_R")
            loom.cut(f"W1 {side} WLR")
            loom.short(f"S1 {side} yellow", f"S1 {side} green")
        loom.short("W2 output WLR", "W2 input WLR")
        assert check(config, "--yes", "--local") == 1
    assert faults(capsys) == [
        "shorted: W2 output WLR and W2 input WLR",
        "swapped: W1 output WR_N and W1 output WR_R",
        "open: W1 output WLR arrives nowhere",
        "shorted: S1 output yellow and S1 output green",
        "swapped: W1 input WR_N and W1 input WR_R",
        "open: W1 input WLR arrives nowhere",
        "shorted: S1 input yellow and S1 input green",
        "7 faults in 21 wires",
    ]


@pytest.mark.slow
def test_the_dead_man_beats_under_the_other_outputs_and_hides_no_swap(tmp_path, capsys):
    config = cabinet(tmp_path, dead_man="40ms")
    with Loom(bench_file(config)) as loom:
        loom.swap("the dead-man", "S1 output green")
        assert check(config, "--yes", "--local", "--within=20s") == 1
    assert faults(capsys) == ["swapped: the dead-man and S1 output green", "1 fault in 6 wires"]
    assert loom.rises[loom.start("the dead-man")] > 2


A, B, C = (Wire(name, Channel("g", name), Channel("r", name), True) for name in "ABC")


def trial(moved, before=(), **more):
    return Trial(frozenset(before), frozenset(moved), **{k: frozenset(x) for k, x in more.items()})


@pytest.mark.parametrize(
    ("trials", "kinds"),
    [
        ([trial([A]), trial([B]), trial([C])], []),
        ([trial([]), trial([B]), trial([C])], ["open"]),
        ([trial([B]), trial([C]), trial([A])], ["misplaced"] * 3),
        ([trial([B]), trial([]), trial([C])], ["misplaced", "open"]),
        ([trial([A, B, C])] * 3, ["shorted"]),
        ([trial([A, B]), trial([], hidden=[A, B]), trial([C], hidden=[A, B])], ["shorted"]),
        ([trial([A], [A]), trial([B], [A]), trial([C], [A])], ["inverted"]),
        ([trial([], [A]), trial([B], [A]), trial([C], [A])], ["stuck on"]),
        ([trial([A], stayed=[A]), trial([B], [A]), trial([C], [A])], ["sticks"]),
    ],
)
def test_the_diagnosis(trials, kinds):
    found = diagnose(dict(zip((A, B, C), trials, strict=True)))
    assert [line.partition(":")[0] for line in found] == kinds


@pytest.mark.parametrize(("typed", "asked"), [(None, False), ("\n", True), ("y\n", True)])
def test_no_device_is_opened_unless_the_user_confirms(config, monkeypatch, capsys, typed, asked):
    with Loom(bench_file(config)) as loom, keyboard(typed) as stdin:
        monkeypatch.setattr(sys, "stdin", stdin)
        assert check(config, "--local") == 2
        assert (loom.still_on("rig"), loom.callers) == (set(), [])
    said = capsys.readouterr().err
    assert "DISCONNECT EVERY REAL POINT MACHINE AND LAMP" in said
    assert ("Type yes" in said) is asked is not ("--yes" in said)


def test_yes_on_a_terminal_confirms(config, monkeypatch, capsys):
    bench_file(config)
    with keyboard("Yes\n") as stdin:
        monkeypatch.setattr(sys, "stdin", stdin)
        assert check(config, "--via", "false") == 1
    assert "the gateway's end ended with status 1" in capsys.readouterr().err


@contextmanager
def keyboard(typed):
    """A terminal on which this was typed or, for None, a pipe that says yes."""
    ours, theirs = os.openpty() if typed else os.pipe()[::-1]
    with open(ours, "w") as keys, open(theirs) as stdin:  # noqa: PTH123
        print(typed or "yes\n", end="", file=keys, flush=True)
        yield stdin


@pytest.mark.slow
@pytest.mark.parametrize(("name", "cause"), [(None, "is running"), ("copy.yaml", "is in use")])
def test_it_refuses_while_the_daemon_runs(config, gateway, capsys, name, cause):
    with Loom(bench_file(config)) as loom:
        gateway(shutil.copy(config, config.with_name(name)) if name else config)
        assert check(config, "--yes", "--local") == 1
        assert (loom.still_on("rig"), loom.callers) == (set(), ["plant"])
    assert cause in capsys.readouterr().err


def test_it_refuses_if_the_two_ends_have_different_cabinets(config, capsys):
    other = config.with_name("other.yaml")
    other.write_text(
        config.read_text().replace("driver: wire", "driver: wire\n    active_low: inputs")
    )
    with Loom(bench_file(config)) as loom:
        assert check(config, "--yes", "--via", shlex.join([*END, str(other)])) == 1
        assert not loom.ever_on
    assert "S1 input red is plant/S1.red, active low on the gateway" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("echo Welcome", "sent 'Welcome', which is no part of a wiring check"),
        ("""echo '{"version": 2}'""", "is of another release"),
        ("./no-such-command", "cannot start ./no-such-command"),
    ],
)
def test_a_command_that_is_no_gateway_end_is_told_of(config, capsys, command, cause):
    bench_file(config)
    assert check(config, "--yes", "--via", command) == 1
    assert cause in capsys.readouterr().err


@pytest.mark.slow_except("SIGTERM")
@pytest.mark.parametrize(
    "way_out",
    ["end of stdin", "SIGTERM", "nonsense", "silence"],
)
def test_the_gateways_end_turns_its_output_off(config, way_out):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with Loom(bench_file(config)) as loom, subprocess.Popen([*END, config], **pipes) as end:
        assert json.loads(end.stdout.readline())["version"] == 1
        end.stdin.write(b'{"on": "plant/S1.green"}\n')
        while end.poll() is None and not loom.still_on("plant"):
            time.sleep(0.02)
        if way_out == "end of stdin":
            end.stdin.close()
        elif way_out == "SIGTERM":
            end.terminate()
        elif way_out == "nonsense":
            end.stdin.write(b'{"on": ["plant/S1.yellow"]}\n')
        end.wait()
        assert (loom.ever_on, loom.still_on("plant")) == ({("plant", "S1.green")}, set())


@pytest.mark.slow
def test_no_daemon_can_start_during_a_check(config):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with Loom(bench_file(config)) as loom, subprocess.Popen([*END, config], **pipes) as end:
        assert "lines" in json.loads(end.stdout.readline())
        daemon = subprocess.run([sys.executable, "-m", "gateway", "run", config], timeout=60)
        assert (daemon.returncode, loom.callers) == (1, ["plant"])
