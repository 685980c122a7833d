import os
import re
import signal
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from hil_rig import cli
from tests.hil_rig.scenario.writing import write

GOOD, BAD = "expect aspect S1 stop", 'expect log "<a> & ]]>"'


def run(*arguments):
    return cli.main(["run", *map(str, arguments)])


def test_progress_status_and_junit_tell_of_each_scenario(tmp_path, capsys):
    good, bad = write(tmp_path, GOOD, name="good"), write(tmp_path, BAD, name="bad")
    assert run(good) == 0
    assert run(good, bad, "--junit", tmp_path / "new/junit.xml") == 1
    told = capsys.readouterr().out
    assert f"1/2  passed   good\n2/2  FAILED   bad\n    {bad}:4: {BAD}\n" in told
    assert "\n1 passed, 1 failed in " in told
    (suite,) = ElementTree.parse(tmp_path / "new/junit.xml").getroot()
    assert (suite.get("tests"), suite.get("failures"), suite.get("errors")) == ("2", "1", "0")
    assert suite[0].find("failure") is None
    assert BAD in suite[1].find("failure").text


def test_scenarios_of_one_title_each_get_a_trace_and_a_place_in_the_report(tmp_path):
    for folder, step in ("a", GOOD), ("b", BAD):
        (tmp_path / folder).mkdir()
        write(tmp_path / folder, step)
    assert run(tmp_path, "--html", tmp_path / "report.html", "--vcd", tmp_path / "vcd") == 1
    assert {x.name for x in (tmp_path / "vcd").iterdir()} == {"001-case.vcd", "002-case.vcd"}
    page = (tmp_path / "report.html").read_text()
    assert "a/case.yaml" in page
    assert "&lt;a&gt; &amp; ]]&gt;" in page


def test_nothing_runs_if_any_file_is_wrong(tmp_path, capsys):
    assert run(write(tmp_path, GOOD), tmp_path / "absent.yaml") == 2
    told = capsys.readouterr()
    assert not told.out
    assert "absent.yaml:1: cannot read the file" in told.err


@pytest.mark.parametrize("report", [".", "case.yaml", "case.yaml/junit.xml"])
def test_nothing_runs_or_is_lost_if_a_report_has_no_place(tmp_path, capsys, report):
    path = write(tmp_path, GOOD)
    before = path.read_text()
    assert run(path, "--junit", tmp_path / report) == 2
    told = capsys.readouterr()
    assert (told.out, path.read_text()) == ("", before)
    assert told.err.startswith("cannot write ")


@pytest.mark.parametrize(
    "mistake", [["absent.yaml"], ["--bench", "absent.yaml"], ["--vcd", "case.yaml"]]
)
def test_old_reports_do_not_outlive_a_run_that_is_refused(tmp_path, monkeypatch, mistake):
    monkeypatch.chdir(tmp_path)
    reports = "--junit", "junit.xml", "--html", "report.html"
    assert run(path := write(tmp_path, GOOD), *reports) == 0
    assert run(path, *mistake, *reports) == 2
    assert list(tmp_path.iterdir()) == [path]


def test_a_refused_run_keeps_a_link_and_a_file_that_is_no_report(tmp_path):
    link, notes = tmp_path / "latest.html", tmp_path / "notes.txt"
    link.symlink_to("report.html")
    notes.write_text("mine")
    assert run(write(tmp_path, GOOD), "--html", link) == 0
    assert run(tmp_path / "absent.yaml", "--html", link, "--junit", notes) == 2
    assert (link.is_symlink(), link.read_text(), notes.read_text()) == (True, "", "mine")


def test_an_unknown_bench_is_refused(capsys):
    with pytest.raises(SystemExit, match="2"):
        run("--bench", "deamon")
    assert "there is no bench 'deamon'" in capsys.readouterr().err


def test_a_file_is_refused_before_any_bench_or_report_is_imported(tmp_path):
    code = "import sys, hil_rig.cli as cli; cli.main(['run', 'absent.yaml']); print(*sys.modules)"
    ran = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    imported = set(ran.stdout.split())
    assert "hil_rig.scenario.files" in imported
    assert not imported & {"gateway.cabinet.cabinet", "gateway.daemon", "hil_rig.report.html"}


