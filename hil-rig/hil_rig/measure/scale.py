"""What a command costs when every element of a cabinet gets one at once, at two sizes."""

from pathlib import Path

from gateway.times import MS
from hil_rig.bench.daemon.bench import PATIENCE
from hil_rig.measure import cabinets
from hil_rig.measure.load import Throws
from hil_rig.measure.report import Progress, Report, Row
from hil_rig.measure.usage import MB, usage_of

BURSTS = 6
RELEASE = 100 * MS
"""For the relays to drop after a throw, and the daemon to see it."""


def measure(folder: Path, progress: Progress, bursts: int = BURSTS) -> Report:
    sizes = cabinets.LARGE, cabinets.USUAL
    outcomes = [_throw_all(folder, progress, size, bursts) for size in sizes]
    cost, longest, resident, completed, lost, dropped = zip(*outcomes, strict=True)
    return Report(
        f"scale: every point of a cabinet commanded at once, {bursts} times",
        [f"{size} points" for size in sizes],
        [
            Row("CPU for a whole throw", cost, "ms"),
            Row("CPU for a throw, large against small", [cost[0] / cost[1]], "times", most=1.5),
            Row("Until the last has arrived, slowest", longest, "ms"),
            Row("Resident memory", resident, "MB"),
            Row("Throws completed", completed),
            Row("Throws lost, in both", [sum(lost)], most=0),
            Row("Links dropped, in both", [sum(dropped)], most=0),
        ],
    )


def _throw_all(folder: Path, progress: Progress, size: int, bursts: int) -> tuple[float, ...]:
    progress(f"{size} points")
    config = cabinets.write(folder, f"scale{size}", cabinets.points(size))
    with cabinets.QuickBench(config) as bench:
        bench.connect(PATIENCE)
        throws, longest, before = Throws(bench), 0, usage_of(bench.pid)
        for _ in range(bursts):
            began = bench.now
            throws.command()
            bench.run_until(throws.done, 2 * PATIENCE)
            longest = max(longest, bench.now - began)
            bench.run_for(RELEASE)
        after = usage_of(bench.pid)
    cost, resident = (after.cpu - before.cpu) / (size * bursts) / MS, after.resident / MB
    return cost, longest / MS, resident, throws.completed, throws.lost, bench.links_dropped
