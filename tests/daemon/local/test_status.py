"""`fieldgate status` and the feed behind it, against the real daemon."""

import json
import select
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack, suppress
from itertools import chain, pairwise

import pytest

from gateway.cli import main
from gateway.client.connection import NotRunning, asking
from gateway.client.status import fetch_status, look
from gateway.daemon.local.json_socket import MAX_CLIENTS
from gateway.reading.shipped import ETC
from gateway.state.outputs import FEED_SOCKET, state_folder
from hil_rig.bench.daemon.bench import DaemonBench
from hil_rig.bench.daemon.scratch import relocate
from hil_rig.kinds.point.machine import Obstruction
from hil_rig.kinds.point.verbs import move
from hil_rig.kinds.signal.verbs import aspect_of, show
from tests.probes import logged, process_of
from tests.rail_site import BREAK, line
from tests.sites import element


@pytest.fixture
def path(config):
    return config(W21=element("mj81-parallel", move_timeout="1.5s"), S1=element("three-aspect"))


@pytest.fixture
def bench(path):
    with DaemonBench(path) as bench:
        bench.connect()
        yield bench


def follow(path):
    return asking(state_folder(path) / FEED_SOCKET, {"follow": None, "from": 0}, 10)


def to_the_end(messages):
    batches = []
    with suppress(NotRunning):
        batches.extend(messages)
    return batches


def test_a_jammed_frog_is_named_with_its_open_contact(bench, path, capsys):
    assert main(["status", str(path)]) == 0
    assert "Point W21: normal" in capsys.readouterr().out
    bench.inject("W21", Obstruction("frog"))
    move(bench, "W21", "reverse")
    bench.run_until(lambda: logged(bench, "frog did not reach reverse") and not bench.coils("W21"))
    assert main(["status", str(path)]) == 1
    text = capsys.readouterr().out
    assert "ALARM W21: frog did not reach reverse in 1.5 s (fRKR open" in text
    assert "WR reverse, tongue reverse, frog NEITHER" in text
    assert "fRKR  plant/W21.fRKR  open for " in text

    assert main(["status", str(path), "--json"]) == 1
    status = json.loads(capsys.readouterr().out)
    point = status["elements"][0]
    inputs = {each["name"]: each for each in point["inputs"]}
    assert (inputs["pRKR"]["raw"], point["combined"]["reverse"]) == (True, False)
    assert inputs["fRKR"]["age"] > inputs["fNKR"]["age"] > inputs["pRKR"]["age"]
    alarm = next(each for each in status["alarms"] if each["kind"] == "throw")
    assert "plant/W21.fRKR" in alarm["channels"]
    assert alarm["age"] < inputs["fNKR"]["age"]


def test_the_exit_status_tells_faulty_from_hung_from_not_running(path, capsys, monkeypatch):
    monkeypatch.setattr("gateway.client.status.PATIENCE", 1)
    assert main(["status", str(path.with_name("typo.yaml"))]) == 2
    assert main(["status", str(path)]) == 3
    with DaemonBench(path) as bench:
        assert main(["status", str(path)]) == 1, "a link that never came up raises no alarm"
        assert "DOWN since the start" in capsys.readouterr().out
        path.write_text("broken by an edit: [")
        bench.connect()
        assert main(["status", str(path)]) == 0
        process_of(bench).send_signal(signal.SIGSTOP)
        assert main(["status", str(path)]) == 4
        bench.kill()
        capsys.readouterr()
        assert main(["status", "--json", str(path)]) == 3
        assert json.loads(capsys.readouterr().out)["health"] == "not running"


@pytest.mark.slow
def test_watch_outlasts_the_daemon(bench, path):
    command = [sys.executable, "-m", "gateway", "status", "--json", "--watch", path]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as watch:
        healths = (json.loads(each)["health"] for each in watch.stdout)
        assert next(healths) != "not running"
        bench.kill()
        assert "not running" in healths
        watch.send_signal(signal.SIGINT)
        assert watch.wait() == 3


