"""The file of distrusted contacts, with the real daemon."""

import pytest

from gateway.elements.distrust import Suspect
from gateway.elements.logic import AllOf, AnyOf, Not
from gateway.state.outputs import state_folder
from gateway.state.suspects import SUSPECTS, recorded_suspects, suspects_record
from hil_rig.bench.daemon.bench import DaemonBench
from hil_rig.kinds.point.verbs import position_of
from hil_rig.plant.faults import ShortedContact
from tests.probes import logged
from tests.sites import element

LIAR = {"W": {Suspect("RKR", True)}}
VERSION_1 = """{"version": 1, "crc32": 827413457, "distrusted": [
  {"element": "W", "circuit": "NKR", "made": true},
  {"element": "W", "circuit": "gone", "made": true}]}"""


@pytest.fixture
def path(config):
    path = config(W=element("ns"))
    state_folder(path).mkdir()
    return path


def stored(path):
    file = state_folder(path) / SUSPECTS
    return recorded_suspects(file.read_bytes()) if file.is_file() else None


def test_a_liar_is_stored_at_once_and_taken_out_by_the_time_of_a_stop(path):
    with DaemonBench(path) as bench:
        bench.connect()
        assert stored(path) is None
        bench.inject("W", ShortedContact("RKR"))
        bench.run_until(lambda: stored(path) == LIAR)
        bench.repair("W", ShortedContact("RKR"))
        bench.run_until(lambda: position_of(bench, "W") == "normal")
    assert stored(path) == {}


def test_a_stored_liar_is_not_believed_and_one_that_is_not_wired_is_forgotten(path):
    (state_folder(path) / SUSPECTS).write_text(VERSION_1)
    with DaemonBench(path) as bench:
        bench.connect()
        bench.run_until(lambda: logged(bench, "NKR may be stuck made"))
        assert position_of(bench, "W") == "no end position"
    assert stored(path) == {"W": {Suspect("NKR", True)}}


def test_a_damaged_file_is_kept_aside_with_an_alarm(path):
    (state_folder(path) / SUSPECTS).write_text(VERSION_1.replace("NKR", "RKR"))
    with DaemonBench(path) as bench:
        bench.run_until(lambda: logged(bench, "is damaged: its CRC is wrong; check the detection"))
        bench.run_until(lambda: "RKR" not in (state_folder(path) / SUSPECTS).read_text())
    assert "RKR" in (state_folder(path) / "distrusted.damaged").read_text()


def test_a_write_that_fails_is_an_alarm_until_it_works(path):
    in_the_way = state_folder(path) / f"{SUSPECTS}.new"
    in_the_way.mkdir()
    with DaemonBench(path) as bench:
        bench.connect()
        bench.inject("W", ShortedContact("RKR"))
        bench.run_until(lambda: logged(bench, "a restart would forget"))
        in_the_way.rmdir()
        bench.run_until(lambda: logged(bench, "cleared: cannot write"))
        assert stored(path) == LIAR


def test_a_whole_circuit_is_read_back_as_it_was():
    circuit = AllOf(("RKR", Not(AnyOf(("a", "선로")))))
    distrusted = {"W": {Suspect(circuit, True), Suspect("b", False)}, "V": {Suspect("b", True)}}
    assert recorded_suspects(suspects_record(distrusted).encode()) == distrusted
