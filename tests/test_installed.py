"""The project as a user gets it: installed by pip, and run away from the checkout."""

import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from hil_rig.bench.daemon.bench import DaemonBench
from hil_rig.kinds.point.verbs import move, position_of
from hil_rig.kinds.signal.verbs import aspect_of, show
from tests.probes import process_of

ROOT = Path(__file__).parent.parent


def pip(*arguments):
    offline = ["--quiet", "--no-deps", "--no-index", "--no-build-isolation"]
    subprocess.run([sys.executable, "-m", "pip", *arguments, *offline], check=True)


def wheel(folder):
    pip("wheel", "--wheel-dir", folder, ROOT)
    return next(folder.glob("*.whl"))


def git_url(_):
    if not (ROOT / ".git").exists():
        pytest.skip("this copy of the project is not a git repository")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.slow
@pytest.mark.parametrize("source", [wheel, git_url])
def test_the_manuals_example_runs_as_it_stands(tmp_path, monkeypatch, source):
    installed = tmp_path / "installed"
    pip("install", "--target", installed, source(tmp_path))
    # Without `site`, nothing leads back to the checkout; the libraries are reached by their path.
    python = tmp_path / "python"
    python.write_text(f'#!/bin/sh\nexec "{sys.executable}" -S "$@"\n')
    python.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(python))
    monkeypatch.setenv("PYTHONPATH", f"{installed}:{sysconfig.get_path('purelib')}")
    monkeypatch.chdir(tmp_path)
    for script in "fieldgate", "hil-rig":
        subprocess.run([python, installed / "bin" / script, "--help"], check=True)
    subprocess.run([python, installed / "bin/hil-rig", "run"], check=True)
    with DaemonBench(Path(shutil.copy(ROOT / "tests/north.yaml", tmp_path))) as bench:
        bench.connect()
        move(bench, "W21", "reverse")
        show(bench, "S1", "proceed")
        bench.run_until(lambda: position_of(bench, "W21") == "reverse")
        assert aspect_of(bench, "S1") == "proceed"
    assert process_of(bench).returncode == 0
