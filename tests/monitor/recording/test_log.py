import csv
import io
import os
import shutil
import subprocess
import sys
import time
from datetime import datetime
from pathlib import Path
from unittest.mock import Mock

import pytest

from gateway.cli import main
from gateway.monitor.recording.lock import sole_writer
from gateway.monitor.recording.typed_times import period
from gateway.times import SECOND
from hil_rig.kinds.point.machine import Obstruction
from tests.monitor.feeds import note, throw


@pytest.fixture(autouse=True)
def in_berlin():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3")
        time.tzset()
        yield
    time.tzset()


@pytest.fixture
def log(site, capsysbinary):
    def run(*flags, status=0):
        assert main(["log", str(site.config), *flags]) == status
        return capsysbinary.readouterr()[bool(status)]

    return run


@pytest.fixture
def jammed(site):
    with site.simulated() as bench:
        bench.inject("W21", Obstruction("frog"))
        throw(bench, "reverse")
        bench.record()
    return [each for each in site.recording.events() if each.kind == "telegram"]


def test_the_log_of_a_jammed_frog_tells_the_story_in_words(jammed, log):
    text = log("--element", "w21").decode()
    lines = iter(text.splitlines())
    for words in (
        "W21: received on ixl: SCI-P move point from IXL to W21: position left",
        "W21: coil WLR ON (plant/W21.WLR)",
        "W21: contact fNKR open",
        "W21: ALARM frog did not reach reverse in 12 s (fRKR open",
    ):
        assert any(words in line for line in lines), words
    assert "W21: sent on ixl: SCI-P movement failed" in text.partition("coil WLR off")[2]
    assert "link up" not in text
    assert b"ixl: link up" in log("--element", "W21", "--element", "ixl")


def test_a_time_from_the_log_selects_its_line_and_gaps_pass_every_filter(site, log):
    site.notes(0, 3)
    site.notes(5, 6)
    for typed in "2026-03-01 13:00:00.001+01:00", "2026-03-01 13:00:00.001":
        assert log("--since", typed, "--until", typed) == b"2026-03-01 13:00:00.001+01:00 W21: 1\n"
    assert b"GAP: 2 events were missed" in log("--element", "W21")
    assert log("--until", "0001-01-02") == log("--since", "9999-01-01") == b""


