"""Scenarios against a daemon that runs by itself, at the far end of a loom."""

import os
import signal
import subprocess
import sys
import time
from dataclasses import replace
from xml.etree import ElementTree

import can
import gpiod
import pytest
import yaml

from gateway.config.load import load
from gateway.protocols.broken_rail import BROKEN, BlockState, Finding
from gateway.reading.shipped import ETC
from gateway.times import MS, SECOND
from hil_rig.bench.daemon.scratch import relocate
from hil_rig.bench.harness import BenchError
from hil_rig.bench.sockets.certificates import far_tls
from hil_rig.cli import main
from hil_rig.kinds.point.verbs import position_of
from hil_rig.physical.bench import PhysicalBench
from hil_rig.physical.bench_file import read_bench
from hil_rig.scenario.benches import bench_named
from hil_rig.scenario.files import SHIPPED, read_scenarios
from hil_rig.scenario.results import Outcome, Verdict
from hil_rig.scenario.runner import run_scenario
from tests.drivers import fake_can, fake_gpiod
from tests.hil_rig.physical.cabinets import cabinet
from tests.hil_rig.physical.loom import Loom, bench_file
from tests.probes import moved
from tests.sites import element


def scenario(config, *steps, name="scenario"):
    path = config.with_name(f"{name}.yaml")
    path.write_text(yaml.safe_dump({"version": 1, "cabinet": str(config), "steps": list(steps)}))
    return path


def play(config, *steps):
    kind = replace(bench_named(str(config.with_name("bench.yaml"))), slack=10 * SECOND)
    (read,) = read_scenarios([scenario(config, *steps)])
    return run_scenario(read, kind)


def passes(config, *steps):
    result = play(config, *steps)
    assert result.verdict is Verdict.PASSED, result.message


def test_a_run_passes_skips_and_writes_its_reports(tmp_path, gateway, capsys):
    config = cabinet(tmp_path, point=True, dead_man="2s")
    throw = "move W1 reverse", "expect position W1 reverse within 6s", "expect coils W1 none"
    files = [
        scenario(config, *throw, name="throw"),
        scenario(config, "expect position W1 normal", "daemon kill", "wait 1s", name="kill"),
        SHIPPED / "signals/dark.yaml",
    ]
    reports = ["--junit", tmp_path / "r.xml", "--html", tmp_path / "r.html", "--vcd", tmp_path]
    with Loom(bench := bench_file(config)) as loom:
        daemon = gateway(config)
        status = main(list(map(str, ["run", *files, "--bench", bench, "--slack", "9s", *reports])))
        assert loom.still_on("rig") == set() != loom.ever_on
        assert daemon.poll() is None
    out = capsys.readouterr().out
    assert status == 3, out
    assert "on the physical bench" in out
    assert "1 passed, 2 skipped" in out
    assert "cannot kill, stop or start the gateway" in out
    assert "and the bench is wired to test" in out
    assert len(ElementTree.parse(tmp_path / "r.xml").findall(".//testcase/skipped")) == 2
    assert "physical" in (tmp_path / "r.html").read_text()
    assert "WR_R" in (tmp_path / "001-throw.vcd").read_text()


@pytest.mark.slow
def test_a_lamp_that_failed_in_one_scenario_is_sound_in_the_next(tmp_path, gateway):
    config = cabinet(tmp_path)
    with Loom(bench_file(config)):
        gateway(config)
        for aspect, lamp, fallback in (
            ("caution", "yellow", "stop"),
            ("proceed", "green", "caution"),
        ):
            passes(
                config,
                *(f"show S1 {aspect}", f"expect aspect S1 {aspect}"),
                *(f"inject dead-lamp S1 {lamp}", f"expect aspect S1 {fallback}"),
            )


@pytest.mark.slow
def test_a_throw_that_one_scenario_leaves_does_not_move_the_next_plant(tmp_path, gateway):
    config = cabinet(tmp_path, point=True)
    with Loom(bench_file(config)):
        gateway(config)
        passes(config, "move W1 reverse", "expect motion W1 moving")
        with PhysicalBench(read_bench(tmp_path / "bench.yaml")) as bench:
            bench.connect()
            assert not moved(bench.plant["W1"])
            assert (position_of(bench, "W1"), bench.coils("W1")) == ("normal", set())


