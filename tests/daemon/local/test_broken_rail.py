"""Closed blocks with the real daemon, its state file and `fieldgate clear`."""

import os
import socket
import stat

import pytest

from gateway.cli import main
from gateway.client.status import fetch_status
from gateway.protocols.broken_rail import BlockState
from gateway.state.closures import CLOSURES, Closure, closures_record, recorded_closures
from gateway.state.outputs import CLEAR_SOCKET, state_folder
from hil_rig.bench.daemon.bench import DaemonBench
from hil_rig.kinds.point.verbs import move
from hil_rig.kinds.signal.verbs import aspect_of, show
from tests.probes import logged
from tests.rail_site import BREAK, closed, line


@pytest.fixture
def path(config):
    return config(**line())


def test_a_break_closes_the_block_across_sigkill_until_it_is_cleared(path, capsys, monkeypatch):
    monkeypatch.setenv("SUDO_USER", "kim\nready")
    with DaemonBench(path) as bench:
        bench.connect()
        show(bench, "S1", "proceed")
        bench.run_until(lambda: aspect_of(bench, "S1") == "proceed")
        bench.rail.detect("down", BREAK)
        bench.run_until(lambda: aspect_of(bench, "S1") == "stop" and closed(bench) == {1})
        bench.run_until(lambda: bench.rail.rbc.findings == (BREAK,))
        bench.run_until(lambda: BlockState.TDB in bench.rail.block_state("down", 1))
        assert main(["clear", str(path), "1"]) == 1
        assert "not cleared: down still reports a broken rail" in capsys.readouterr().err

        bench.run_until(lambda: "1500" in (state_folder(path) / CLOSURES).read_text())
        bench.kill()
        bench.rail.detect("down")
        bench.run_until(lambda: not bench.established("S1"))
        bench.restart()
        bench.connect()
        show(bench, "S1", "proceed")
        bench.run_for(3 * 10**9)
        assert (closed(bench), bench.coils("S1")) == ({1}, set())

        assert stat.S_IMODE((state_folder(path) / CLEAR_SOCKET).stat().st_mode) == 0o600
        bench.run_until(lambda: main(["clear", str(path), "1"]) == 0)
        bench.run_until(lambda: closed(bench) == set())
        bench.run_until(lambda: logged(bench, f"cleared by uid {os.getuid()}, as 'kim\\nready'"))
        assert (aspect_of(bench, "S1"), bench.coils("S1")) == ("stop", set())


def test_a_damaged_file_closes_every_block_and_is_kept(path):
    state_folder(path).mkdir()
    (state_folder(path) / CLOSURES).write_text('{"version": 1, "closed": [], "crc32": 0}')
    with DaemonBench(path) as bench:
        bench.connect()
        assert closed(bench) == {1, 2, 3}
        bench.run_until(lambda: logged(bench, "closures.json is damaged: its CRC is wrong"))
    assert '"crc32": 0' in (state_folder(path) / "closures.damaged").read_text()


@pytest.mark.slow
def test_storage_that_comes_late_is_no_first_start(path, tmp_path):
    late, storage = tmp_path / "late", tmp_path / "storage"
    late.mkdir()
    (late / CLOSURES).write_text(closures_record({1: Closure("broken", frozenset(["down"]))}))
    state_folder(path).symlink_to(storage)
    with DaemonBench(path) as bench:
        bench.connect()
        before = (late / CLOSURES).read_bytes()
        late.rename(storage)
        bench.run_until(lambda: (storage / CLOSURES).read_bytes() not in (before, b""))
        assert 1 in recorded_closures((storage / CLOSURES).read_bytes())
        assert closed(bench) == {1, 2, 3}


@pytest.mark.slow
def test_an_unwritable_file_closes_every_block_for_as_long_as_that_lasts(path):
    obstacle = state_folder(path) / f"{CLOSURES}.new"
    obstacle.mkdir(parents=True)
    with DaemonBench(path) as bench:
        bench.connect()
        assert closed(bench) == {1, 2, 3}
        bench.run_until(lambda: logged(bench, "block 2: closed: cannot write "))
        assert bench.clear(2).endswith("closures.json: Is a directory")
        obstacle.rmdir()
        bench.run_until(lambda: closed(bench) == set())

        obstacle.mkdir()
        bench.rail.detect("down", BREAK)
        bench.run_until(lambda: closed(bench) == {1, 2, 3})
        bench.kill()
        obstacle.rmdir()
        bench.rail.detect("down")
        bench.run_until(lambda: not bench.established("S1"))
        bench.restart()
        bench.connect()
        assert 1 in closed(bench), "the break that could not be stored was forgotten"


@pytest.mark.slow
def test_a_state_folder_that_cannot_be_made_leaves_the_points_working(path):
    state_folder(path).write_text("")
    with DaemonBench(path) as bench:
        bench.connect()
        assert closed(bench) == {1, 2, 3}
        move(bench, "W1", "reverse")
        bench.run_until(lambda: "WR_R" in bench.coils("W1"))


@pytest.mark.slow
def test_the_alarm_for_a_socket_that_cannot_be_opened_ends_when_it_opens(path):
    obstacle = state_folder(path) / CLEAR_SOCKET
    obstacle.mkdir(parents=True)

    def alarmed():
        return "socket" in {each["kind"] for each in fetch_status(path)["alarms"]}

    with DaemonBench(path) as bench:
        bench.connect()
        bench.run_until(lambda: logged(bench, "so no block can be cleared"))
        assert alarmed()
        obstacle.rmdir()
        bench.rail.detect("down", BREAK)
        bench.run_until(obstacle.is_socket)
        assert not alarmed()


def test_clear_says_when_there_is_no_daemon_or_no_permission(path, capsys, monkeypatch):
    assert main(["clear", str(path), "1"]) == 1
    assert "no daemon is listening on" in capsys.readouterr().err

    def refuse(*_):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(socket.socket, "connect", refuse)
    state_folder(path).mkdir()
    assert main(["clear", str(path), "1"]) == 1
    assert "clear.sock: Permission denied" in capsys.readouterr().err
