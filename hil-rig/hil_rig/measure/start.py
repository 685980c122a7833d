"""How soon after its process is started the daemon holds its outputs off, and is ready."""

from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from selectors import DefaultSelector
from time import monotonic_ns

from gateway.config.load import load
from gateway.settings.cabinet import CabinetSettings
from gateway.times import MS
from hil_rig.bench.daemon.process import DaemonProcess
from hil_rig.bench.harness import BenchError
from hil_rig.measure import cabinets
from hil_rig.measure.children import python
from hil_rig.measure.ends import Ends, await_input
from hil_rig.measure.report import Report, Row, percentile

STARTS = 11
BASELINES = {"bare Python": "print()", "with asyncio": "import asyncio; print()"}


def measure(folder: Path, progress: Callable[[str], None], starts: int = STARTS) -> Report:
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
            Row("To ready, slowest", slowest, "ms"),
        ],
    )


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
