"""The beat of the cab bus between two real daemons, while the ATP throws all of its points."""

from contextlib import ExitStack, closing
from pathlib import Path

from gateway.protocols.cab_bus import CYCLE
from gateway.times import MS, SECOND
from hil_rig.measure import cabinets
from hil_rig.measure.children import APART, cores_apart, stopwatch_first
from hil_rig.measure.load import StatusRequests
from hil_rig.measure.report import Progress, Report, Row
from hil_rig.measure.slots import beat_of
from hil_rig.measure.train import BUS, Train
from hil_rig.measure.usage import Steal


def measure(folder: Path, progress: Progress, cycles: int, points: int = cabinets.LARGE) -> Report:
    with ExitStack() as stack:
        set_apart = stack.enter_context(cores_apart())
        train = Train(folder, cabinets.points(points), stack)
        set_apart(train.bench.pid)
        manner = stack.enter_context(stopwatch_first(train.observer.pid))
        status = stack.enter_context(closing(StatusRequests(train.config)))
        steal = Steal()
        while (done := len(train.slots.beats) - 1) < cycles:
            progress(f"cycle {max(done, 0) // 50 * 50} of {cycles}")
            train.step()
            steal.look()
        beats = [beat_of(times) for times in (train.slots.beats, *train.bare.values())]
        while not train.throws.done():
            train.step(commanding=False)
    return Report(
        f"cab-bus: {cycles} cycles ({cycles * CYCLE / SECOND:g} s) at {BUS.baud} baud over ptys, "
        f"with full slots and {points} points thrown at once, over and over; "
        f"{APART}; {manner}",
        ["fieldgate", *train.bare],
        [
            Row("BP period error, median", [each.median / MS for each in beats], "ms", most=0.3),
            Row("BP period error, p99", [each.p99 / MS for each in beats], "ms", most=1),
            Row("BP period error, max", [each.worst / MS for each in beats], "ms"),
            Row("Drift, as a slope", [each.slope * 1e6 for each in beats], "ppm"),
            Row("Drift, over the run", [each.drift / MS for each in beats], "ms", most=1),
            Row("Skipped BPs", [each.skipped for each in beats]),
            Row("Frames outside their slot", [train.slots.outside], most=0),
            Row("Collisions", [train.observer.collisions], most=0),
            Row("Requests to reconnect", [train.slots.requests], most=0),
            Row("Throws completed", [train.throws.completed], least=1),
            Row("Throws lost", [train.throws.lost], most=0),
            Row("Status requests answered", [status.answered], least=1),
            Row("Records to the MMI", [train.records.delivered[1]], least=1),
            Row("Records to the ATP", [train.records.delivered[0]], least=1),
            Row("Withheld by a hypervisor", [steal.total / MS], "ms"),
            Row("The most of that at once", [steal.longest / MS], "ms"),
        ],
    )
