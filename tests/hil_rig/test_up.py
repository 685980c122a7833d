"""`hil-rig up` as a user runs it, and `hil-rig replay` of what its monitor records."""

import re
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

from gateway.cli import main as fieldgate
from hil_rig.cli import main
from tests.sites import element, site


class Console:
    def __init__(self, child):
        self.child, self.lines = child, []
        self.page = re.search("http://[^ ]+/", self.until("The page:"))[0]
        self.config = re.search("Its file:  ([^ ]+)", self.until("Its file:"))[1]

    def until(self, *starts):
        for line in self.child.stdout:
            self.lines.append(line)
            if line.strip().startswith(starts):
                return line
        raise AssertionError("".join(self.lines))

    def type(self, text):
        print(text, file=self.child.stdin, flush=True)
        return self.until("ok:", "FAILED:", "?", "Elements:")

    def do(self, *steps):
        for step in steps:
            assert self.type(step).startswith("ok:"), "".join(self.lines[-20:])


@contextmanager
def console(*arguments):
    command = [sys.executable, "-m", "hil_rig", "up", *map(str, arguments)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, **pipes) as child:
        try:
            yield Console(child)
        finally:
            child.terminate()


def eventually(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.2)


@pytest.mark.slow
def test_a_jammed_frog_is_recorded_and_replays_with_the_same_outcome(tmp_path, capfd):
    cabinet = site(tmp_path, W21=element("mj81-parallel", move_timeout="2s"))
    with console(cabinet) as up:
        up.do("inject obstruction W21 frog", "move W21 reverse")
        up.do("expect movement-failed W21 within 5s", "expect contact W21 fMCR open")
        assert any("| ALARM W21: frog did not reach reverse" in line for line in up.lines)
        eventually(
            lambda: fieldgate(["log", up.config]) == 0 and "fMCR off" in capfd.readouterr().out
        )
        with build_opener(ProxyHandler({})).open(up.page + "metrics") as answer:
            assert b"W21" in answer.read()
        capfd.readouterr()
        assert main(["replay", up.config, "--since", "10min"]) == 0
        scenario, remarks = capfd.readouterr()
        assert "with the same outcome" in remarks
        assert '"frog did not reach reverse in 2 s (fRKR open, fNKR open, pRKR made)"' in scenario
        (path := tmp_path / "incident.yaml").write_text(scenario)
        assert main(["run", str(path)]) == 0
        path.write_text(scenario.replace("force W21 pRKR made", "force W21 pRKR open"))
        assert main(["run", str(path)]) == 1


def test_the_console_answers_mistakes_and_leaves_nothing_behind():
    with console() as up:
        assert "did you mean W21?" in up.type("move W12 reverse")
        assert up.type("expect aspect S1 proceed within 0s").startswith("FAILED:")
        assert "W21, S1" in up.type("help")
        up.do("show S1 proceed", "expect aspect S1 proceed within 5s")
        print("quit", file=up.child.stdin, flush=True)
        assert up.child.wait(60) == 1
    assert not Path(up.config).parent.exists()


@pytest.mark.slow
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_it_outlasts_the_end_of_its_input_and_ends_on_a_signal(number):
    with console("framed") as up:
        up.child.stdin.close()
        eventually(lambda: fieldgate(["status", up.config]) == 0)
        up.child.send_signal(number)
        assert up.child.wait(60) == 130
    assert not Path(up.config).parent.exists()


def test_an_unknown_example_is_refused(capsys):
    assert main(["up", "north-troat"]) == 2
    assert "did you mean north-throat?" in capsys.readouterr().err
