"""How soon the daemon holds its outputs off and is ready, and `safe-state` drives a pin."""

import os
from contextlib import closing
from pathlib import Path
from selectors import DefaultSelector
from time import monotonic_ns

from gateway.config.load import load
from gateway.settings.cabinet import CabinetSettings
from gateway.state.outputs import OUTPUTS, outputs_record
from gateway.times import MS
from hil_rig.bench.daemon.process import DaemonProcess
from hil_rig.bench.harness import BenchError
from hil_rig.measure import cabinets
from hil_rig.measure.children import python
from hil_rig.measure.ends import Ends, await_input
from hil_rig.measure.report import Progress, Report, Row, percentile

STARTS = 11
BASELINES = {"bare Python": "print()", "with asyncio": "import asyncio; print()"}
_BOARD = """class GPIO:
    BCM = OUT = None
    setwarnings = setmode = output = lambda *_: None
    setup = lambda pin, _, initial: print("pin", pin, initial, flush=True)
"""
"""Stands in for the library `RPi.GPIO`, and tells of each pin that is driven."""


def measure(folder: Path, progress: Progress, starts: int = STARTS) -> Report:
    config = cabinets.write(folder, "start", cabinets.points(cabinets.USUAL))
    settings = load(config)
    progress(f"{starts} starts")
    rounds = [(*_daemon(config, settings), *map(_bare, BASELINES.values())) for _ in range(starts)]
    series = list(zip(*rounds, strict=True))
    safe, ready, *bare = (percentile(each, 50) / MS for each in series)
    slowest = [max(each) / MS for each in series[1:]]
    return Report(
        f"start: a cabinet of {cabinets.USUAL} points, {starts} times",
        ["fieldgate", *BASELINES],
        [
            Row("To outputs held safe, median", [safe, *bare], "ms", most=300),
            Row("To ready, median", [ready], "ms", most=500),
            Row("The same, against Python with asyncio", [ready / bare[1]], "times", most=3),
            Row("To ready, slowest", slowest, "ms"),
        ],
    )


def measure_safe_state(folder: Path, progress: Progress, starts: int = STARTS) -> Report:
    stanzas = cabinets.points(cabinets.USUAL) | {"dead_man": {"output": "pi/17"}}
    stanzas["io"]["pi"] = {"driver": "RPi.GPIO"}
    (config := folder / "safe-state.yaml").write_text(cabinets.text("safe-state", stanzas))
    settings = load(config)
    settings.state.mkdir()
    (settings.state / OUTPUTS).write_text(outputs_record(settings.devices))
    (folder / "RPi.py").write_text(_BOARD)
    progress(f"{starts} starts")
    rounds = [(_first_pin(config, folder), _bare("print()")) for _ in range(starts)]
    pin, bare = (percentile(each, 50) / MS for each in zip(*rounds, strict=True))
    return Report(
        f"safe-state: a cabinet of {cabinets.USUAL} points and a dead-man's pin, {starts} times",
        ["fieldgate", "bare Python"],
        [
            Row("To the first pin, median", [pin, bare], "ms"),
            Row("The same, against a bare Python", [pin / bare], "times", most=6),
        ],
    )


def rehearse(folder: Path) -> None:
    """One start, which leaves the byte code of all that it imports."""
    config = cabinets.write(folder, "rehearsal", cabinets.points(1))
    _daemon(config, load(config))


def _first_pin(config: Path, board: Path) -> int:
    path = os.pathsep.join(filter(None, [str(board), os.environ.get("PYTHONPATH")]))
    began = monotonic_ns()
    with python("-m", "gateway", "safe-state", config, PYTHONPATH=path) as child:
        assert child.stdout
        driven = await_input(child.stdout.fileno())
        if child.stdout.readline() != b"pin 17 False\n":
            raise BenchError("safe-state did not begin by driving its pin off")
        return driven - began


def _daemon(config: Path, settings: CabinetSettings) -> tuple[int, int]:
    with closing(Ends(settings)) as ends, DefaultSelector() as selector:
        began = monotonic_ns()
        with closing(DaemonProcess(config, selector)) as daemon:
            ends.accept()
            safe = await_input(ends.plant.fileno())
            ends.plant.sendall(cabinets.at_rest(settings.elements))
            (log,) = selector.get_map().values()
            while not daemon.ready:
                if daemon.log_ended:
                    raise BenchError("\n  ".join(["the daemon ended unready:", *daemon.log]))
                await_input(log.fd)
                log.data()
            return safe - began, monotonic_ns() - began


def _bare(program: str) -> int:
    began = monotonic_ns()
    with python("-u", "-c", program) as child:
        assert child.stdout
        return await_input(child.stdout.fileno()) - began