@pytest.mark.parametrize(
    ("since", "until", "start", "end"),
    [
        ("10min", "90 s ago", "2026-10-26 00:00+01", "2026-10-26 00:08:30+01"),
        ("23:50", "0:05", "2026-10-25 23:50+01", "2026-10-26 00:05+01"),
        ("00:05", "00:30", "2026-10-26 00:05+01", "2026-10-26 00:30+01"),
        ("22:00Z", "now", "2026-10-25 23:00+01", "2026-10-26 00:10+01"),
        ("2026-10-25 02:30", "02:30", "2026-10-25 02:30+02", "2026-10-25 02:30+01"),
        ("Yesterday", "2026-10-25", "2026-10-25 00:00+02", "2026-10-25 23:59:59+01"),
        ("2026-03-01T12:00-05:00", "1d", "2026-03-01 17:00Z", "2026-10-24 23:10Z"),
    ],
)
def test_times_as_people_type_them(since, until, start, end):
    found = period(since, until, datetime.fromisoformat("2026-10-26 00:10+01"))
    expected = [datetime.fromisoformat(each).timestamp() for each in (start, end)]
    assert [each // SECOND for each in found] == expected


def test_a_log_that_ends_for_want_of_a_monitor_says_so(site, capsys):
    def remarks(*flags):
        assert main(["log", str(site.config), *flags]) == 0
        return capsys.readouterr().err

    site.notes(0, 3)
    ends = "no monitor is running, so nothing is known after 2026-03-01 13:00:00.002+01:00\n"
    assert remarks() == remarks("--until", "now") == ends
    assert remarks("--until", "2026-03-01 13:00:00.001") == ""
    with sole_writer(site.path.parent):
        assert remarks() == ""


@pytest.mark.parametrize(
    ("command", "slow"), [("log", "period"), ("status", "look"), ("decode", "_words")]
)
def test_ctrl_c_gives_no_traceback(site, monkeypatch, command, slow):
    monkeypatch.setattr(f"gateway.commands.{command}.{slow}", Mock(side_effect=KeyboardInterrupt))
    assert main([command, str(site.config)]) == 130


def test_mistakes_are_named(site, log):
    assert b"run fieldgate monitor" in log(status=1)
    assert main(["log", str(site.config.with_name("typo.yaml"))]) == 2
    site.notes(0, 1)
    assert b"of 'W12', only of W21 and test" in log("--element", "W12", status=2)
    for typed in "10", "25:00", "9" * 30 + "d", "":
        assert b"is not a time, such as" in log("--since", typed, status=2)
    assert b"is before" in log("--since", "1h", "--until", "2h", status=2)


def test_users_text_stays_text(site, log):
    names = ["=1+1", "007", "Wü1", "a;=2", "x\x1b[2J\n"]
    site.feed([note(number, name, name) for number, name in enumerate(names)])
    rows = list(csv.DictReader(io.StringIO(log("--csv").decode("utf-8-sig"))))[1:]
    cells = ["'=1+1", "'007", "Wü1", "a;'=2", r"x\x1b[2J\n"]
    assert [row["subject"] for row in rows] == [row["text"] for row in rows] == cells
    assert log().count(b"\n") == 6
    assert b"\x1b" not in log()


def test_the_csv_has_each_level_and_telegram(jammed, log):
    rows = list(csv.DictReader(io.StringIO(log("--csv").decode("utf-8-sig"))))
    assert [x["value"] for x in rows if (x["kind"], x["name"]) == ("coil", "WLR")] == ["1", "0"]
    data = [row["data"].replace(" ", "") for row in rows if row["data"]]
    assert data == [each.detail["data"] for each in jammed]


@pytest.mark.skipif(not shutil.which("tshark"), reason="tshark is not installed")
def test_tshark_opens_the_export(jammed, log, tmp_path):
    (capture := tmp_path / "out.pcapng").write_bytes(log("--pcapng"))
    fields = "frame.time_epoch", "frame.packet_flags_direction", "data.data", "frame.comment"
    command = ["tshark", "-n", "-r", capture, "-Tfields", *(f"-e{each}" for each in fields)]
    lines = subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines()
    for line, event in zip(lines, jammed, strict=True):
        wall, direction, data, comment = line.split("\t")
        assert (int(wall.replace(".", "")), data) == (event.wall, event.detail["data"])
        assert (int(direction, 0) == 1) is event.detail["incoming"] is ("received" in comment)


def test_decode_reads_the_export(jammed, log, tmp_path, capsysbinary):
    (capture := tmp_path / "out.pcapng").write_bytes(log("--pcapng"))
    assert main(["decode", "--json", str(capture)]) == 0
    lines = capsysbinary.readouterr().out.splitlines()
    assert len(lines) == len(jammed)
    assert sum(b"movement_failed" in line for line in lines) == 1


@pytest.mark.slow_except("running")
@pytest.mark.parametrize("monitor", ["running", "stopped", "killed"])
def test_a_reader_needs_no_right_to_write(site, monitor, tmp_path_factory):
    site.notes(0, 3)
    state = site.settings.state
    if monitor == "stopped":
        site.restart()
    elif monitor == "killed":
        state = Path(shutil.copytree(state, tmp_path_factory.mktemp("killed") / state.name))
    files = sorted((state / "recording").iterdir())
    for each in *files, state / "recording":
        each.chmod(0o555)
    # Root may write anything, until it gives up its capabilities.
    humble = ["setpriv", "--bounding-set=-all", "--inh-caps=-all"] * (os.geteuid() == 0)
    command = [*humble, sys.executable, "-m", "gateway", "log", state.with_suffix(".yaml")]
    try:
        assert subprocess.run([*humble, "test", "-w", files[0]]).returncode == 1
        assert subprocess.run(command, capture_output=True).stdout.endswith(b" W21: 2\n")
        assert sorted((state / "recording").iterdir()) == files
    finally:
        (state / "recording").chmod(0o755)
