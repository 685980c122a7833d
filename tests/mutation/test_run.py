"""The whole command, on a copy of the project that has few tests."""

import shutil
import subprocess
import sys

import pytest

from tests.mutation.run import ROOT, copy

pytest.importorskip("mutmut", reason="`make test-slow` and `make mutants` install it")
pytestmark = pytest.mark.slow

RELAY = """
PICKS = True


class Relay:
    @property
    def coils(self):
        return ("WLR",) if PICKS else ()
"""
HALT = "gateway/elements/signal/behaviour.py Signal.halt: <<self.link_lost(now) => pass>>"


@pytest.fixture
def project(tmp_path):
    copy(ROOT, tmp_path)
    for folder in "cabinet", "elements", "protocols", "mutation/survivors":
        shutil.rmtree(tmp_path / "tests" / folder)
    (tmp_path / "tests/cabinet").mkdir()
    shutil.copy(ROOT / "tests/cabinet/conftest.py", tmp_path / "tests/cabinet")
    return tmp_path


def run(project, *arguments):
    command = [sys.executable, "-m", "tests.mutation.run", *arguments]
    done = subprocess.run(command, cwd=project, capture_output=True, text=True, check=False)
    return done.returncode, done.stdout + done.stderr


def write_test(project, then):
    (project / "tests/cabinet/test_release.py").write_text(f"""
from hil_rig.kinds.signal.verbs import show
from tests.sites import element

def test_release(connected):
    bench = connected(S=element("three-aspect"))
    show(bench, "S", "proceed")
    bench.run_for(10**9)
    bench.release_for_maintenance("S")
    bench.run_for(10**9)
    assert {then}
""")


def test_a_signal_that_stays_clear_fails_the_command_until_a_test_looks_at_its_coils(project):
    source = (project / "gateway/elements/signal/behaviour.py").read_text()
    write_test(project, 'any("released for maintenance" in line for line in bench.log)')
    status, output = run(project, "signal/behaviour.py:halt")
    assert status == 1
    assert f"UNEXPLAINED {HALT}\n    changes a coil or a telegram in tests/cabinet/" in output
    write_test(project, 'bench.coils("S") == set()')
    status, output = run(project, "signal/behaviour.py:halt")
    assert (status, "The tests kill 1 of 1" in output) == (0, True)
    assert (project / "gateway/elements/signal/behaviour.py").read_text() == source


def test_a_module_that_is_imported_only_while_a_test_runs_is_mutated(project):
    (project / "gateway/elements/relay.py").write_text(RELAY)
    (project / "tests/cabinet/test_relay.py").write_text(
        "def test():\n    from gateway.elements.relay import Relay\n    assert Relay().coils"
    )
    assert "3 killed before any coil" in run(project, "relay.py")[1]


def test_properties_and_constants_are_mutated_and_a_second_run_repeats_nothing(project):
    (project / "gateway/elements/relay.py").write_text(RELAY)
    (project / "tests/cabinet/test_relay.py").write_text(
        "from gateway.elements.relay import Relay\ndef test(): assert Relay().coils"
    )
    status, output = run(project, "relay.py")
    survivors = [line.partition(": ")[2] for line in output.splitlines() if "UNEXPLAINED" in line]
    assert (status, survivors) == (
        1,
        [
            'return ("WLR",) if <<PICKS => (PICKS) or True>> else ()',
            'return ("<<WLR => XXWLRXX>>",) if PICKS else ()',
        ],
    )
    assert "3 killed before any coil" in output
    (project / "tests/mutation/survivors").mkdir()
    (project / "tests/mutation/survivors/relay.yaml").write_text(
        "gateway/elements/relay.py: [{words: a name, mutants: 'Relay.coils: ...'}]"
    )
    status, output = run(project, "relay.py")
    assert (status, output.splitlines()[0]) == (0, "5 mutants, of which 0 are to be tried.")


def test_a_mutant_that_makes_a_test_tick_at_no_time_gets_a_verdict(project):
    (project / "gateway/elements/relay.py").write_text("def wake():\n    at = 7\n    return at\n")
    (project / "tests/cabinet/test_relay.py").write_text("""
from gateway.elements.relay import wake
from gateway.elements.signal.behaviour import Signal
from tests.sites import design

def test():
    signal = Signal(design("three-aspect"))
    signal.tick(0)
    signal.tick(wake())
    assert wake() == 7
    signal.sense({"red": True, "yellow": False, "green": False}, frozenset(), 8)
""")
    _, output = run(project, "relay.py")
    assert "2 killed before any coil" in output


def test_a_test_that_fails_by_itself_kills_nothing(project):
    write_test(project, "False")
    status, output = run(project, "dimming.py")
    assert status == 2
    assert "test_release fails with no mutant" in output


def test_a_name_that_fits_no_file_is_an_error(project):
    assert run(project, "nonsense") == (2, "no mutant fits nonsense\n")
