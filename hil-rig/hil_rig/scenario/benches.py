"""The benches that scenarios run on. Each is imported when it is first used."""

import os
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Semaphore

from gateway.problems import quoted
from gateway.times import MS
from hil_rig.bench.core import Bench

_CORES = os.cpu_count() or 1
_starting = Semaphore(max(1, _CORES // 2))
"""A daemon that starts takes a whole core, which those that run in real time must not miss."""


@dataclass(frozen=True, slots=True)
class BenchKind:
    name: str
    open: Callable[[Path], AbstractContextManager[Bench]]
    """Takes a cabinet's file. May raise `Unable`, and the scenario is then skipped."""
    slack: int = 0
    jobs: int = 1
    """How many scenarios run at once, unless the user says."""
    most_jobs: int = 1


def _simulated_bench(config: Path) -> Bench:
    from hil_rig.bench.simulated.bench import SimulatedBench

    return SimulatedBench(config)


@contextmanager
def _daemon_bench(config: Path) -> Iterator[Bench]:
    from hil_rig.bench.daemon.bench import DaemonBench
    from hil_rig.bench.daemon.scratch import relocate

    with TemporaryDirectory(prefix="hil-rig-") as folder, ExitStack() as stack:
        with _starting:
            copy = relocate(config, Path(folder), onto_wires=True)
            bench = stack.enter_context(DaemonBench(copy))
        yield bench


SIMULATED = BenchKind("simulated", _simulated_bench)
DAEMON = BenchKind("daemon", _daemon_bench, 500 * MS, jobs=min(2 * _CORES, 8), most_jobs=32)


def bench_named(text: str) -> BenchKind:
    """A name, or the path of a bench file. Raises `ValueError` with the cause, or `ConfigError`."""
    if "/" in text or "." in text:
        from hil_rig.physical.bench import bench_for
        from hil_rig.physical.bench_file import read_bench

        return BenchKind("physical", partial(bench_for, read_bench(Path(text))), DAEMON.slack)
    kinds = {kind.name: kind for kind in (SIMULATED, DAEMON)}
    if text.lower() not in kinds:
        known = f"{', '.join(kinds)} or the path of a bench file"
        raise ValueError(f"there is no bench {quoted(text)}; give {known}")
    return kinds[text.lower()]