def test_every_kind_of_part_is_shown(config, capsys):
    path = config(**line(), cab_bus={"role": "atp1"})
    with DaemonBench(path) as bench:
        bench.bus.pair.cut("mmi2")  # or it would stand in, if the rig were late for mmi1's slot
        bench.connect()
        bench.press("ack\x1b[2J")
        bench.rail.detect("down", BREAK)
        bench.run_until(lambda: fetch_status(path)["cab_bus"]["heard"])
        main(["status", str(path)])
    text = capsys.readouterr().out
    for words in (
        "Block 1: HELD: down reported a broken rail at 1500 m",
        "Detector up: reporting",
        "section   T1 disturbed",
        "output    route off",
        "Cab bus, as atp1: connected to mmi1",
        r"ack\x1b[2J: pressed True",
    ):
        assert words in text


def test_the_feed_tells_of_a_command_from_its_telegram_to_the_daemon_s_end(bench, path):
    with follow(path) as messages:
        next(messages)
        show(bench, "S1", "proceed")
        bench.run_until(lambda: aspect_of(bench, "S1") == "proceed")
        bench.stop()
        batches = to_the_end(messages)
    assert batches[0]["first"] == 0
    assert all(a["first"] + len(a["events"]) == b["first"] for a, b in pairwise(batches))
    events = list(chain.from_iterable(each["events"] for each in batches))
    story = iter(events)
    for expected in (
        {"kind": "link", "subject": "ixl", "up": True},
        {"kind": "telegram", "subject": "S1", "incoming": True},
        {"kind": "coil", "subject": "S1", "name": "green", "level": True},
        {"kind": "contact", "channel": "plant/S1.green", "level": True},
        {"kind": "telegram", "subject": "S1", "incoming": False},
        {"kind": "coil", "name": "green", "level": False},
        {"kind": "note", "text": "stopped, with every output off"},
    ):
        assert any(expected.items() <= each.items() for each in story), expected
    assert all(a["mono"] <= b["mono"] for a, b in pairwise(events))


def test_nothing_on_the_socket_commands(bench, path):
    for request in {"move": "W21"}, {"clear": 1, "user": ""}, {"follow": 1, "from": "x"}:
        with asking(state_folder(path) / FEED_SOCKET, request, 10) as messages:
            next(messages)
            assert "error" in next(messages)


@pytest.mark.slow
def test_a_daemon_that_refuses_before_it_is_asked_is_not_taken_for_dead(bench, path, monkeypatch):
    sendall = socket.socket.sendall

    def after_the_refusal(connection, data):
        hang_up = select.poll()
        hang_up.register(connection, select.POLLHUP)
        assert hang_up.poll(10_000)
        sendall(connection, data)

    with ExitStack() as readers:
        for _ in range(MAX_CLIENTS):
            next(readers.enter_context(follow(path)))
        monkeypatch.setattr(socket.socket, "sendall", after_the_refusal)
        status = look(path)
        monkeypatch.undo()
    assert status["health"] == "not known"
    assert status["cause"] == f"the daemon refuses: there are already {MAX_CLIENTS} clients"


@pytest.mark.slow
@pytest.mark.parametrize("example", ["north-throat", "ktcs"])
def test_a_link_that_hangs_on_one_of_its_two_channels_is_not_healthy(tmp_path, capsys, example):
    path = relocate(ETC / f"{example}.yaml", tmp_path, onto_wires=True)
    with DaemonBench(path) as bench:
        bench.connect()
        bench.network.cut("ixl", 1)
        if example == "ktcs":
            bench.network.hang_up("ixl", 1)
        bench.run_until(lambda: logged(bench, "the link hangs on channel 0 alone"))
        assert main(["status", str(path)]) == 1
        assert "channel 1 LOST" in capsys.readouterr().out
        bench.network.restore("ixl", 1)
        bench.run_until(lambda: logged(bench, "channel 1 is back"))
        assert fetch_status(path)["links"][0]["lost_channels"] == []