@pytest.mark.slow
def test_the_log_and_a_missing_adapter_skip_their_steps(tmp_path, gateway):
    config = cabinet(tmp_path, cab_bus={"role": "atp1"})
    path = bench_file(config)
    path.write_text(path.read_text().partition("cab_bus:")[0])
    steps = "expect log ready within 0s", "expect cab-peer mmi1 within 0s", "expect aspect S1 stop"
    with Loom(path):
        gateway(config)
        result = play(config, *steps, "inject dead-device plant")
    log, bus, aspect, device = result.steps
    assert (result.verdict, aspect.outcome) == (Verdict.SKIPPED, Outcome.PASSED)
    assert "cannot read the gateway's log" in log.message
    assert "no RS-485 adapter" in bus.message
    assert "cannot unplug" in device.message


@pytest.mark.slow
def test_the_rig_plays_the_cab_bus_through_an_adapter_that_echoes(tmp_path, gateway):
    speeds = {"S1": {"stop": 0, "proceed": 150}}
    config = cabinet(tmp_path, cab_bus={"role": "atp1", "signals": speeds})
    with Loom(bench_file(config)):
        gateway(config)
        passes(
            config,
            *("show S1 proceed", "expect cab-speed S1 150"),
            *("inject bus-cut", "expect cab-peer none", "repair bus-cut"),
            *("inject dead-station mmi1", "expect cab-peer mmi2"),
        )


@pytest.mark.slow
def test_the_rig_plays_a_tls_link_with_the_files_it_is_given(tmp_path, gateway):
    config = relocate(ETC / "rasta-tls.yaml", tmp_path)
    ((name, link),) = load(config).links.items()
    far = far_tls(link.bearers[0].tls)
    both = str(far.key.rename(tmp_path / "ours.pem"))
    files = {"certificate": both, "key": both, "ca": str(far.ca), "peer_name": far.peer_name}
    with Loom(bench_file(config, tls={name: files})):
        gateway(config)
        passes(config, f"expect connection {next(iter(load(config).elements))} up")


@pytest.mark.slow
def test_a_closed_block_is_named_and_the_rig_closes_none(tmp_path, gateway):
    config = relocate(ETC / "broken-rail.yaml", tmp_path)
    detector, (block, *_) = next(iter(load(config).rail.detectors.items()))
    with Loom(path := bench_file(config)):
        gateway(config)
        steps = f"inject broken-rail {detector} {block}", f"expect block {block} closed"
        assert "cannot clear a block" in play(config, *steps).message
        with PhysicalBench(read_bench(path)) as bench:
            bench.connect()
            bench.rail.detect(detector, Finding(BROKEN, block))
            bench.run_until(lambda: BlockState.TDB in bench.rail.block_state(detector, block))
            with pytest.raises(BenchError, match=f"block {block} is closed.*fieldgate clear"):
                bench.connect(500 * MS)


@pytest.mark.slow
def test_a_gateway_that_does_not_come_to_rest_is_an_error_with_its_cause(tmp_path, gateway):
    config = cabinet(tmp_path)
    with Loom(path := bench_file(config)) as loom, PhysicalBench(read_bench(path)) as bench:
        with pytest.raises(BenchError, match="S1 is not connected; does the gateway run"):
            bench.connect(100 * MS)
        loom.feeds[loom.end("S1 output green")] = {loom.start("S1 input red")}
        gateway(config)
        bench.run_until(lambda: bench.established("S1"))
        with pytest.raises(BenchError, match=r"S1 output green \(.*\) is on; is the wiring"):
            bench.connect(500 * MS)
        assert bench.plant["S1"].lit == {"red"}


def test_the_loss_of_the_rigs_own_device_is_an_error(tmp_path):
    path = bench_file(cabinet(tmp_path))
    with Loom(path) as loom, PhysicalBench(read_bench(path)) as bench:
        loom.hang_up("rig")
        with pytest.raises(BenchError, match="the rig has lost its device rig"):
            bench.run_for(30 * SECOND)


def test_a_missing_adapter_is_an_error(tmp_path):
    path = bench_file(cabinet(tmp_path, cab_bus={"role": "atp1"}))
    with Loom(path):
        path.write_text(path.read_text().replace("rig.tty", "gone.tty"))
        with PhysicalBench(read_bench(path)) as bench, pytest.raises(BenchError, match=r"gone\."):
            bench.run_for(30 * SECOND)


