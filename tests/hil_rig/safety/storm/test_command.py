import os
import signal
import subprocess
import sys
import time

import pytest
import yaml

from gateway.elements.signal.behaviour import Signal
from hil_rig.cli import main
from tests.sites import element, site


@pytest.fixture
def config(tmp_path):
    return str(site(tmp_path, **{"for": element("three-aspect")}))  # a name that needs quotes


def command(*arguments):
    return [sys.executable, "-m", "hil_rig", "storm", *arguments]


def test_a_failure_is_shrunk_to_a_scenario_that_fails_alike(config, tmp_path, monkeypatch, capsys):
    found = tmp_path / "found.yaml"
    with monkeypatch.context() as patch:
        patch.setattr(Signal, "link_lost", Signal.tick)
        assert main(["storm", config, "--jobs", "1"]) == 1
        found.write_text(told := capsys.readouterr().out)
        assert 'VIOLATION of "no aspect less restrictive than commanded"' in told
        assert len(yaml.safe_load(told)["steps"]) <= 6
        assert main(["run", str(found)]) == 1
        assert "with stop allowed" in capsys.readouterr().out
    assert main(["run", str(found)]) == 0


@pytest.mark.parametrize("error", [ValueError, ZeroDivisionError])
def test_a_crash_of_the_cabinet_is_a_broken_rule(config, monkeypatch, capsys, error):
    def crash(*arguments, **keys):
        raise error("out of order")

    monkeypatch.setattr(Signal, "show", crash)
    assert main(["storm", config, "--jobs", "1"]) == 1
    told = capsys.readouterr().out
    assert "neither crashes nor spins" in told
    assert "out of order" in told
    assert yaml.safe_load(told)["steps"][1].startswith('show "for"')


@pytest.mark.slow
def test_a_seed_repeats_whatever_the_hashes_and_the_jobs(config):
    first, second = (
        subprocess.run(
            command(config, "--seed", "7", "--seeds", "3", "--jobs", number),
            env={**os.environ, "PYTHONHASHSEED": number},
            capture_output=True,
            text=True,
            check=True,
        ).stdout
        for number in "12"
    )
    assert first == second
    assert "No rule was broken in seeds 7 to 9." in first


def test_one_seed_is_run_if_only_the_first_is_given(config, capsys):
    assert main(["storm", config, "--seed", "5"]) == 0
    assert "No rule was broken in seed 5." in capsys.readouterr().out


def test_a_bad_file_is_refused(tmp_path, capsys):
    (bad := tmp_path / "bad.yaml").write_text("version: 1\npoints: 3\n")
    assert main(["storm", str(bad)]) == 2
    assert "bad.yaml:" in capsys.readouterr().err


@pytest.mark.slow
def test_an_interrupt_leaves_no_traceback_and_no_worker(config):
    arguments = command(config, "--seeds", "100000", "--jobs", "2")
    with subprocess.Popen(arguments, stderr=subprocess.PIPE, start_new_session=True) as child:
        deadline = time.monotonic() + 60
        with open(f"/proc/{child.pid}/task/{child.pid}/children") as children:  # noqa: PTH123
            while len(children.read().split()) < 2 and time.monotonic() < deadline:
                children.seek(0)
                time.sleep(0.05)
        os.killpg(child.pid, signal.SIGINT)
        assert child.communicate(timeout=30)[1].strip() == b"Interrupted."
    assert child.returncode == 130
    with pytest.raises(ProcessLookupError):
        os.killpg(child.pid, 0)
