import hashlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from gateway.elements.fault import Fault, Trouble
from gateway.elements.track.behaviour import TrackSection
from gateway.reading.shipped import ETC
from hil_rig.cli import main
from tests.sites import element, generic_io, site, train_detection

PAIR = generic_io(inputs=[{"name": "key", "antivalent": "plant/key.out"}])


def faults(*arguments):
    return main(["faults", "--jobs", "1", *map(str, arguments)])


def test_a_lasting_outcome_exits_with_1(capsys):
    assert faults(ETC / "track-sections.yaml", "--jobs", 2) == 1
    lines = capsys.readouterr().out.splitlines()
    assert "relay T101 welded LASTING NEVER" in [" ".join(line.split()) for line in lines]
    assert "Not tried, having no wire of its own: V103." in lines
    assert max(map(len, lines)) <= 120


def test_only_the_named_element_is_tried_and_nothing_lasting_exits_with_0(tmp_path, capsys):
    config = site(tmp_path, IO=PAIR, TDS=train_detection({"T1": "relay"}))
    assert faults(config, "--element", "IO") == 0
    out = capsys.readouterr().out
    assert "IO key (antivalent input)" in out
    assert "none with a lasting wrong-side outcome" in out
    assert "T1" not in out


def test_the_page_says_what_was_tried_and_keeps_names_as_text(tmp_path):
    config = site(tmp_path, TDS=train_detection({"T1": "relay back"}))
    text = config.read_text().replace("cabinet: test", "cabinet: <i>a&b</i>")
    config.write_text(text.replace("T1:", "<b>:"))
    assert faults(config, "--html", tmp_path / "new" / "faults.html") == 1
    page = (tmp_path / "new" / "faults.html").read_text()
    assert hashlib.sha256(config.read_bytes()).hexdigest() in page
    assert "&lt;i&gt;a&amp;b&lt;/i&gt;" in page
    assert "relay &lt;b&gt; welded" in page
    assert "relay <b>" not in page
    assert all(words in page for words in ("Simulated", "LASTING", "NEVER", "Track relay stuck up"))
    assert not any(words in page for words in ("<i>", "<script", "<link", "src="))


def test_an_unknown_element_is_named(tmp_path, capsys):
    with pytest.raises(SystemExit, match="2"):
        faults(site(tmp_path, IO=PAIR), "--element", "W9")
    assert "there is no element 'W9', only IO" in capsys.readouterr().err


def test_a_cabinet_with_nothing_to_try_does_not_pass(tmp_path, capsys):
    assert faults(site(tmp_path, TDS=train_detection({"V1": ""}))) == 2
    assert "no relay, contact or lamp to try" in capsys.readouterr().err


def test_an_old_page_does_not_outlast_a_run_that_is_refused(tmp_path):
    (page := tmp_path / "faults.html").write_text("<!doctype html>")
    assert faults(tmp_path / "missing.yaml", "--html", page) == 2
    assert not page.exists()


def test_the_page_never_replaces_the_cabinets_file(tmp_path, capsys):
    config = site(tmp_path, IO=PAIR).rename(tmp_path / "cabinet")
    assert faults(config, "--html", config) == 2
    assert "it is the cabinet's file" in capsys.readouterr().err
    assert config.read_text().startswith("version")


def test_a_design_that_fails_with_no_fault_is_not_tried(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(
        TrackSection, "faults", {"relay": Fault(Trouble.DISTURBED, ("T1",), cause="x")}
    )
    assert faults(site(tmp_path, TDS=train_detection({"T1": "relay"}))) == 2
    assert "NOT TRIED: with no fault, it raises an alarm" in capsys.readouterr().out


def test_an_interrupt_leaves_no_process_and_no_traceback(tmp_path):
    config = site(tmp_path, W1=element("mj81-checked"))
    with subprocess.Popen(
        [sys.executable, "-m", "hil_rig", "faults", config, "--jobs", "2"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        process_group=0,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as command:
        children = Path(f"/proc/{command.pid}/task/{command.pid}/children")
        while len(children.read_text().split()) < 2:
            assert command.poll() is None
            time.sleep(0.02)
        os.killpg(command.pid, signal.SIGINT)
        assert command.communicate()[1].strip() == "Interrupted."
    assert command.returncode == 130
    with pytest.raises(ProcessLookupError):
        os.killpg(command.pid, 0)