def test_gpio_lines_follow_the_plant_and_go_off_at_an_exception(tmp_path, monkeypatch):
    chip, numbers = fake_gpiod.Chip("rig-board"), iter(range(28))
    monkeypatch.setattr(gpiod, "Chip", lambda path: chip)
    rig = {"driver": "gpiod", "chip": "/dev/rig-board", "active_low": "outputs"}
    wired = read_bench(bench_file(cabinet(tmp_path), rig, lambda _: next(numbers)))
    lines = {wire.name: int(wire.rig.line) for wire in wired.wires}

    def low():
        return {name for name, line in lines.items() if dict(chip.history).get(line) is False}

    def light_green_and_fail():
        with PhysicalBench(wired) as bench:
            assert low() == {"S1 input red"}
            bench._rig.plant_connected = True
            chip.apply(lines["S1 output green"], True)
            bench.run_until(lambda: low() == {"S1 input green"})
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        light_green_and_fail()
    assert (low(), chip.holders) == (set(), {})


def test_a_canopen_module_follows_the_plant_and_ends_off(tmp_path, monkeypatch):
    cable, lines = fake_can.Cable(), iter(["DI1", "DI2", "DO1", "DO2", "DO3"])
    module = cable.add(10)
    began = time.monotonic()

    def step():
        """The module lives on the rig's loop, as a cable in memory bears no second thread."""
        cable.step(time.monotonic() - began - cable.now)
        bench._rig._loop.call_later(0.05, step)

    monkeypatch.setattr(can, "Bus", cable.open)
    rig = {"driver": "canopen", "channel": "can0", "node": 10, "heartbeat": "1s"}
    wired = read_bench(bench_file(cabinet(tmp_path), rig, lambda _: next(lines)))

    def on():
        return {line for line, high in module.outputs.items() if high}

    bench = PhysicalBench(wired)
    step()
    with bench:
        bench.run_until(lambda: on() == {"DO1"})
        bench._rig.plant_connected = True
        module.set_input("DI2", True)
        bench.run_until(lambda: on() == {"DO3"})
    assert on() == set()


@pytest.mark.slow_except("15")
@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT])
def test_a_signal_turns_the_rigs_outputs_off(tmp_path, number):
    config = cabinet(tmp_path)
    path, steps = bench_file(config), scenario(config, "expect aspect S1 stop")
    command = [sys.executable, "-m", "hil_rig", "run", steps, "--bench", path]
    with Loom(path) as loom, subprocess.Popen(command) as rig:
        while rig.poll() is None and not loom.still_on("rig"):
            time.sleep(0.02)
        rig.send_signal(number)
        assert rig.wait() == 130
        assert loom.still_on("rig") == set()


@pytest.mark.slow
def test_the_fixture_takes_a_bench_file(tmp_path, gateway):
    config = cabinet(tmp_path)
    (tmp_path / "test_own.py").write_text(
        "def test_ours(hil_rig):\n"
        "    hil_rig('cabinet.yaml')('show S1 proceed', 'expect aspect S1 proceed within 20s')\n"
        "def test_another(hil_rig):\n"
        "    hil_rig('north-throat')\n"
    )
    command = [sys.executable, "-m", "pytest", "-p", "hil_rig.plugin", "--hil-bench=bench.yaml"]
    env = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    with Loom(bench_file(config)) as loom:
        gateway(config)
        done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
        assert loom.start("S1 output green") in loom.ever_on
    assert "1 passed, 1 skipped" in done.stdout


@pytest.mark.slow
def test_a_point_that_remembers_reverse_is_brought_to_rest_beside_a_hand_point(tmp_path, gateway):
    times = {"move_timeout": "4s", "prove_time": "2s"}
    config = cabinet(tmp_path, W1=element("uk-nwr", **times), W2=element("hand-point", **times))
    with Loom(bench_file(config)):
        gateway(config)
        for _ in range(2):
            passes(
                config,
                *(f"expect position {name} normal" for name in ("W1", "W2")),
                *("move W1 reverse", "crank W2 reverse", "expect position W1 reverse"),
                *("expect position W2 reverse", "expect coils W1 none for 200ms"),
            )