def test_a_skipped_scenario_has_a_status_of_its_own(tmp_path, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "trustme", None)
    assert run(write(tmp_path, GOOD, cabinet="rasta-tls"), "--bench", "daemon") == 3
    assert re.search("SKIPPED.*\n.*trustme", capsys.readouterr().out)


@pytest.mark.slow
def test_an_interrupted_run_leaves_no_daemon_and_no_files(tmp_path):
    write(tmp_path, GOOD, name="a")
    for name in "bcdef":
        write(tmp_path, f"{GOOD} for 10min", name=name)
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    with subprocess.Popen(
        [sys.executable, "-m", "hil_rig", "run", tmp_path, "--bench", "daemon", "--jobs", "3"],
        stdout=subprocess.PIPE,
        text=True,
        env=os.environ | {"TMPDIR": str(scratch)},
    ) as rig:
        assert any("passed" in line for line in rig.stdout)
        daemons = []
        while not daemons:
            tasks = Path(f"/proc/{rig.pid}/task").glob("*/children")
            daemons = [pid for task in tasks for pid in task.read_text().split()]
        rig.send_signal(signal.SIGTERM)
    assert rig.returncode == 130
    assert not any(Path("/proc", pid).exists() for pid in daemons)
    assert not list(scratch.iterdir())


@pytest.mark.slow
def test_the_fixture_passes_and_fails_tests_as_their_steps_do(tmp_path):
    manual = (Path(__file__).parents[3] / "docs/scenarios.md").read_text()
    (tmp_path / "conftest.py").write_text(re.search("`(pytest_plugins.*?)`", manual)[1])
    (tmp_path / "test_mine.py").write_text(
        re.search("```python\n(.*?)```", manual, re.S)[1]
        + 'def test_wrong(hil_rig): hil_rig("ktcs")("expect aspect S1 proceed")\n'
        + 'def test_late(hil_rig): hil_rig("ktcs")("never lamps S1 green", "show S1 proceed")\n'
    )
    command = [sys.executable, "-m", "pytest", "-q", "--hil-bench", "daemon"]
    for arguments in command[:4], command:
        told = subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True).stdout
        assert "1 failed, 2 passed, 1 error" in told, told
        assert ("of slack" in told) is (arguments is command)


def test_the_fixture_fails_a_test_whose_daemon_ends_badly_after_the_last_step(tmp_path):
    (tmp_path / "test_mine.py").write_text(
        "from hil_rig.bench.core import Bench\n"
        "def test_it(hil_rig):\n"
        '    hil_rig("ktcs")("expect aspect S1 stop")\n'
        '    Bench.crash = lambda bench: "the daemon ended with status 1"\n'
    )
    command = [sys.executable, "-m", "pytest", "-q", "-p", "hil_rig.plugin"]
    told = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert "1 passed, 1 error" in told, told


@pytest.mark.parametrize("command", ["hil_rig run case.yaml", "gateway decode 02010007"])
def test_a_full_or_closed_output_gives_no_traceback(tmp_path, command):
    write(tmp_path, "expect aspect S1 stop")
    unread, closed = os.pipe()
    os.close(unread)
    full = os.open("/dev/full", os.O_WRONLY)
    for output, told in (full, "cannot write the output: No space left on device\n"), (closed, ""):
        arguments = [sys.executable, "-m", *command.split()]
        ran = subprocess.run(arguments, cwd=tmp_path, stdout=output, stderr=subprocess.PIPE)
        os.close(output)
        assert (ran.returncode, ran.stderr.decode()) == (1, told)


def test_any_title_can_be_printed_in_any_locale(tmp_path):
    path = write(tmp_path, "expect aspect S1 stop", name="Herzst\u00fcck\x1b[2J")
    ran = subprocess.run(
        [sys.executable, "-m", "hil_rig", "run", path],
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
        capture_output=True,
    )
    assert (ran.returncode, rb"Herzst\xfcck\x1b[2J" in ran.stdout) == (0, True)
